#include "generators/logic/logic_row.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"
#include "generators/common/covers.hpp"
#include "generators/logic/cell_libraries.hpp"

namespace cairo {
namespace {

/// One use of a cell. A tap or a filler has no element.
struct Member {
  const LibraryCell* cell = nullptr;
  const Element* element = nullptr;
  ByNet<NetId> nets;  ///< By pin.

  Length width() const { return cell->outline.width(); }
  NetId net(NetId pin) const { return pin == no_net ? no_net : nets[pin]; }
};

using Row = std::vector<Member>;

Length width_of(const Row& row) {
  Length width;
  for (const Member& member : row) width += member.width();
  return width;
}

class LogicRows : public Generator {
 public:
  explicit LogicRows(Request request) : Generator(std::move(request)) {
    for (const Element& element : request_.elements) add_member(element);
    find_spacers();
    // With more rows, the router would find no way out for the pins of the inner ones.
    constexpr int most_rows = 3;
    const std::optional<int> wanted = request_.options.find<int>("rows");
    for (int count = wanted.value_or(1); count <= wanted.value_or(most_rows); ++count) {
      if (const std::vector<Row> rows = cut_into(count); static_cast<int>(rows.size()) == count) offer(rows);
    }
    if (cells_.empty())
      fail(Code::no_shape, request_.where, "these cells do not fill {} rows", wanted.value_or(1));
  }

  Cell draw(size_t shape) const override { return cells_[shape]; }
  std::vector<const Cell*> parts() const override { return parts_; }

 private:
  const Member& first() const { return members_[0]; }
  Length row_height() const { return first().cell->outline.height(); }

  void add_member(const Element& element) {
    const LibraryCell* cell = request_.libraries->find(element.cell);
    if (cell == nullptr) throw Failure({request_.libraries->explain_missing(element.cell, element.where)});
    if (!cell->blocked_pin.empty())
      fail_with_hint(Code::unroutable, element.where,
                     fmt::format("no via can reach the pin '{}' of '{}'", cell->blocked_pin, element.cell),
                     "use another drive strength of the cell");
    members_.push_back({cell, &element, cell->nets_of(element)});
    if (row_key(*cell, element) == row_key(*first().cell, *first().element)) return;
    fail_with_hint(
        Code::unmatched_devices, request_.where,
        fmt::format("{} and {} differ in library, height or supplies", first().element->name, element.name),
        "give each kind a logic_row of its own");
  }

  /// A tap or a filler, on the supplies of the first cell.
  std::optional<Member> spacer(const std::string& name) const {
    const LibraryCell* cell =
        name.empty() ? nullptr : request_.libraries->find(first().cell->library->prefix + name);
    if (cell == nullptr) return std::nullopt;
    Member member{cell};
    for (const std::string& pin_name : cell->cell.nets)
      member.nets.push_back(first().net(first().cell->find_pin(pin_name)));
    return std::ranges::count(member.nets, no_net) == 0 ? std::optional(member) : std::nullopt;
  }

  void find_spacers() {
    const LibraryCell& cell = *first().cell;
    const CellLibraryFacts& library = *cell.library;
    filler_ = spacer(library.filler);
    if (std::ranges::all_of(members_, [](const Member& member) { return member.cell->has_taps; })) return;
    const auto is_on_a_rail = [&](NetId pin) {
      return std::ranges::any_of(cell.rails, [&](const LibraryCell::Rail& rail) {
        return first().net(pin) == first().net(rail.pin);
      });
    };
    const bool has_plain_bulks =
        !cell.well_pins.empty() && is_on_a_rail(cell.substrate_pin) && is_on_a_rail(cell.well_pins[0]);
    const std::string& name = has_plain_bulks ? library.tap : library.open_tap;
    if (name.empty())
      fail_with_hint(Code::bad_bulk, first().element->where,
                     fmt::format("the taps of {} tie the bulks to the rails, but {} has them on other nets",
                                 library.name, first().element->name),
                     "connect its bulk pins to its supplies");
    tap_ = spacer(name);
    if (!tap_)
      throw Failure({request_.libraries->explain_missing(library.prefix + name, first().element->where)});
  }

