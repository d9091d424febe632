#include "generators/fingers/array_style.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

LayerId chosen_strap_layer(const Request& request) {
  const Technology& tech = *request.tech;
  // Turned by a quarter, straps run vertically, which is m3's direction.
  const std::string name =
      request.options.find<std::string>("strap_layer").value_or(request.sideways ? "m3" : "m2");
  const LayerId layer = tech.find_layer(name);
  if (layer == no_layer || tech.metal_number(layer) > tech.top_routing_metal) {
    fail(Code::bad_value, request.where, "{} does not route on {}", tech.name, name);
  }
  return layer;
}

LayerId chosen_spur_layer(const Request& request, LayerId strap_layer) {
  const Technology& tech = *request.tech;
  const int number = tech.metal_number(strap_layer) + 1;
  if (number > tech.top_routing_metal) {
    fail_with_hint(
        Code::bad_value, request.where,
        fmt::format("'clear_gates' on a pair needs a routing layer above its straps, which are on {}",
                    tech[strap_layer].name),
        "leave the pair upright, with its straps on m2");
  }
  return tech.metal(number);
}

void size_spurs(ArrayStyle& style) {
  const Technology& tech = style.tech;
  for (int metal = 2; metal <= tech.metal_number(style.spur_layer); ++metal) {
    const LayerId layer = tech.metal(metal);
    style.spur_pitch = max(style.spur_pitch, standard_width(tech, layer) + tech[layer].clearance());
  }
  style.spur_head = standard_width(tech, style.spur_layer);
  const Length wide_head = two_cut_width(tech, style.spur_layer, style.strap_layer);
  const Length space = tech[style.spur_layer].clearance();
  const Length wide_pitch = (wide_head + style.spur_head) / 2 + space;
  // A quarter more diffusion costs less capacitance than a wide strap would.
  const Length column = style.contact + 2 * style.contact_gap;
  if (!style.has_double_cuts || wide_pitch > style.length + column + column / 4) return;
  style.spur_head = wide_head;
  style.spur_pitch = max(style.spur_pitch, wide_pitch);
  style.least_crossed_width = 0;
  style.strap_space = max(
      style.strap_space, tech.even(space + 2 * crossing_overhang(tech, style.spur_layer, style.strap_layer)));
}

void size_straps(const Request& request, ArrayStyle& style) {
  const Technology& tech = style.tech;
  const Length wanted = tech.even(request.options.find<Length>("strap_width").value_or(0));
  if (style.has_double_cuts) {
    style.least_crossed_width = style.has_spurs() ? two_cut_width(tech, style.strap_layer, style.spur_layer)
                                                  : two_cut_width(tech, tech.metal(2), tech.metal(1));
  }
  for (const NetFacts& net : request.nets) {
    Length width = wanted;
    for (int metal = 2; metal <= tech.metal_number(style.strap_layer); ++metal) {
      width = max(width, width_for_current(tech, tech.metal(metal), net.amps));
      style.strap_space = max(style.strap_space, tech.even(space_between_straps(tech, metal, width)));
    }
    style.strap_widths.push_back(width);
    style.trunk_widths.push_back(max(style.line, width_for_current(tech, tech.metal(1), net.amps)));
  }
}

void order_straps(const Request& request, ArrayStyle& style, bool as_pair) {
  std::vector<NetId> order;
  for (const Element& element : request.elements) order.push_back(element.nets[pin::drain]);
  const bool drain_first = request.options.word("strap_order") == "drain_first";
  const auto source_at = as_pair ? order.begin() + 1 : drain_first ? order.end() : order.begin();
  order.insert(source_at,
               {request.elements.front().nets[pin::source], request.elements.back().nets[pin::source]});
  for (const NetId net : order) {
    if (style.route_of(net) == ArrayStyle::Route::strap && std::ranges::count(style.straps, net) == 0)
      style.straps.push_back(net);
  }
}

/// A pair's first transistor has its straps under the diffusion and its second has them above, so a shared
/// source gets two. Any other array has them all on the side that its gates do not leave by.
void part_straps(const Request& request, ArrayStyle& style) {
  style.straps_below = style.straps.size();
  if (!style.has_two_bars()) return;
  style.straps.clear();
  const auto add_side = [&](std::array<NetId, 2> nets) {
    style.straps_below = style.straps.size();
    for (size_t i = 0; i < (nets[0] == nets[1] ? 1U : 2U); ++i) {
      if (style.route_of(nets.at(i)) == ArrayStyle::Route::strap) style.straps.push_back(nets.at(i));
    }
  };
  add_side({request.elements[0].nets[pin::drain], request.elements[0].nets[pin::source]});
  add_side({request.elements[1].nets[pin::source], request.elements[1].nets[pin::drain]});
}

