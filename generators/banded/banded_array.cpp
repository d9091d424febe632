#include "generators/banded/banded_array.hpp"

#include <algorithm>
#include <numeric>

#include "generators/banded/bands.hpp"
#include "generators/common/covers.hpp"
#include "generators/common/ratios.hpp"

namespace cairo {
namespace {

class BandedArray : public Generator {
 public:
  explicit BandedArray(Request request)
      : Generator(std::move(request)),
        first_(request_.elements[0]),
        width_(tech().snap(first_.width)),
        length_(tech().snap(first_.length)) {
    count_units();
    unit_ = draw_bands(tech(), *first_.type, width_, length_);
    unit_.box = evened(tech(), unit_.box);
    expose(outline_.faces, unit_, tech());
    if (const std::optional<TerminalId> terminal = unringed_deep_well(tech(), *first_.type))
      share_deep_well(*terminal);
    find_pitch();
    offer_grids();
  }

  Cell draw(size_t shape) const override {
    const auto [rows, columns] = grids_[shape];
    Cell cell = request_.empty_cell();
    cell.choice = fmt::format("{} row(s) of {} unit(s)", rows, columns);
    const std::vector<const Element*> owners = owners_in(rows * columns, columns);
    for (int row = 0; row < rows; ++row) {
      std::vector<std::optional<size_t>> straps(unit_.connectors.size());
      for (int column = 0; column < columns; ++column) {
        const int index = row * columns + column;
        if (const Element* owner = owners[static_cast<size_t>(index)])
          add_unit(cell, *owner, {column * pitch_.x, row * pitch_.y}, straps);
      }
    }
    if (deep_well_)
      cell.add(Shape{deep_well_->layer, spread(deep_well_->box, rows, columns), deep_well_->net});
    for (const Connector& connector : cell.connectors)
      cell.add(Shape{connector.patches[0].layer, connector.patches[0].box, connector.net});
    for (const Element& element : request_.elements) {
      cell.devices.push_back({.name = element.name,
                              .element = element.name,
                              .type = element.type,
                              .nets = element.nets,
                              .width = width_,
                              .length = length_,
                              .copies = element.copies,
                              .letter = element.reading.card != nullptr ? element.reading.card->kind : '\0'});
    }
    cell.box = box_of(rows, columns);
    return cell;
  }

 private:
  void count_units() {
    constexpr int most_units = 2000;
    for (const Element& element : request_.elements) {
      if (element.type != first_.type || element.width != first_.width || element.length != first_.length) {
        fail_with_hint(Code::unmatched_devices, request_.where,
                       fmt::format("{} and {} differ in model or size", first_.name, element.name),
                       "give them one unit, and set their ratio with m");
      }
      if ((total_ += element.copies) > most_units)
        fail(Code::limit_exceeded, element.where, "an array may have at most {} units", most_units);
    }
    if (!is_faithful(width_.um(), first_.width.um()))
      fail(Code::bad_size, first_.where, "W of {} is off the grid by more than 0.5%", first_.name);
  }

  void share_deep_well(TerminalId terminal) {
    for (const Element& element : request_.elements) {
      if (element.nets[terminal] == first_.nets[terminal]) continue;
      fail_with_hint(Code::unmatched_devices, request_.where,
                     fmt::format("{} and {} cannot lie in one deep well", first_.name, element.name),
                     "draw each with a call of its own");
    }
    const auto well = std::ranges::find(unit_.shapes, tech().isolation.deep_well, &Shape::layer);
    deep_well_ = Shape{well->layer, well->box, first_.nets[terminal]};
    unit_.shapes.erase(well);
  }

  void find_pitch() {
    Cell own = unit_;
    if (deep_well_) {
      own.box = own.shapes[0].box;
      for (const Shape& shape : own.shapes) own.box = own.box.hull(shape.box);
      own.box = evened(tech(), own.box);
    }
    Faces faces;
    expose(faces, own, tech());
    for (const Axis axis : {Axis::x, Axis::y})
      pitch_[axis] =
          own.box[axis].size() + gap_between(tech(), faces[high_side(axis)], faces[low_side(axis)]);
  }

  /// From a box in the first unit to the same in the last.
  Box spread(const Box& box, int rows, int columns) const {
    return box.hull(box.shifted({(columns - 1) * pitch_.x, (rows - 1) * pitch_.y}));
  }

  Box box_of(int rows, int columns) const { return spread(unit_.box, rows, columns); }

