#include "flows/budget/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cairo {
namespace {

/// The quadratic program is separable, so given a price for each limit every bound has a closed form. Raising
/// one price at a time until its limit holds is coordinate ascent on the dual (Hildreth 1957).
class DualAscent {
 public:
  DualAscent(const std::vector<BoundedValue>& values, const std::vector<double>& room)
      : values_(values), room_(room), prices_(room.size()) {}

  double bound(const BoundedValue& value) const {
    const double cost = std::inner_product(prices_.begin(), prices_.end(), value.sensitivities.begin(), 0.0);
    return std::max(value.least, value.most - cost * std::pow(value.most - value.least, 2));
  }

  /// Sets the least price, from `floor` up, at which the limit holds. Returns whether the price moved.
  bool clear(size_t limit, double floor) {
    const double before = prices_[limit];
    double low = floor;
    double high = floor;
    for (double next = std::max(before, 1e-100); !holds_at(limit, high) && std::isfinite(next); next *= 16)
      high = next;
    while (high - low > 1e-12 * high) {
      const double middle = (low + high) / 2;
      (holds_at(limit, middle) ? high : low) = middle;
    }
    prices_[limit] = high;
    return std::abs(high - before) > 1e-9 * high;
  }
  double price(size_t limit) const { return prices_[limit]; }

 private:
  bool holds_at(size_t limit, double price) {
    prices_[limit] = price;
    double drift = 0;
    for (const BoundedValue& value : values_)
      drift += value.sensitivities[limit] * (bound(value) - value.nominal);
    return drift <= room_[limit];
  }

  const std::vector<BoundedValue>& values_;
  const std::vector<double>& room_;
  std::vector<double> prices_;
};

}  // namespace

std::vector<bool> negligible(const std::vector<BoundedValue>& values, const std::vector<double>& allowances) {
  std::vector<bool> marked(values.size(), true);
  std::vector<size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  for (size_t limit = 0; limit < allowances.size(); ++limit) {
    const auto effect = [&](size_t index) { return values[index].sensitivities[limit] * values[index].most; };
    std::ranges::stable_sort(order, {}, effect);
    double total = 0;
    for (const size_t index : order) {
      total += effect(index);
      if (total > pruning_share * allowances[limit]) marked[index] = false;
    }
  }
  return marked;
}

std::optional<std::vector<double>> share_out(const std::vector<BoundedValue>& values,
                                             const std::vector<double>& room) {
  constexpr int most_sweeps = 300;
  for (size_t limit = 0; limit < room.size(); ++limit) {
    double drift = 0;
    for (const BoundedValue& value : values)
      drift += value.sensitivities[limit] * (value.least - value.nominal);
    if (drift > room[limit]) return std::nullopt;
  }
  DualAscent dual(values, room);
  bool is_moving = true;
  for (int sweep = 0; sweep < most_sweeps && is_moving; ++sweep) {
    is_moving = false;
    for (size_t limit = 0; limit < room.size(); ++limit) is_moving = dual.clear(limit, 0) || is_moving;
  }
  // A last sweep in which no price falls leaves every limit held.
  for (size_t limit = 0; limit < room.size(); ++limit) dual.clear(limit, dual.price(limit));
  std::vector<double> bounds;
  bounds.reserve(values.size());
  for (const BoundedValue& value : values) bounds.push_back(dual.bound(value));
  return bounds;
}

}  // namespace cairo
