#include <set>

#include "core/technology/device_class.hpp"
#include "generators/common/ratios.hpp"
#include "generators/resistor/segment_length.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

/// What of an element's size must survive: total W, total L, the number of plates, or the value.
double measure(Pieces pieces, bool by_value, Length width, Length length, int copies, double value) {
  if (by_value) return pieces == Pieces::are_counted ? copies * value : value;
  return copies * (pieces == Pieces::lengths_add  ? length.um()
                   : pieces == Pieces::widths_add ? width.um()
                                                  : 1);
}

/// Generators only offer faithful shapes. This is the backstop that keeps a fault in one from reaching
/// silicon.
void check_sizes(const Module& module, const Cell& cell, const ByCell<Cell>& cells, DiagnosticLog& log) {
  std::multimap<std::string, const DrawnDevice*> drawn;
  for (const Instance& instance : cell.instances) {
    for (const DrawnDevice& device : cells[instance.cell].devices) drawn.emplace(device.element, &device);
  }
  for (const Element& element : module.circuit.elements) {
    if (element.kind == DeviceKind::cell) continue;
    const bool by_value = element.value > 0;
    const Pieces pieces = element.type->device_class->pieces;
    double total = 0;
    bool faithful = true;
    for (auto [entry, end] = drawn.equal_range(element.name); entry != end; ++entry) {
      const DrawnDevice& device = *entry->second;
      total += measure(pieces, by_value, device.width, device.length, device.copies,
                       device.value / device.parallel_chains);
      faithful =
          faithful && device.type == element.type &&
          (by_value || pieces == Pieces::widths_add || is_faithful(device.width.um(), element.width.um())) &&
          (by_value || pieces == Pieces::lengths_add || is_faithful(device.length.um(), element.length.um()));
    }
    const double wanted =
        measure(pieces, by_value, element.width, element.length, element.copies, element.value);
    // Segments are shortened to make up for the heads that cutting adds.
    const bool is_cut = pieces == Pieces::lengths_add && !by_value;
    if (faithful &&
        (is_cut ? std::abs(total / wanted - 1) <= most_length_change : is_faithful(total, wanted)))
      continue;
    log.add({Code::violation, element.where, fmt::format("{} would not be drawn at its size", element.name),
             "this is a fault in its generator"});
  }
}

void check_supply(const SupplyDrop& drop, const NetIntent& intent, const Result::State& result,
                  DiagnosticLog& log) {
  const std::string& name = result.flat.nets[drop.net];
  const SupplyDrop::Device& worst = drop.worst(&SupplyDrop::Device::volts);
  if (intent.max_drop_volts && worst.volts > *intent.max_drop_volts) {
    const Occurrence& device = result.flat.occurrences[worst.occurrence];
    const Point at = device.transform(device.cell->box).centre();
    log.add({Code::bound_exceeded, intent.where,
             fmt::format("'{}' drops {:.3g} mV at {}, near ({:g}, {:g}) um, above its bound of {:g} mV", name,
                         worst.volts * 1e3, device_name(device), at.x.um(), at.y.um(),
                         *intent.max_drop_volts * 1e3),
             drop.is_estimated ? "its currents are estimates, so state them first"
             : intent.has_mesh ? "leave more room round that device, or widen it"
                               : "give the net 'mesh: true' in the top module"});
  }
  if (intent.has_mesh && !drop.is_estimated && drop.density.share > 1) {
    log.add(
        {Code::bound_exceeded, intent.where,
         fmt::format("'{}' carries {:.0f}% of the electromigration limit of {} at ({:g}, {:g}) um, so it can "
                     "take {:.3g} mA and not {:.3g} mA",
                     name, 100 * drop.density.share, result.design->tech[drop.density.layer].name,
                     drop.density.at.x.um(), drop.density.at.y.um(), drop.amps / drop.density.share * 1e3,
                     drop.amps * 1e3),
         "leave more room there, or give the device wider straps with 'strap_width'"});
  }
}

void check_bounds(const Module& module, const Occurrence& occurrence, const Result::State& result,
                  DiagnosticLog& log) {
  for (const NetId local : module.intents.ids()) {
    const NetIntent& intent = module.intents[local];
    const NetId id = occurrence.nets[local];
    const NetParasitics& net = result.parasitics[id];
    if (intent.max_farads && net.total_ff() > *intent.max_farads * 1e15) {
      log.add({Code::bound_exceeded, intent.where,
               fmt::format("'{}' has {:.3f} fF, above its bound of {:g} fF", result.flat.nets[id],
                           net.total_ff(), *intent.max_farads * 1e15)});
    }
    if (intent.max_ohms && net.max_ohms() > *intent.max_ohms) {
      log.add({Code::bound_exceeded, intent.where,
               fmt::format("'{}' has {:.2f} ohms, above its bound of {:g} ohms", result.flat.nets[id],
                           net.max_ohms(), *intent.max_ohms)});
    }
    const auto drop = std::ranges::find(result.supplies, id, &SupplyDrop::net);
    if (drop != result.supplies.end()) check_supply(*drop, intent, result, log);
    for (const PairBound& bound : intent.pair_bounds) {
      const NetId other = occurrence.flat(bound.other);
      const double actual = bound.is_mismatch ? std::abs(net.total_ff() - result.parasitics[other].total_ff())
                                              : net.coupling_to(other);
      // Two equal nets differ by the field solver's noise. Twice its stated error is almost never passed.
      const auto error_ff = [](const NetParasitics& n) { return n.field_error.value_or(0) * n.total_ff(); };
      const double noise =
          bound.is_mismatch ? 2 * std::hypot(error_ff(net), error_ff(result.parasitics[other])) : 0;
      if (actual <= bound.farads * 1e15 + noise) continue;
      log.add({Code::bound_exceeded, bound.where,
               fmt::format("'{}' and '{}' {} by {:.3f} fF, above their bound of {:g} fF",
                           result.flat.nets[id], result.flat.nets[other],
                           bound.is_mismatch ? "differ" : "couple", actual, bound.farads * 1e15)});
    }
  }
}

}  // namespace

void check_sizes_and_bounds(const Result::State& result) {
  DiagnosticLog log;
  std::set<const Cell*> checked;
  for (const Occurrence& occurrence : result.flat.occurrences) {
    const Module* module = result.module_of(occurrence);
    if (module == nullptr) continue;
    if (checked.insert(occurrence.cell).second)
      check_sizes(*module, *occurrence.cell, result.assembly.layout.cells, log);
    check_bounds(*module, occurrence, result, log);
  }
  log.throw_if_errors();
}

}  // namespace cairo
