#include "generators/capacitor_array/frame.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

std::vector<NetId> distinct_nets(const Request& request, TerminalId plate) {
  std::vector<NetId> nets;
  for (const Element& element : request.elements) {
    if (std::ranges::count(nets, element.nets[plate]) == 0) nets.push_back(element.nets[plate]);
  }
  return nets;
}

/// Half the width of what a stack from the top conductor down to m2 puts on one of its layers.
Length half_pad(const ArrayFrame& frame, LayerId layer) {
  const Box pad = stack_pad(frame.tech, frame.top, frame.stubs, layer, frame.field_at(0, 0), Axis::y);
  const Box legal = made_legal(frame.tech, layer, pad, Axis::y);
  return max(legal.x.high, layer == frame.top ? frame.top_width / 2 : 0);
}

void size_cell(ArrayFrame& frame, const Units& units) {
  const Technology& tech = frame.tech;
  const DeviceType::Capacitor& rules = frame.rules;
  const bool passes_bottom_layer = tech[rules.bottom].level > tech[frame.stubs].level;
  const Length drop_half = passes_bottom_layer ? half_pad(frame, rules.bottom) : 0;
  const Length top_half = half_pad(frame, frame.top);
  const Length top_space = tech[frame.top].clearance(frame.top_width);

  const Cut& contact = tech.cut(rules.contact);
  frame.strip_x = tech.even(contact.size + 2 * contact.below.end) / 2;
  frame.tab_x = max(frame.plate.x + rules.via_space + frame.cut_size / 2,
                    frame.strip_x + frame.top_width / 2 + top_space + top_half);
  const Box tab = frame.field_at(frame.tab_x, 0);
  frame.bottom_right =
      max(stack_pad(tech, frame.top, rules.bottom, rules.bottom, tab, Axis::y).x.high,
          stack_pad(tech, rules.bottom, frame.stubs, rules.bottom, tab, Axis::y).x.high,
          frame.plate.x + rules.enclosure, rules.bottom_from_above ? tab.x.high + rules.via_space : 0);
  const bool is_bridged = rules.bottom_from_above && passes_bottom_layer;
  frame.drop_x = is_bridged ? frame.bottom_right + rules.clearance + drop_half : frame.tab_x;
  const bool drops_on_the_left = !frame.has_shared_top() && passes_bottom_layer;
  frame.feed_x = min(-rules.enclosure - (drops_on_the_left ? rules.clearance + drop_half : top_half),
                     frame.strip_x - frame.top_width / 2 - top_space - top_half);

  const Interval on_bottom{drops_on_the_left ? frame.feed_x - drop_half : -rules.enclosure,
                           is_bridged ? frame.drop_x + drop_half : frame.bottom_right};
  const Interval on_top{frame.feed_x - top_half, frame.drop_x + top_half};
  // With separate top plates, a track of the shield parts theirs from those of the bottom plates.
  const size_t all_tracks = frame.bottom_tracks + (frame.has_shared_top() ? 0 : frame.top_tracks + 1);
  const Length stub_end = tech.least_length(frame.stubs, frame.stub_width);
  // No track of a bottom plate passes under the top conductor, where it would add to one ratio only.
  frame.tracks_left = frame.has_shared_top() ? frame.strip_x + frame.top_width / 2 + frame.track_pitch
                                             : frame.feed_x + stub_end;
  frame.cell_x = on_bottom.hull(on_top)
                     .hull({frame.feed_x - stub_end, frame.drop_x + stub_end})
                     .hull(Interval{frame.tracks_left - frame.track_pitch / 2,
                                    frame.tracks_left + all_tracks * frame.track_pitch + stub_end});
  const Length stubs_need = frame.has_shared_top()
                                ? max(frame.cell_x.high - frame.tracks_left, 0) + frame.track_pitch
                                : frame.cell_x.size();
  frame.pitch.x = tech.even(max(on_bottom.size() + rules.clearance, on_top.size() + top_space,
                                stubs_need + tech[frame.stubs].clearance()));

  const Length pad_height = 2 * top_half + tech.least_length(frame.top, frame.top_width);
  frame.pitch.y = max(
      frame.plate.y + 2 * rules.enclosure + rules.clearance, pad_height + top_space,
      frame.stub_width + 2 * tech[frame.stubs].clearance(largest_length) + standard_width(tech, frame.stubs));
  for (const Point& merged : units.merged_plates)
    frame.pitch.y = max(frame.pitch.y, (merged.y + 2 * rules.enclosure + rules.clearance) / 2 + tech.grid);
  frame.pitch.y = round_up(frame.pitch.y, 4 * tech.grid);
}