void pair_up(const Request& request, ArrayStyle& style, TerminalId terminal) {
  NetId left = request.elements[0].nets[terminal];
  NetId right = request.elements[1].nets[terminal];
  const auto is_own = [&](NetId net) {
    const auto holds_it = [&](const ArrayStyle::Partners& known) {
      return known.left == net || known.right == net;
    };
    return net != style.bulk && std::ranges::none_of(style.partners, holds_it) &&
           (terminal == pin::gate || style.route_of(net) == ArrayStyle::Route::strap);
  };
  if (left == right || !is_own(left) || !is_own(right)) return;
  const bool mirrored = request.net(left).mirror == right;
  if (mirrored && !request.net(left).on_left) std::swap(left, right);
  style.partners.push_back({left, right, mirrored});
  for (ByNet<Length>* widths : {&style.strap_widths, &style.trunk_widths}) {
    Length& a = (*widths)[left];
    Length& b = (*widths)[right];
    a = b = max(a, b);
  }
}

[[noreturn]] void reject_difference(const Request& request, const Element& other, const std::string& what,
                                    const std::string& firsts, const std::string& others) {
  fail(Code::unmatched_devices, request.where, "{} and {} differ in {}: {} and {}", request.elements[0].name,
       other.name, what, firsts, others);
}

}  // namespace

ArrayStyle::ArrayStyle(const Request& request, bool as_pair, bool both_ends)
    : tech(*request.tech),
      type(*request.elements[0].type),
      length(tech.snap(request.elements[0].length)),
      bulk(request.elements[0].nets[pin::bulk]),
      upper_gate(request.elements.back().nets[pin::gate]),
      lower_gate(as_pair || both_ends ? request.elements[0].nets[pin::gate] : no_net),
      end_dummies(request.options.flag("dummies")),
      ring(request.options.word("bulk") == "ring"),
      clears_gates(request.options.flag("clear_gates")),
      has_double_cuts(request.options.find<bool>("double_cuts").value_or(true)),
      contacts_both_ends(both_ends),
      contact_gap(max(type.mos.contact_to_gate,
                      round_up(request.options.find<Length>("contact_gap").value_or(0), tech.grid))),
      strap_layer(chosen_strap_layer(request)),
      contact(stack_cut_size(tech, tech.poly, tech.metal(1))),
      line(contact_line_width(tech)) {
  const Element& first = request.elements[0];
  if (request.options.word("bulk") == "source" && first.nets[pin::source] != bulk) {
    fail_with_hint(Code::bad_value, request.where,
                   fmt::format("'bulk: source' would short '{}' to '{}' on {}", request.net(bulk).name,
                               request.net(first.nets[pin::source]).name, first.name),
                   "use 'bulk: strip' or 'bulk: ring'");
  }
  tied_to_tap = !has_two_bars() && request.options.word("bulk") != "strip";

  const Box field = Box::at({}).grown(contact / 2);
  for (int level = tech[tech.poly].level + 1; level < tech[tech.metal(1)].level; ++level) {
    const LayerId local = tech.stack[static_cast<size_t>(level)];
    const Box pad =
        made_legal(tech, local, stack_pad(tech, tech.poly, tech.metal(1), local, field, Axis::y), Axis::y);
    local_half = max(local_half, pad.x.high);
    local_space = max(local_space, tech[local].clearance());
    local_overhang =
        max(local_overhang, pad.y.high - field.y.high - tech.cut(tech.cut_above(tech.diffusion)).below.end);
  }
  if (as_pair && clears_gates) spur_layer = chosen_spur_layer(request, strap_layer);
  size_straps(request, *this);
  if (has_spurs()) size_spurs(*this);
  order_straps(request, *this, as_pair);
  if (clears_gates) part_straps(request, *this);
  if (as_pair) {
    for (const TerminalId terminal : {pin::source, pin::drain, pin::gate}) pair_up(request, *this, terminal);
    const auto ends_on_a_bar = [&](const Element& element) {
      return route_of(element.nets[pin::drain]) != Route::strap ||
             route_of(element.nets[pin::source]) != Route::strap;
    };
    has_short_bars = clears_gates && request.options.flag("equal_stress") &&
                     request.net(lower_gate).mirror == upper_gate && lower_gate != upper_gate &&
                     lower_gate != bulk && upper_gate != bulk &&
                     std::ranges::none_of(request.elements, ends_on_a_bar);
  }
}

ArrayStyle::Route ArrayStyle::route_of(NetId column) const {
  if (column == bulk && tied_to_tap) return Route::tap;
  if (column == upper_gate) return Route::up;
  return column == lower_gate ? Route::down : Route::strap;
}