  /// Rows of about one length, each with its taps, and with room for a vertical wire from every pin.
  std::vector<Row> cut_into(int count) const {
    std::vector<Row> rows;
    Length left = width_of(members_);
    for (size_t next = 0; next < members_.size(); --count) {
      Row row{members_[next++]};
      while (next < members_.size() && width_of(row) + members_[next].width() / 2 <= left / count)
        row.push_back(members_[next++]);
      left -= width_of(row);
      rows.push_back(with_spacers(row));
    }
    const Length longest = width_of(*std::ranges::max_element(rows, {}, width_of));
    for (Row& row : rows) {
      while (filler_ && width_of(row) + filler_->width() <= longest) row.push_back(*filler_);
    }
    return rows;
  }

  Row with_spacers(const Row& cells) const {
    // A tap serves both ways, and a little of its reach goes across the row.
    const Length reach = tech().tap_distance() - row_height() / 2;
    Row row;
    Length untapped = tap_ ? reach : 0;  // Counted from the end of the last tap's reach.
    Length owed;
    const auto add = [&](const Member& member) {
      row.push_back(member);
      untapped += member.width();
      owed = max(0, owed - member.width());
    };
    const auto add_tap = [&] {
      add(*tap_);
      untapped = -reach;
    };
    for (const Member& member : cells) {
      const bool splits_the_well = member.cell->splits_the_well;
      if (tap_ && (splits_the_well || untapped + member.width() > reach)) add_tap();
      owed += member.cell->access.size() * routing_pitch(tech());
      add(member);
      if (splits_the_well) add_tap();
      while (filler_ && owed > filler_->width() && &member != &cells.back()) add(*filler_);
    }
    if (tap_ && untapped > 0) add_tap();
    return row;
  }

  void offer(const std::vector<Row>& rows) {
    Cell& cell = cells_.emplace_back(request_.empty_cell());
    cell.choice = fmt::format("{} cell(s) in {} row(s)", members_.size(), rows.size());
    std::vector<Patch> extents;
    std::vector<Shape> rails;
    for (size_t index = 0; index < rows.size(); ++index) {
      Length x;
      for (const Member& member : rows[index]) {
        // Rows alternate, so that neighbours share a rail. Beside a tall cell, spacers stand one on another.
        const Length height = member.cell->outline.height();
        for (Length y = index * row_height(); y < (index + 1) * row_height(); y += height) {
          const bool is_flipped = steps_in(y, height) % 2 != 0;
          const Transform place{{0, is_flipped}, {x, is_flipped ? y + height : y}};
          add_instance(cell, member, place);
          for (const Patch& extent : member.cell->extents)
            extents.push_back({extent.layer, place(extent.box)});
          for (const LibraryCell::Rail& rail : member.cell->rails) {
            if (x == 0) rails.push_back({tech().metal(1), place(Box{{0, 0}, rail.y}), member.net(rail.pin)});
          }
        }
        x += member.width();
      }
    }
    add_trunks(cell, std::move(rails));
    cell.box = evened(tech(), cell.box);
    outline_.sizes.push_back({cell.box.width(), cell.box.height()});
    expose(outline_.faces, cell, tech());
    for (const Patch& extent : extents) expose(outline_.faces, cell.box, extent.layer, extent.box);
  }

  void add_instance(Cell& cell, const Member& member, const Transform& place) {
    auto part = std::ranges::find(parts_, &member.cell->cell);
    if (part == parts_.end()) part = parts_.insert(part, &member.cell->cell);
    const std::string name =
        member.element != nullptr ? member.element->name : fmt::format("spacer{}", cell.instances.size());
    cell.instances.push_back({name, CellId(part - parts_.begin()), place, member.nets, request_.where});
    const Box box = place(member.cell->cell.box);
    cell.box = cell.box.hull({{round_down(box.x.low, tech().grid), round_up(box.x.high, tech().grid)},
                              {round_down(box.y.low, tech().grid), round_up(box.y.high, tech().grid)}});
    for (const Cell& access : member.cell->access) {
      const NetId net = member.net(access.connectors[0].net);
      if (is_unconnected(net)) continue;
      for (const Shape& shape : access.shapes) cell.add(Shape{shape.layer, place(shape.box), net});
      for (const Via& via : access.vias) cell.vias.push_back({via.cut, place(via.field), net});
      const Patch& strap = access.connectors[0].patches[0];
      cell.connectors.push_back({net, {{strap.layer, place(strap.box)}}});
    }
  }

