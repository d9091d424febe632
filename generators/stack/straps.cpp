#include <algorithm>

#include "generators/common/contacts.hpp"
#include "generators/stack/row.hpp"

namespace cairo {
namespace {

using Strap = StackRow::Strap;

/// Pairs terminals that can leave one track in opposite directions: the `pairs` that end first with those
/// that start last.
bool share_tracks(std::vector<Strap*> terminals, size_t pairs, Length space) {
  const auto lefts = terminals.begin() + static_cast<ptrdiff_t>(pairs);
  std::ranges::stable_sort(terminals, {}, [](const Strap* s) { return s->x.high; });
  std::stable_sort(lefts, terminals.end(),
                   [](const Strap* a, const Strap* b) { return a->x.low < b->x.low; });
  const size_t tracks = terminals.size() - pairs;
  for (size_t i = 0; i < pairs; ++i) {
    if (terminals[i]->x.high + space > terminals[tracks + i]->x.low) return false;
  }
  for (size_t i = 0; i < terminals.size(); ++i) {
    terminals[i]->track = i < tracks ? i : i - tracks;
    if (i < pairs || i >= tracks) terminals[i]->exit = i < pairs ? Side::west : Side::east;
  }
  return true;
}

void assign_tracks(std::vector<Strap>& straps, const Interval& row, Length space) {
  std::vector<Strap*> terminals;
  for (Strap& strap : straps) {
    if (strap.is_terminal) terminals.push_back(&strap);
  }
  for (size_t pairs = terminals.size() / 2; !share_tracks(terminals, pairs, space);) --pairs;

  std::vector<std::pair<size_t, Interval>> taken;
  for (Strap* strap : terminals) {
    if (!strap->exit) strap->exit = strap->x.centre() <= row.centre() ? Side::west : Side::east;
    taken.emplace_back(strap->track,
                       strap->x.hull(Interval::around(strap->exit == Side::west ? row.low : row.high, 0)));
  }
  for (Strap& strap : straps) {
    if (strap.is_terminal) continue;
    const auto is_in_the_way = [&](const auto& other) {
      return other.first == strap.track && -other.second.common(strap.x).size() < space;
    };
    while (std::ranges::any_of(taken, is_in_the_way)) ++strap.track;
    taken.emplace_back(strap.track, strap.x);
  }
}

/// Where one net is in a row.
struct Uses {
  Interval columns = Box::none().x;
  Interval heads = Box::none().x;
  bool has_columns = false;
  bool has_heads = false;
  bool has_a_loose_column = false;  ///< One that does not rise into a head.
  bool has_a_loose_head = false;
  bool is_linked = false;
};

Length wide_stub(const ArrayStyle& style) {
  return max(style.line, two_cut_width(style.tech, style.tech.metal(1), style.tech.metal(2)));
}

/// With `along_heads`, each head's two cuts lie side by side, so that its strap can be thin.
void lay_straps(StackRow& row, const ArrayStyle& style, const ByNet<bool>& is_private, bool along_heads) {
  const Technology& tech = style.tech;
  ByNet<Uses> nets(is_private.size());
  for (const StackRow::Column& column : row.columns) {
    if (!column.is_contacted) continue;
    Uses& uses = nets[column.net];
    uses.columns = uses.columns.hull(Interval::around(column.body.centre(), style.line));
    uses.has_columns = true;
    (column.rises ? uses.is_linked : uses.has_a_loose_column) = true;
  }
  for (StackRow::Head& head : row.heads) {
    const Length centre = round_down(head.poly.centre(), tech.grid);
    const Length stub = along_heads ? wide_stub(style) : style.line;
    head.stub = Interval::around(along_heads ? head.metal.grown(-stub / 2).nearest(centre) : centre, stub);
    Uses& uses = nets[head.net];
    uses.heads = uses.heads.hull(head.stub);
    uses.has_heads = true;
    uses.has_a_loose_head = uses.has_a_loose_head || !head.meets_a_column;
  }

  for (const NetId net : nets.ids()) {
    const Uses& uses = nets[net];
    const bool on_columns = uses.has_a_loose_column && net != style.bulk;
    const bool is_held_from_below = on_columns || (uses.has_columns && net == style.bulk);
    const bool on_heads = uses.has_heads && (uses.has_a_loose_head || !is_held_from_below);
    const bool is_split = on_heads && !uses.is_linked && (on_columns || net == style.bulk);
    const bool leaves = is_split || (!is_private[net] && net != style.bulk);
    const auto add = [&](std::vector<Strap>& straps, Interval x, Length width, bool is_terminal) {
      // A strap that is wider than it is long would pass for an upright one.
      x = x.grown(crossing_overhang(tech, tech.metal(2), tech.metal(1)))
              .at_least(max(width + 2 * tech.grid, tech.least_length(tech.metal(2), width),
                            tech.least_length(style.strap_layer, width)),
                        tech.grid);
      straps.push_back({net, x, width, std::nullopt, is_terminal});
      row.x = row.x.hull(x);
    };
    if (on_columns)
      add(row.column_straps, uses.columns, style.crossed_width(net), is_split || (leaves && !on_heads));
    if (on_heads)
      add(row.gate_straps, uses.heads, along_heads ? style.strap_width(net) : style.crossed_width(net),
          leaves);
  }
  assign_tracks(row.column_straps, row.x, style.strap_space);
  assign_tracks(row.gate_straps, row.x, style.strap_space);
}

}  // namespace

void add_straps(StackRow& row, const ArrayStyle& style, const ByNet<bool>& is_private) {
  const auto is_long = [&](const StackRow::Head& head) { return head.metal.size() >= wide_stub(style); };
  if (style.has_double_cuts && std::ranges::all_of(row.heads, is_long)) {
    StackRow thin = row;
    lay_straps(thin, style, is_private, true);
    if (track_count(thin.gate_straps) == 1) {
      row = std::move(thin);
      return;
    }
  }
  lay_straps(row, style, is_private, false);
}

size_t track_count(const std::vector<Strap>& straps) {
  return straps.empty() ? 0 : std::ranges::max_element(straps, {}, &Strap::track)->track + 1;
}

}  // namespace cairo
