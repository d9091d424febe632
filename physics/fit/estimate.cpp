#include "physics/fit/estimate.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/system/parallel.hpp"

namespace cairo {
namespace {

class Estimator final : public SurveySink {
 public:
  explicit Estimator(const CapacitanceFit& fit) : fit_(fit) {}

  void start(size_t sheet, const Slab& slab) {
    sheet_ = static_cast<uint32_t>(sheet);
    conductor_ = slab.conductor;
    first_ = std::ssize(found_.couplings);
  }

  void begin_part(const Box& part) override {
    if (!found_.loads.empty() && found_.loads.back().attofarads == 0) found_.loads.pop_back();
    found_.loads.push_back({part, sheet_, conductor_});
  }

  void add_plates(int other, double attofarads) override { add(other, static_cast<float>(attofarads)); }

  void add_edge(const EdgeSurvey& edge) override { add_couplings(edge); }
  /// A virtual function cannot be built twice.
  CAIRO_WIDE_VECTORS void add_couplings(const EdgeSurvey& edge) {
    fit_.network(edge.outlook).each_coupling(edge, [this](int other, float attofarads) {
      add(other, attofarads);
    });
  }

  EstimatedCapacitances take() { return std::move(found_); }

 private:
  using Coupling = EstimatedCapacitances::Coupling;

  void add(int other, float attofarads) {
    std::vector<Coupling>& couplings = found_.couplings;
    const auto known =
        std::ranges::find(couplings.begin() + first_, couplings.end(), other, &Coupling::other);
    (known == couplings.end() ? couplings.emplace_back(Coupling{conductor_, other}) : *known).attofarads +=
        attofarads;
    // Another conductor's edges find about as much again.
    found_.loads.back().attofarads += other == ground_conductor ? attofarads : 2 * attofarads;
  }

  const CapacitanceFit& fit_;
  uint32_t sheet_ = 0;
  int conductor_ = ground_conductor;
  ptrdiff_t first_ = 0;  ///< The slab's first coupling.
  EstimatedCapacitances found_;
};

}  // namespace

CapacitanceFit::CapacitanceFit(SheetStack sheets) : stack(std::move(sheets)), outlooks(outlooks_of(stack)) {
  for (const Outlook& outlook : outlooks) weights.emplace_back(outlook.channels());
}

EstimatedCapacitances estimate_capacitances(const Slabs& slabs, const CapacitanceFit& fit) {
  // A smaller layout is done in milliseconds, and its caller is mostly a loop that keeps the cores busy
  // itself.
  constexpr size_t slabs_per_share = 10'000;
  size_t count = 0;
  for (const std::vector<Slab>& sheet : slabs) count += sheet.size();
  std::vector<EstimatedCapacitances> shares(1 + count / slabs_per_share);
  const IndexedSlabs indexed(slabs);
  const auto estimate_share = [&](size_t share) {
    Surveyor surveyor(indexed, fit.outlooks);
    Estimator estimator(fit);
    for (size_t sheet = 0; sheet < slabs.size(); ++sheet) {
      const size_t size = slabs[sheet].size();
      for (size_t slab = share * size / shares.size(); slab < (share + 1) * size / shares.size(); ++slab) {
        estimator.start(sheet, slabs[sheet][slab]);
        surveyor.survey(sheet, slabs[sheet][slab], estimator);
      }
    }
    return estimator.take();
  };
  if (shares.size() == 1) return estimate_share(0);
  in_parallel(shares.size(), [&](size_t share) { shares[share] = estimate_share(share); });
  EstimatedCapacitances all;
  for (EstimatedCapacitances& share : shares) {
    std::ranges::copy(std::exchange(share.couplings, {}), std::back_inserter(all.couplings));
    std::ranges::copy(std::exchange(share.loads, {}), std::back_inserter(all.loads));
  }
  return all;
}

}  // namespace cairo
