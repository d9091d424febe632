#include "generators/fingers/array_style.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"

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

void size_straps(const Request& request, ArrayStyle& style) {
  const Technology& tech = style.tech;
  const Length wanted = tech.even(request.options.find<Length>("strap_width").value_or(0));
  for (const NetFacts& net : request.nets) {
    Length width = wanted;
    for (int metal = 2; metal <= tech.metal_number(style.strap_layer); ++metal) {
      width = max(width, width_for_current(tech, tech.metal(metal), net.amps));
      style.strap_space = max(style.strap_space, tech.even(tech[tech.metal(metal)].clearance(width)));
    }
    style.strap_widths.push_back(width);
    style.trunk_widths.push_back(max(style.line, width_for_current(tech, tech.metal(1), net.amps)));
  }
}

void order_straps(const Request& request, ArrayStyle& style) {
  std::vector<NetId> order;
  for (const Element& element : request.elements) order.push_back(element.nets[pin::drain]);
  const bool drain_first = request.options.word("strap_order") == "drain_first";
  const auto source_at = style.is_pair() ? order.begin() + 1 : drain_first ? order.end() : order.begin();
  order.insert(source_at,
               {request.elements.front().nets[pin::source], request.elements.back().nets[pin::source]});
  for (const NetId net : order) {
    if (style.route_of(net) == ArrayStyle::Route::strap && std::ranges::count(style.straps, net) == 0)
      style.straps.push_back(net);
  }
}

void pair_up(const Request& request, ArrayStyle& style, size_t terminal) {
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
  for (std::vector<Length>* widths : {&style.strap_widths, &style.trunk_widths}) {
    Length& a = (*widths)[static_cast<size_t>(left)];
    Length& b = (*widths)[static_cast<size_t>(right)];
    a = b = max(a, b);
  }
}

}  // namespace

ArrayStyle::ArrayStyle(const Request& request, bool as_pair)
    : tech(*request.tech),
      type(*request.elements[0].type),
      length(tech.snap(request.elements[0].length)),
      bulk(request.elements[0].nets[pin::bulk]),
      upper_gate(request.elements.back().nets[pin::gate]),
      lower_gate(as_pair ? request.elements[0].nets[pin::gate] : no_net),
      end_dummies(request.options.flag("dummies")),
      ring(request.options.word("bulk") == "ring"),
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
  tied_to_tap = !as_pair && request.options.word("bulk") != "strip";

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
  size_straps(request, *this);
  order_straps(request, *this);
  if (as_pair) {
    for (const size_t terminal : {pin::source, pin::drain, pin::gate}) pair_up(request, *this, terminal);
  }
}

ArrayStyle::Route ArrayStyle::route_of(NetId column) const {
  if (column == bulk && tied_to_tap) return Route::tap;
  if (column == upper_gate) return Route::up;
  return column == lower_gate ? Route::down : Route::strap;
}

std::vector<OptionSpec> array_options() {
  return {{"fingers", OptionType::count},      {"rows", OptionType::count},
          {"min_finger", OptionType::length},  {"max_finger", OptionType::length},
          {"dummies", OptionType::flag},       {"bulk", OptionType::word, {"strip", "ring", "source"}},
          {"separate_well", OptionType::flag}, {"strap_layer", OptionType::word, {"m2", "m3", "m4"}},
          {"strap_width", OptionType::length}};
}

void require_alike(const Request& request, std::vector<size_t> shared) {
  constexpr std::array terminal_names{"drain", "gate", "source", "bulk"};
  shared.push_back(pin::bulk);
  const Element& first = request.elements[0];
  for (const Element& other : request.elements) {
    const auto differ = [&](const std::string& what, const std::string& mine, const std::string& theirs) {
      fail(Code::unmatched_devices, request.where, "{} and {} differ in {}: {} and {}", first.name,
           other.name, what, mine, theirs);
    };
    if (other.type != first.type) differ("model", first.type->model, other.type->model);
    if (other.length != first.length)
      differ("L", fmt::format("{:g} um", first.length.um()), fmt::format("{:g} um", other.length.um()));
    for (const size_t terminal : shared) {
      if (other.nets[terminal] == first.nets[terminal]) continue;
      differ(fmt::format("their {} net", terminal_names.at(terminal)), request.net(first.nets[terminal]).name,
             request.net(other.nets[terminal]).name);
    }
  }
}

}  // namespace cairo