  void offer_grids() {
    const std::optional<int> wanted = request_.options.find<int>("rows");
    const bool is_matched = request_.elements.size() > 1;
    for (int rows = wanted.value_or(1); rows <= std::min(total_, wanted.value_or(total_)); ++rows) {
      const int columns = (total_ + rows - 1) / rows;
      const int empty = rows * columns - total_;
      // A long array matches worse, and one odd gap would move the centroids.
      const bool is_long = std::max(rows, columns) > 2 * std::min(rows, columns) && total_ > 3;
      if (!wanted && (empty >= std::min(rows, columns) || (is_matched && (is_long || empty % 2 != 0))))
        continue;
      offer(rows, columns);
    }
    if (grids_.empty() && wanted)
      fail(Code::no_shape, request_.where, "{} unit(s) do not fill {} rows", total_, *wanted);
    if (grids_.empty()) {
      const int side = static_cast<int>(std::ceil(std::sqrt(total_)));
      offer(side + (side + total_) % 2, side + (side + total_) % 2);
    }
  }

  void offer(int rows, int columns) {
    grids_.emplace_back(rows, columns);
    outline_.sizes.push_back({box_of(rows, columns).width(), box_of(rows, columns).height()});
  }

  /// Opposite cells go to one element, from the centre outwards. Odd units come first, so they are the
  /// nearest.
  std::vector<const Element*> owners_in(int cells, int columns) const {
    std::vector<std::pair<double, const Element*>> units;
    for (const Element& element : request_.elements) {
      if (element.copies % 2 != 0) units.emplace_back(0, &element);
      const int pairs = element.copies / 2;
      for (int unit = 0; unit < 2 * pairs; ++unit) {
        const int pair = unit / 2;
        units.emplace_back((pair + 0.5) / pairs, &element);
      }
    }
    std::ranges::stable_sort(units, {}, [](const auto& unit) { return unit.first; });
    const int last_row = cells / columns - 1;
    std::vector<int> places(static_cast<size_t>(cells));
    std::iota(places.begin(), places.end(), 0);
    std::ranges::sort(places, {}, [&](int cell) {
      const int x = 2 * (cell % columns) - (columns - 1);
      const int y = 2 * (cell / columns) - last_row;
      return std::tuple(x * x + y * y, std::min(cell, cells - 1 - cell), cell);
    });
    std::vector<const Element*> owners(places.size());
    for (size_t i = 0; i < units.size(); ++i) owners[static_cast<size_t>(places[i])] = units[i].second;
    return owners;
  }

  /// `straps` holds, for each of a unit's connectors, the one that the unit before it in the row used.
  void add_unit(Cell& cell, const Element& owner, const Point& at,
                std::vector<std::optional<size_t>>& straps) const {
    const auto net_of = [&](NetId terminal) {
      return terminal == no_net ? no_net : owner.nets[terminal_of(terminal)];
    };
    for (const Shape& shape : unit_.shapes)
      cell.add(Shape{shape.layer, shape.box.shifted(at), net_of(shape.net), shape.role});
    for (const Via& via : unit_.vias) cell.vias.push_back({via.cut, via.field.shifted(at), net_of(via.net)});
    for (size_t i = 0; i < straps.size(); ++i) {
      const Connector& own = unit_.connectors[i];
      const Patch patch{own.patches[0].layer, own.patches[0].box.shifted(at)};
      if (straps[i] && cell.connectors[*straps[i]].net == net_of(own.net) && has_a_track_of_its_own(own)) {
        Box& strap = cell.connectors[*straps[i]].patches[0].box;
        strap = strap.hull(patch.box);
      } else {
        straps[i] = cell.connectors.size();
        cell.connectors.push_back({net_of(own.net), own.patches});
        for (Patch& copy : cell.connectors.back().patches) copy.box = copy.box.shifted(at);
      }
    }
  }

  bool has_a_track_of_its_own(const Connector& connector) const {
    const Patch& own = connector.patches[0];
    const Interval track = own.box.y.grown(tech()[own.layer].clearance());
    return own.box.long_axis() == Axis::x && std::ranges::none_of(unit_.shapes, [&](const Shape& shape) {
             return shape.layer == own.layer && shape.box != own.box && track.common(shape.box.y).size() > 0;
           });
  }

  const Element& first_;
  Length width_;
  Length length_;
  int total_ = 0;
  Cell unit_;
  std::optional<Shape> deep_well_;  ///< Round the first unit, if the units share it.
  Point pitch_;
  std::vector<std::pair<int, int>> grids_;  ///< Rows and columns, by shape.
};

}  // namespace

GeneratorKind banded_array_kind(const DeviceClass& device_class) {
  return {device_class.generator,        DeviceKind::other,          1, any_number,
          {{"rows", OptionType::count}}, make_generator<BandedArray>};
}

}  // namespace cairo
