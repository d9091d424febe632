// Indices that cannot be mixed up with each other or with counts, and the tables that they index.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstdint>
#include <vector>

namespace cairo {

/// A position in a table of one kind of thing. The default is none, which sorts first and indexes nothing.
template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  template <std::integral Integer>
  constexpr explicit Id(Integer position) : number_(static_cast<int32_t>(position)) {}

  /// The position, for an id that is not none.
  constexpr size_t index() const { return static_cast<size_t>(number_); }
  /// As files store it: -1 for none.
  constexpr int number() const { return number_; }

  friend constexpr auto operator<=>(const Id&, const Id&) = default;

 private:
  int32_t number_ = -1;
};

/// The ids from `first` up to but not including `last`, for a range-based loop.
template <class Key>
struct IdRange {
  struct Cursor {
    size_t position;
    Key operator*() const { return Key(position); }
    void operator++() { ++position; }
    bool operator==(const Cursor&) const = default;
  };
  size_t first = 0;
  size_t last = 0;

  Cursor begin() const { return {std::min(first, last)}; }
  Cursor end() const { return {last}; }
};

/// A vector that only a `Key` can index.
template <class Key, class Value>
class IdTable : public std::vector<Value> {
  using Base = std::vector<Value>;

 public:
  using Base::Base;
  IdTable() = default;
  IdTable(Base values) : Base(std::move(values)) {}

  decltype(auto) operator[](Key id) { return Base::operator[](id.index()); }
  decltype(auto) operator[](Key id) const { return Base::operator[](id.index()); }

  /// Those that it has now.
  IdRange<Key> ids() const { return {0, this->size()}; }
  bool has(Key id) const { return id.index() < this->size(); }
  Key add(Value value) {
    this->push_back(std::move(value));
    return Key(this->size() - 1);
  }
  /// The first whose projection equals `wanted`, or none.
  template <class Wanted, class Projection = std::identity>
  Key find(const Wanted& wanted, Projection projection = {}) const {
    const auto found = std::ranges::find(*this, wanted, projection);
    return found == this->end() ? Key() : Key(found - this->begin());
  }
};

}  // namespace cairo

template <class Tag>
struct fmt::formatter<cairo::Id<Tag>> : fmt::formatter<int> {
  template <class Context>
  auto format(cairo::Id<Tag> id, Context& context) const {
    return fmt::formatter<int>::format(id.number(), context);
  }
};