void find_extent(ArrayFrame& frame) {
  const Technology& tech = frame.tech;
  const Point last = frame.origin(frame.rows - 1, frame.columns - 1);
  const Length half_height = frame.pitch.y / 2;
  frame.plates = {{frame.cell_x.low, last.x + frame.cell_x.high}, {-half_height, last.y + half_height}};
  frame.shield_x = frame.plates.x.grown(frame.track_pitch);
  // The router's pads on the buses, and those under the spines, must stay outside the keep-out.
  const LayerId m3 = tech.metal(3);
  const Length pad =
      max(tech.least_length(m3, standard_width(tech, m3)), frame.bus_width + standard_width(tech, m3),
          2 * frame.top_width, tech.least_length(frame.rules.bottom, tech[frame.rules.bottom].width));
  frame.first_bus = frame.rules.clearance + tech.even(pad) / 2;
  const Length beyond = max(frame.bus_width / 2 + crossing_overhang(tech, frame.tracks, frame.stubs),
                            frame.has_shared_top() ? tech.even(pad) / 2 : 0);
  frame.box = evened(tech, {frame.shield_x.grown(crossing_overhang(tech, frame.stubs, frame.tracks)),
                            {frame.bus_y(frame.bottom_nets.size(), false) - frame.bus_width / 2 -
                                 crossing_overhang(tech, frame.tracks, frame.stubs),
                             frame.bus_y(frame.top_nets.size() - 1, true) + beyond}});
}

}  // namespace

ArrayFrame::ArrayFrame(const Request& request, const Units& units, int matrix_rows, int matrix_columns)
    : tech(*request.tech),
      rules(request.elements[0].type->capacitor),
      top(tech.cut(rules.contact).upper),
      stubs(tech.metal(2)),
      tracks(tech.metal(tech[rules.bottom].level > tech[stubs].level ? 1 : 3)),
      shield(request.option_nets.at("shield")),
      top_nets(distinct_nets(request, pin::top_plate)),
      bottom_nets(distinct_nets(request, pin::bottom_plate)),
      ring(request.options.word("pattern") == "compact" ? 0 : 1),
      rows(matrix_rows + 2 * ring),
      columns(matrix_columns + 2 * ring),
      plate(units.plate) {
  if (tech[rules.bottom].level <= tech[stubs].level && tech[top].level >= tech[stubs].level)
    fail(Code::bad_value, request.where, "an array needs m2 for its shield, but {} has a plate on it",
         request.elements[0].type->model);
  std::erase(bottom_nets, shield);
  const Cut& contact = tech.cut(rules.contact);
  cut_size = max(stack_cut_size(tech, top, stubs), stack_cut_size(tech, rules.bottom, top));
  top_width =
      tech.even(max(standard_width(tech, top), contact.size + 2 * max(contact.above.side, contact.above.end),
                    stack_pad(tech, top, rules.bottom, top, field_at(0, 0), Axis::y).height()));
  stub_width = tech.even(
      max(standard_width(tech, stubs), stack_pad(tech, top, stubs, stubs, field_at(0, 0), Axis::y).height()));
  track_width = two_cut_width(tech, tracks, stubs);
  track_pitch = tech.even(max(
      track_width + tech[tracks].clearance(),
      track_width + 2 * crossing_overhang(tech, stubs, tracks) + tech[stubs].clearance() - track_width / 2));
  bus_width = stub_width;
  for (const NetFacts& net : request.nets)
    bus_width = max(bus_width, width_for_current(tech, stubs, net.amps));
  bottom_tracks = std::min(bottom_nets.size(), static_cast<size_t>(matrix_rows));
  top_tracks = has_shared_top() ? 0 : std::min(top_nets.size(), static_cast<size_t>(matrix_rows));
  size_cell(*this, units);
  find_extent(*this);
}

Length ArrayFrame::track_x(size_t index, bool for_top_plates) const {
  return tracks_left + (index + (for_top_plates || has_shared_top() ? 0 : top_tracks + 1)) * track_pitch;
}

std::vector<Interval> ArrayFrame::strips_of(const Interval& band, LayerId layer) const {
  constexpr Length widest = 25'000;
  const Length space = tech[layer].clearance(largest_length);
  const int64_t count = 1 + steps_in(band.size(), widest);
  const Length step = round_down((band.size() + space) / count, tech.grid);
  std::vector<Interval> strips;
  for (int64_t i = 0; i < count; ++i)
    strips.push_back({band.low + i * step, i + 1 == count ? band.high : band.low + (i + 1) * step - space});
  return strips;
}

Length ArrayFrame::bus_y(size_t index, bool for_top_plates) const {
  const Length bus_pitch =
      tech.even(bus_width + 2 * crossing_overhang(tech, tracks, stubs) + tech[stubs].clearance(bus_width));
  return for_top_plates ? plates.y.high + first_bus + index * bus_pitch
                        : plates.y.low - first_bus - index * bus_pitch;
}

}  // namespace cairo