  bool is_unconnected(NetId net) const {
    size_t uses = 0;
    for (const Member& member : members_) {
      for (const Cell& access : member.cell->access)
        uses += member.net(access.connectors[0].net) == net ? 1U : 0U;
      for (const LibraryCell::Rail& rail : member.cell->rails) uses += member.net(rail.pin) == net ? 2U : 0U;
    }
    return uses == 1 && request_.net(net).is_private;
  }

  /// The rails run out to the left, to an upright line of m2 for each supply. The thinnest run furthest,
  /// since only there have they room for a via.
  void add_trunks(Cell& cell, std::vector<Shape> ends) const {
    const LayerId m1 = tech().metal(1);
    const LayerId m2 = tech().metal(2);
    const Cut& cut = tech().cut(tech().cut_above(m1));
    std::ranges::sort(ends, {}, [](const Shape& end) { return end.box.y.low; });
    std::vector<Shape> rails;
    for (const Shape& end : ends) {
      if (rails.empty() || rails.back().net != end.net ||
          end.box.y.low - rails.back().box.y.high > 2 * tech()[m1].clearance())
        rails.push_back(end);
      rails.back().box = rails.back().box.hull(end.box);
    }
    std::ranges::stable_sort(rails, std::greater(), [](const Shape& rail) { return rail.box.height(); });
    std::vector<NetId> done;
    Length edge;
    for (const Shape& leader : rails) {
      if (std::ranges::count(done, leader.net) > 0) continue;
      done.push_back(leader.net);
      const Length width = max(2 * standard_width(tech(), m2), two_cut_width(tech(), m2, m1),
                               width_for_current(tech(), m2, request_.net(leader.net).amps));
      edge -= tech().even(max(tech()[m2].clearance(width), tech()[m1].clearance(width) + 2 * cut.below.end)) +
              width;
      Box trunk{{edge, edge + width}, Box::none().y};
      for (const Shape& rail : rails) {
        if (rail.net != leader.net) continue;
        const Box field{trunk.x.grown(-cut.above.side),
                        rail.box.y.grown(-cut.below.side).at_least(cut.size, tech().grid)};
        const Box pad = cut.below.around(field, Axis::x);
        cell.add(Shape{m1, pad, rail.net});
        cell.add(Shape{m1, {{pad.x.low, 0}, rail.box.y}, rail.net});
        cell.vias.push_back({tech().cut_above(m1), field, rail.net});
        trunk.y = trunk.y.hull(field.y.grown(cut.above.end));
      }
      trunk.y = trunk.y.at_least(width + 2 * tech().grid, tech().grid);
      cell.add(Shape{m2, trunk, leader.net});
      cell.connectors.push_back({leader.net, {{m2, trunk}}});
    }
  }

  Row members_;
  std::optional<Member> tap_;
  std::optional<Member> filler_;
  std::vector<const Cell*> parts_;
  std::vector<Cell> cells_;
};

}  // namespace

RowKey row_key(const LibraryCell& cell, const Element& instance) {
  const Member member{&cell, &instance, cell.nets_of(instance)};
  std::vector<NetId> supplies{member.net(cell.substrate_pin),
                              member.net(cell.well_pins.empty() ? no_net : cell.well_pins[0])};
  for (const LibraryCell::Rail& rail : cell.rails) supplies.push_back(member.net(rail.pin));
  return {cell.library, cell.outline.height(), supplies};
}

GeneratorKind logic_row_kind() {
  return {
      "logic_row", DeviceKind::cell, 1, any_number, {{"rows", OptionType::count}}, make_generator<LogicRows>};
}

}  // namespace cairo
