#include "interpreter/evaluate/well_planner.hpp"

#include <algorithm>

#include "core/netlist/supply_names.hpp"
#include "core/text/strings.hpp"
#include "generators/banded/bands.hpp"

namespace cairo {
namespace {

/// The net with the highest rank, the first among equals; no_net if `rank` gives none.
template <class Rank>
NetId best_net(const Circuit& circuit, Rank rank) {
  NetId best = no_net;
  for (const NetId net : circuit.nets.ids()) {
    if (rank(net) && (best == no_net || rank(net) > rank(best))) best = net;
  }
  return best;
}

bool has_bulk_of_either_type(const Element& element) {
  return element.type != nullptr && element.type->terminals.back().bulk == Bulk::either;
}

}  // namespace

const LibraryCell* WellPlanner::library_cell(const Element& element) const {
  return element.kind == DeviceKind::cell && libraries_ != nullptr ? libraries_->find(element.cell) : nullptr;
}

const CellLibraryFacts* WellPlanner::device_library(const Element& element) const {
  const bool is_one =
      element.kind == DeviceKind::cell && libraries_ != nullptr && libraries_->find_device(element.cell);
  return is_one ? libraries_->library_of(element.cell) : nullptr;
}

BulkNeed WellPlanner::need_of(const Element& element, const WellPlan& plan) {
  BulkNeed need;
  bool is_thick = false;
  if (const LibraryCell* cell = library_cell(element)) {
    const ByNet<NetId> nets = cell->nets_of(element);
    if (cell->substrate_pin != no_net) need.ground = nets[cell->substrate_pin];
    for (const NetId pin : cell->well_pins) need.add_n_well(nets[pin]);
    is_thick = cell->is_thick;
  } else if (const CellLibraryFacts* library = device_library(element)) {
    const auto pin = std::ranges::find_first_of(library->device_pins, library->substrate_pins);
    const TerminalId index(pin - library->device_pins.begin());
    if (pin != library->device_pins.end() && element.nets.has(index)) need.ground = element.nets[index];
  } else if (element.type != nullptr) {
    for (const TerminalId i : element.nets.ids()) {
      Bulk bulk = element.type->terminals[i].bulk;
      if (bulk == Bulk::either)
        bulk = plan.uses.empty()                     ? Bulk::none
               : plan.use(element.nets[i]).is_p_bulk ? Bulk::p_well
                                                     : Bulk::n_well;
      if (bulk == Bulk::n_well) need.add_n_well(element.nets[i]);
      if (bulk == Bulk::p_well || bulk == Bulk::substrate) need.ground = element.nets[i];
      need.stays_in_substrate = need.stays_in_substrate || bulk == Bulk::substrate;
    }
    need.stays_in_substrate = need.stays_in_substrate || element.type->avoids_deep_wells;
    is_thick = tech_.has_thick_oxide(*element.type);
  }
  if (need.ground != no_net || need.n_well != no_net)
    (is_thick ? need.has_thick_oxide : need.has_thin_oxide) = true;
  return need;
}

std::vector<NetId> WellPlanner::port_nets(const Element& instance, const Circuit& caller) {
  const Circuit& inner = tree_.inside(instance);
  std::vector<NetId> nets = instance.nets;
  for (auto tied = inner.tied_ports.rbegin(); tied != inner.tied_ports.rend(); ++tied)
    nets.erase(nets.begin() + static_cast<ptrdiff_t>(tied->position));
  for (const NetId global : inner.global_ports()) nets.push_back(caller.find_net(inner.nets[global]));
  return nets;
}

/// Null for a cell that cannot be elaborated: it is a black box, or its faults are reported where it is
/// drawn.
const WellPlanner::Survey* WellPlanner::survey_inside(const Element& instance) {
  const Circuit* inner = nullptr;
  if (instance.definition == nullptr || !DiagnosticLog().attempt([&] { inner = &tree_.inside(instance); }))
    return nullptr;
  if (!surveys_.contains(inner)) {
    Survey found = survey(*inner);
    surveys_[inner] = std::move(found);
  }
  return &surveys_[inner];
}

void WellPlanner::add_need(const BulkNeed& need, const Circuit& circuit, Survey& survey) const {
  if (need.n_well != no_net) {
    Tally& well = survey.nets[need.n_well];
    ++well.n_wells;
    well.is_high = well.is_high || need.has_thick_oxide;
  }
  if (need.ground != no_net) {
    Tally& ground = survey.nets[need.ground];
    ++ground.p_bulks;
    const bool holds_its_well =
        need.n_well == no_net ||
        (tech_.isolation.holds_n_wells && names_a_power_supply(circuit.net_name(need.n_well)));
    if (need.stays_in_substrate || !holds_its_well) ++ground.fixed_p_bulks;
  }
  survey.whole.add_n_well(need.n_well);
  survey.whole.stays_in_substrate = survey.whole.stays_in_substrate || need.stays_in_substrate;
  survey.whole.has_thin_oxide = survey.whole.has_thin_oxide || need.has_thin_oxide;
  survey.whole.has_thick_oxide = survey.whole.has_thick_oxide || need.has_thick_oxide;
}

void WellPlanner::add_cell(const Survey& inner, const ByNet<NetId>& nets, Survey& outer) const {
  for (const NetId net : inner.nets.ids()) {
    const Tally& own = inner.nets[net];
    if (!nets.has(net) || nets[net] == no_net) {
      outer.has_inner_grounds = outer.has_inner_grounds || own.p_bulks > 0;
      outer.whole.stays_in_substrate = outer.whole.stays_in_substrate || own.n_wells > 0;
      continue;
    }
    Tally& sum = outer.nets[nets[net]];
    sum = {sum.p_bulks + own.p_bulks,          sum.fixed_p_bulks + own.fixed_p_bulks,
           sum.n_wells + own.n_wells,          sum.is_high || own.is_high,
           sum.is_a_source || own.is_a_source, sum.is_walled_off || own.is_walled_off};
    if (own.n_wells > 0) outer.whole.add_n_well(nets[net]);
  }
  outer.has_inner_grounds = outer.has_inner_grounds || inner.has_inner_grounds;
  outer.wants_substrate = outer.wants_substrate || inner.wants_substrate;
  outer.whole.stays_in_substrate = outer.whole.stays_in_substrate || inner.whole.stays_in_substrate;
  outer.whole.has_thin_oxide = outer.whole.has_thin_oxide || inner.whole.has_thin_oxide;
  outer.whole.has_thick_oxide = outer.whole.has_thick_oxide || inner.whole.has_thick_oxide;
}

/// A resistor lies over whatever its bulk's net ties elsewhere. Failing that, the net's name decides.
void WellPlanner::add_resistor_bulks(const Circuit& circuit, Survey& survey) const {
  const auto has = [&](size_t Tally::*count) {
    return std::ranges::any_of(survey.nets, [&](const Tally& t) { return t.*count > 0; });
  };
  const bool can_isolate = tech_.isolation.deep_well != no_layer && has(&Tally::n_wells);
  for (const bool names_say_so : {true, false}) {
    for (const Element& element : circuit.elements) {
      if (!has_bulk_of_either_type(element)) continue;
      const NetId net = element.nets.back();
      survey.wants_substrate = survey.wants_substrate || net == no_net;
      if (net == no_net || names_a_ground(circuit.net_name(net)) != names_say_so) continue;
      const Tally& tally = survey.nets[net];
      const bool may_be_p = tally.n_wells == 0 && !names_a_power_supply(circuit.net_name(net));
      const bool is_p =
          tally.p_bulks > 0 || (may_be_p && ((names_say_so && can_isolate) || !has(&Tally::p_bulks)));
      const bool is_thick = tech_.has_thick_oxide(*element.type);
      add_need(
          {is_p ? net : no_net, is_p ? no_net : net, element.type->avoids_deep_wells, !is_thick, is_thick},
          circuit, survey);
    }
  }
  if (!survey.wants_substrate || has(&Tally::p_bulks)) return;
  for (const NetId net : circuit.nets.ids()) {
    if (names_a_ground(circuit.nets[net]) && !survey.nets[net].is_walled_off)
      return add_need({net}, circuit, survey);
  }
}

WellPlanner::Survey WellPlanner::survey(const Circuit& circuit) {
  Survey result{std::vector<Tally>(circuit.nets.size())};
  for (const Element& element : circuit.elements) {
    if (element.kind != DeviceKind::cell || library_cell(element) != nullptr ||
        device_library(element) != nullptr) {
      BulkNeed need;
      DiagnosticLog().attempt([&] { need = need_of(element, {}); });
      add_need(need, circuit, result);
      if (element.type != nullptr && unringed_deep_well(tech_, *element.type)) {
        result.wants_substrate = true;
        for (const NetId net : element.nets) result.nets[net].is_walled_off = true;
      }
      if (element.kind == DeviceKind::mos && need.ground == element.nets[pin::source])
        result.nets[need.ground].is_a_source = true;
    } else if (const Survey* inner = survey_inside(element)) {
      add_cell(*inner, port_nets(element, circuit), result);
    } else {
      result.whole.stays_in_substrate = true;
    }
  }
  add_resistor_bulks(circuit, result);
  return result;
}

WellPlan WellPlanner::blank_plan(const Circuit& circuit, const Survey& survey) const {
  WellPlan plan{.isolation = &tech_.isolation, .rings_deep_wells = tech_.isolation.needs_guard_ring};
  for (const NetId net : circuit.nets.ids()) {
    const Tally& tally = survey.nets[net];
    plan.uses.push_back({.is_p_bulk = tally.p_bulks > 0,
                         .is_ground = names_a_ground(circuit.nets[net]),
                         .is_high = tally.is_high});
  }
  return plan;
}

WellPlan WellPlanner::plan_alone(const Circuit& circuit, const WellChoices& choices) {
  const Survey found = survey(circuit);
  const auto reject_choice = [&](NetId net, const char* role, const char* other_role) {
    fail_with_hint(Code::bad_bulk, circuit.where,
                   fmt::format("'{}' cannot be {}, since it is {}", circuit.net_name(net), role, other_role),
                   "the substrate is on a ground, and a deep well on the highest supply");
  };
  if (choices.substrate != no_net && found.nets[choices.substrate].n_wells > 0)
    reject_choice(choices.substrate, "the substrate", "an n-well");
  if (choices.supply != no_net &&
      (found.nets[choices.supply].p_bulks > 0 || choices.supply == choices.substrate))
    reject_choice(choices.supply, "a deep well's supply", "a p-type bulk");
  WellPlan plan = blank_plan(circuit, found);
  plan.was_named = choices.substrate != no_net && choices.supply != no_net;
  const auto tally = [&](NetId net) { return found.nets[net]; };

  // The highest supply keeps every junction of a deep well reverse biased. A netlist holds no voltages, so
  // thick oxide and names have to tell.
  plan.supply = choices.supply != no_net ? choices.supply : best_net(circuit, [&](NetId net) {
    const std::string name = lower_case(circuit.net_name(net));
    const bool is_named = names_a_power_supply(name);
    const std::tuple rank{is_named, tally(net).is_high, volts_in_name(name),
                          name.starts_with('a') || name.ends_with('a'), tally(net).n_wells};
    const bool may_be =
        circuit.is_port(net) && tally(net).p_bulks == 0 && (is_named || tally(net).n_wells > 0);
    return may_be ? std::optional(rank) : std::nullopt;
  });
  for (const NetId net : circuit.ports()) {
    NetUse& use = plan.uses[net];
    use.is_power = choices.supply == no_net && names_a_power_supply(circuit.net_name(net));
  }
  if (plan.supply != no_net) plan.uses[plan.supply].is_supply = plan.uses[plan.supply].is_power = true;

  const bool has_p_bulks = found.has_inner_grounds || std::ranges::any_of(plan.uses, &NetUse::is_p_bulk);
  const bool can_isolate = tech_.isolation.deep_well != no_layer && plan.supply != no_net && choices.is_top;
  plan.substrate = choices.substrate != no_net ? choices.substrate : best_net(circuit, [&](NetId net) {
    const NetUse use = plan.use(net);
    const Tally own = tally(net);
    const std::tuple rank{own.fixed_p_bulks, use.is_ground || !own.is_a_source, use.is_p_bulk,
                          circuit.is_port(net), own.p_bulks};
    return use.is_p_bulk || (use.is_ground && circuit.is_port(net) && has_p_bulks && can_isolate)
               ? std::optional(rank)
               : std::nullopt;
  });
  if (plan.substrate == no_net && found.wants_substrate) {
    const auto ground = std::ranges::find_if(circuit.nets, names_a_ground);
    if (ground != circuit.nets.end()) plan.substrate = NetId(ground - circuit.nets.begin());
  }
  if (plan.substrate == no_net) return plan;
  NetUse& substrate = plan.uses[plan.substrate];
  plan.rings_deep_wells = plan.rings_deep_wells || !substrate.is_p_bulk;  // Nothing else would tie it.
  substrate.is_substrate = substrate.is_p_bulk = true;
  return plan;
}

std::optional<Surroundings> WellPlanner::surroundings_of(const Element& instance, const ByNet<NetId>& nets,
                                                         const WellPlan& caller) {
  const Survey* inner = survey_inside(instance);
  if (inner == nullptr) return std::nullopt;
  std::vector<NetId> grounds;
  for (const NetId net : inner->nets.ids()) {
    if (inner->nets[net].p_bulks > 0) grounds.push_back(net);
  }
  const auto outside = [&](NetId net) { return nets.has(net) ? nets[net] : no_net; };
  if (!inner->has_inner_grounds && grounds.empty() && !inner->wants_substrate) return std::nullopt;
  if (!inner->has_inner_grounds && grounds.size() == 1 && outside(grounds[0]) != no_net) {
    BulkNeed whole = inner->whole;
    whole.ground = outside(grounds[0]);
    if (whole.n_well != no_net) {
      whole.n_well = outside(whole.n_well);
      whole.stays_in_substrate = whole.stays_in_substrate || whole.n_well == no_net;
    }
    const bool fits_a_tub =
        caller.can_isolate(whole) && (whole.n_well == no_net || caller.use(whole.ground).is_ground);
    if (!caller.needs_a_tub(whole) || fits_a_tub) return std::nullopt;
  }

  Surroundings result;
  for (const NetId net : nets) result.ports.push_back(caller.use(net));
  const bool isolates = inner->has_inner_grounds || std::ranges::any_of(grounds, [&](NetId net) {
                          return !caller.use(outside(net)).is_substrate;
                        });
  const auto pass_on = [&](NetId net, bool NetUse::*role) {
    if (net != no_net && std::ranges::none_of(result.ports, role))
      result.hidden_ports.push_back(caller.use(net));
  };
  if (isolates) pass_on(caller.supply, &NetUse::is_supply);
  if (inner->wants_substrate || (isolates && tech_.isolation.needs_guard_ring))
    pass_on(caller.substrate, &NetUse::is_substrate);
  return result;
}

WellPlan WellPlanner::plan_within(Circuit& circuit, const Surroundings& surroundings) {
  ByNet<NetUse> ports = surroundings.ports;
  for (const NetUse& use : surroundings.hidden_ports) {
    circuit.add_hidden_port(use.is_supply ? "deep_well" : "substrate");
    ports.push_back(use);
  }
  WellPlan plan = blank_plan(circuit, survey(circuit));
  for (size_t position = ports.size(); position-- > 0;) {
    const NetId port(position);
    const bool is_p_bulk = plan.uses[port].is_p_bulk || ports[port].is_substrate;
    (plan.uses[port] = ports[port]).is_p_bulk = is_p_bulk;
    if (ports[port].is_substrate) plan.substrate = port;
    if (ports[port].is_supply) plan.supply = port;
  }
  return plan;
}

}  // namespace cairo
