// Fixed-dissection fill: the cell is cut into patches, and all are filled to one level, like water. The level
// is the lowest that satisfies every window, so fill goes where metal is sparse and no more is added than is
// needed.
#include "interpreter/finish/fill.hpp"

#include <algorithm>

#include "core/layout/pins.hpp"
#include "interpreter/finish/density.hpp"
#include "interpreter/finish/quiet_zones.hpp"

namespace cairo {
namespace {

constexpr unsigned patch_bits = 4;  ///< A patch is about 16 squares across.

/// The place of a square in Bayer's ordered dither, any first part of which is evenly spread.
unsigned dither_rank(unsigned column, unsigned row) {
  unsigned rank = 0;
  for (unsigned bit = 0; bit < patch_bits; ++bit)
    rank = (rank << 2U) | ((((column ^ row) >> bit) & 1U) << 1U) | ((row >> bit) & 1U);
  return rank;
}

class LayerFiller {
 public:
  LayerFiller(const FlatLayout& flat, const Technology& tech, LayerId layer, const FillPattern& pattern)
      : flat_(flat),
        tech_(tech),
        layer_(layer),
        pattern_(pattern),
        cell_(flat.top().box),
        coverage_(flat, layer) {}

  std::vector<Box> fill(std::vector<Box> obstacles) {
    // A little above the limit, in case the chip's windows fall otherwise.
    constexpr double spare = 0.01;
    std::vector<std::pair<Box, double>> lacking;
    for (const DensityRule& rule : tech_[layer_].density) {
      for (const Box& window : windows_of(rule, cell_)) {
        if (const double lack = rule.least - coverage_.share_of(window); lack > 0)
          lacking.emplace_back(window, lack + spare);
      }
    }
    if (lacking.empty()) return {};

    add_circuit(obstacles);
    for (const Length size : pattern_.sizes) find_squares(size, obstacles);
    set_levels();
    // The lowest level is found by bisection, over the squares in the order in which they would be added.
    std::ranges::stable_sort(squares_, {}, &Square::level);
    const BoxIndex index = index_of(squares_);
    const auto is_too_low = [&](const Square& first_left_out) {
      return std::ranges::any_of(lacking, [&](const std::pair<Box, double>& entry) {
        Area area = 0;
        index.touching(entry.first, [&](size_t i) {
          if (&squares_[i] < &first_left_out) area += index[i].common(entry.first).area();
        });
        return static_cast<double>(area) < entry.second * static_cast<double>(entry.first.area());
      });
    };
    const auto count = std::ranges::partition_point(squares_, is_too_low) - squares_.begin();
    return {index.boxes().begin(), index.boxes().begin() + count};
  }

 private:
  struct Square {
    Box box;
    unsigned rank = 0;
    double level = 0;  ///< The density of its patch before it is added.
  };

  void add_circuit(std::vector<Box>& obstacles) const {
    const Layer& own = tech_[layer_];
    const bool is_lowest = own.level == tech_[tech_.poly].level + 1;
    for (const Occurrence& occurrence : flat_.occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        const int level = tech_[shape.layer].level;
        Length distance = shape.role == Role::plate ? pattern_.to_plates : 0;
        if (level >= 0 && std::abs(level - own.level) == 1) distance = max(distance, pattern_.to_next_layers);
        if (shape.layer == layer_ || (is_lowest && level >= 0 && level < own.level))
          distance = max(distance, pattern_.clearance, own.clearance(largest_length));
        if (distance > 0) obstacles.push_back(shape.box.grown(distance));
      });
    }
    // The chip's router may come to a pin from any layer.
    for (const Connector& connector : flat_.top().connectors) {
      for (const Patch& patch : connector.patches)
        obstacles.push_back(pin_box(flat_.top(), patch).grown(pattern_.clearance));
    }
  }

  /// Those that it finds are obstacles to smaller ones.
  void find_squares(Length size, std::vector<Box>& obstacles) {
    constexpr int64_t most_places = 20'000'000;
    const BoxIndex taken(obstacles);
    const Length pitch = size + pattern_.space;
    const Box room = cell_.grown(-max(pattern_.space, pattern_.clearance));
    if (steps_in(room.width(), pitch) * steps_in(room.height(), pitch) > most_places)
      fail(Code::limit_exceeded, flat_.top().where, "fill on {} would have more than {} places",
           tech_[layer_].name, most_places);
    const auto shift = [&](int64_t steps) { return Length((steps * pattern_.stagger).nm() % pitch.nm()); };
    const auto level = static_cast<unsigned>(tech_[layer_].level);
    unsigned row = 0;
    for (Length y = room.y.low + shift(level % 2); y + size <= room.y.high; y += pitch, ++row) {
      unsigned column = 0;
      for (Length x = room.x.low + shift(row % 2 + level % 2); x + size <= room.x.high;
           x += pitch, ++column) {
        const Box box{{x, x + size}, {y, y + size}};
        if (taken.overlaps(box)) continue;
        squares_.push_back({box, dither_rank(column, row)});
        obstacles.push_back(box.grown(pattern_.space));
      }
    }
  }

  Box patch_at(const Point& place) const {
    const Length wanted = (1U << patch_bits) * (pattern_.sizes[0] + pattern_.space);
    Box patch;
    for (const Axis axis : {Axis::x, Axis::y}) {
      const int64_t count = std::max<int64_t>(1, steps_in(cell_[axis].size(), wanted));
      const Length size = cell_[axis].size() / count + 1;
      const Length low = cell_[axis].low + round_down(place[axis] - cell_[axis].low, size);
      patch[axis] = cell_[axis].common({low, low + size});
    }
    return patch;
  }

  /// In each patch the large squares go first.
  void set_levels() {
    std::ranges::stable_sort(
        squares_, {}, [](const Square& square) { return std::pair(-square.box.width(), square.rank); });
    std::map<std::pair<Length, Length>, double> levels;
    for (Square& square : squares_) {
      const Box patch = patch_at(square.box.centre());
      const auto [level, is_new] = levels.try_emplace({patch.x.low, patch.y.low});
      if (is_new) level->second = coverage_.share_of(patch);
      square.level = level->second;
      level->second += static_cast<double>(square.box.area()) / static_cast<double>(patch.area());
    }
  }

  const FlatLayout& flat_;
  const Technology& tech_;
  LayerId layer_;
  const FillPattern& pattern_;
  Box cell_;
  Coverage coverage_;
  std::vector<Square> squares_;
};

}  // namespace

void add_fill(Assembly& assembly, const Technology& tech, Length quiet_distance) {
  const FlatLayout flat = flatten(assembly.layout);
  std::vector<Box> zones = quiet_zones(assembly, flat, tech);
  for (Box& zone : zones) zone = zone.grown(quiet_distance);
  std::vector<Shape> fill;
  for (const LayerId layer : tech.stack) {
    const std::optional<FillPattern>& pattern = tech[layer].fill;
    if (!pattern) continue;
    for (const Box& box : LayerFiller(flat, tech, layer, *pattern).fill(zones))
      fill.push_back({layer, box, no_net, Role::fill});
  }
  std::vector<Shape>& shapes = assembly.layout.cells.back().shapes;
  shapes.insert(shapes.end(), fill.begin(), fill.end());
}

}  // namespace cairo