bool ArrayStyle::has_inner_port(NetId net) const {
  const auto own = std::ranges::find_if(partners, [&](const Partners& pair) {
    return pair.mirrored && (pair.left == net || pair.right == net);
  });
  return clears_gates && own != partners.end() &&
         std::ranges::any_of(own + 1, partners.end(), &Partners::mirrored);
}

Length ArrayStyle::trunk_width(NetId net) const {
  const LayerId m1 = tech.metal(1);
  const LayerId m2 = tech.metal(2);
  const bool has_port = clears_gates && std::ranges::any_of(partners, [&](const Partners& pair) {
                          return pair.mirrored && (pair.left == net || pair.right == net);
                        });
  const bool crosses_thin_straps =
      has_port || net == bulk || route_of(net) != Route::strap || least_crossed_width == 0;
  return max(trunk_widths[net], has_double_cuts && crosses_thin_straps ? two_cut_width(tech, m1, m2) : 0,
             has_port ? tech.even(tech.least_length(m2, strap_width(net))) : 0,
             has_inner_port(net) ? two_cut_width(tech, spur_layer, strap_layer) +
                                       2 * crossing_overhang(tech, strap_layer, spur_layer)
                                 : 0);
}

Length ArrayStyle::spur_foot(NetId net) const {
  Length foot;
  for (const CutId id : tech.cuts_between(tech.metal(1), spur_layer)) {
    const Cut& cut = tech.cut(id);
    const Length cuts = max(crossed_width(net), 2 * cut.size + cut.space);
    foot = max(foot, cuts + 2 * max(cut.below.end, cut.above.end),
               tech.least_length(cut.upper, standard_width(tech, cut.upper)));
  }
  return tech.even(foot);
}

bool ArrayStyle::carries_current(const Element& element, int fingers, Length finger_width) const {
  if (element.amps <= 0) return true;
  // An inner column feeds two fingers.
  const double amps = element.amps * std::min(1.0, 2.0 / fingers);
  const LayerId m1 = tech.metal(1);
  const auto holds = [&](CutId id, Length run) {
    const Cut& cut = tech.cut(id);
    return amps <= current_limit(cut, std::max<int64_t>(1, steps_in(run + cut.space, cut.size + cut.space)));
  };
  const Length contacted = finger_width - 2 * tech.cut(tech.cut_above(tech.diffusion)).below.end;
  const CutId via = tech.cut_above(m1);
  const Length narrowest =
      min(crossed_width(element.nets[pin::drain]), crossed_width(element.nets[pin::source]));
  return amps <= current_limit(tech[m1], line) && holds(via, narrowest - 2 * tech.cut(via).above.side) &&
         std::ranges::all_of(tech.cuts_between(tech.diffusion, m1),
                             [&](CutId id) { return holds(id, contacted); });
}

void describe_bulk(Outline& outline, const Request& request, const ArrayStyle& style) {
  if (style.type.mos.p_channel && !request.options.flag("separate_well")) {
    outline.well = style.bulk;
    outline.well_layers = well_layers(style.tech, style.type);
  }
}

std::vector<OptionSpec> array_options() {
  return {{"fingers", OptionType::count},      {"rows", OptionType::count},
          {"min_finger", OptionType::length},  {"max_finger", OptionType::length},
          {"dummies", OptionType::flag},       {"bulk", OptionType::word, {"strip", "ring", "source"}},
          {"separate_well", OptionType::flag}, {"strap_layer", OptionType::word, {"m2", "m3", "m4"}},
          {"strap_width", OptionType::length}, {"clear_gates", OptionType::flag},
          {"double_cuts", OptionType::flag},   {"both_ends", OptionType::flag},
          {"contact_gap", OptionType::length}};
}

void require_same_model_and_nets(const Request& request, std::vector<TerminalId> shared) {
  constexpr std::array terminal_names{"drain", "gate", "source", "bulk"};
  shared.push_back(pin::bulk);
  const Element& first = request.elements[0];
  for (const Element& other : request.elements) {
    if (other.type != first.type)
      reject_difference(request, other, "model", first.type->model, other.type->model);
    for (const TerminalId terminal : shared) {
      if (other.nets[terminal] == first.nets[terminal]) continue;
      reject_difference(request, other, fmt::format("their {} net", terminal_names.at(terminal.index())),
                        request.net(first.nets[terminal]).name, request.net(other.nets[terminal]).name);
    }
  }
}

void require_alike(const Request& request, std::vector<TerminalId> shared) {
  require_same_model_and_nets(request, std::move(shared));
  const Length length = request.elements[0].length;
  for (const Element& other : request.elements) {
    if (other.length != length)
      reject_difference(request, other, "L", fmt::format("{:g} um", length.um()),
                        fmt::format("{:g} um", other.length.um()));
  }
}

}  // namespace cairo
