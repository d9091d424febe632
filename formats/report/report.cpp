#include <fmt/core.h>

#include <algorithm>

#include "core/text/strings.hpp"
#include "formats/json.hpp"
#include "formats/report/report.hpp"
#include "formats/report/supply_report.hpp"
#include "interpreter/extract/array_ratios.hpp"
#include "interpreter/extract/matching.hpp"

namespace cairo {
namespace {

/// Adds a key that is known to be new, without the search that would make a large report quadratic.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

Json describe(const Drawn& drawn) {
  const DrawnDevice& device = drawn.device;
  Json entry{{"model", device.type->model}};
  if (device.type->kind == DeviceKind::mos) entry["fingers"] = device.fingers;
  entry["w_um"] = device.width.um();
  entry["l_um"] = device.length.um();
  if (device.type->kind == DeviceKind::mos) {
    entry["ad_um2"] = rounded(device.drain.area_um2);
    entry["as_um2"] = rounded(device.source.area_um2);
    entry["pd_um"] = rounded(device.drain.perimeter_um);
    entry["ps_um"] = rounded(device.source.perimeter_um);
    return entry;
  }
  entry["m"] = device.copies;
  if (device.value == 0) return entry;
  if (device.type->kind == DeviceKind::resistor) entry["segments"] = drawn.segments;
  entry[device.type->kind == DeviceKind::resistor ? "ohms" : "ff"] =
      rounded(device.value * (device.type->kind == DeviceKind::resistor ? 1 : 1e15));
  if (drawn.merged)
    entry["merged_plate"] = {{"w_um", drawn.merged->width.um()},
                             {"l_um", drawn.merged->length.um()},
                             {"ff", rounded(drawn.merged->value * 1e15)}};
  return entry;
}

Json describe_element(const Extracted& extracted, const Drawn& drawn) {
  Json entry = describe(drawn);
  const Element& element = *extracted.elements.at(drawn.name);
  if (element.kind == DeviceKind::mos) {
    if (const std::optional<double> change = current_change_percent(extracted.tech, element, drawn.device))
      entry["current_change_percent"] = rounded(*change);
  }
  if (std::string reading = describe_reading(element); !reading.empty())
    entry["read_as"] = std::move(reading);
  return entry;
}

Json describe_with_nets(const Extracted& extracted, const Drawn& drawn) {
  Json entry = describe(drawn);
  const DrawnDevice& device = drawn.device;
  for (const TerminalId i : device.nets.ids())
    entry["nets"][device.type->terminals[i].name] = extracted.name(drawn.occurrence->flat(device.nets[i]));
  return entry;
}

/// For a cell that holds one dummy and nothing else, as only the antenna rules ask for.
Json describe_dummy(const Extracted& extracted, const Occurrence& occurrence) {
  const DrawnDevice& device = occurrence.cell->devices[0];
  return describe_with_nets(extracted, Drawn{device.name, device, &occurrence});
}

/// A device that was found in masks has no netlist to say where it is connected, or to know it by.
Json describe_traced(const Extracted& extracted, const Drawn& drawn) {
  Json entry = describe_with_nets(extracted, drawn);
  const std::vector<Box>& gates = drawn.device.gates;
  const Point at =
      drawn.occurrence->transform(gates.empty() ? drawn.occurrence->cell->box : gates[0]).centre();
  entry["at_um"] = {at.x.um(), at.y.um()};
  return entry;
}

Json describe(const ArrayRatios& array) {
  Json entry;
  for (const ArrayRatios::Capacitor& capacitor : array.capacitors) {
    entry["capacitors"][capacitor.name] = {{"plates_ff", rounded(capacitor.plates_ff)},
                                           {"wiring_ff", rounded(capacitor.wiring_ff)},
                                           {"ratio_error_percent", rounded(100 * capacitor.error)}};
  }
  if (array.linearity)
    entry.update({{"bits", array.linearity->bits},
                  {"inl_lsb", rounded(array.linearity->inl)},
                  {"dnl_lsb", rounded(array.linearity->dnl)}});
  return entry;
}

std::string array_lines(const ArrayRatios& array, size_t width) {
  std::string text = fmt::format("\n{:<{}} {:>11} {:>10}  error of its ratio to {}\n", "array", width,
                                 "plates fF", "wiring fF", array.capacitors[0].name);
  for (const ArrayRatios::Capacitor& capacitor : array.capacitors)
    text += fmt::format("{:<{}} {:>11.3f} {:>10.3f}  {:+.3f}%\n", capacitor.name, width, capacitor.plates_ff,
                        capacitor.wiring_ff, 100 * capacitor.error);
  if (array.linearity)
    text += fmt::format("{} bits: INL {:.3f} LSB, DNL {:.3f} LSB\n", array.linearity->bits,
                        array.linearity->inl, array.linearity->dnl);
  return text;
}

Json describe(const Extracted& extracted, NetId id, const std::vector<NamedTerminal>& terminals) {
  const NetParasitics& net = extracted.net(id);
  Json entry{{"total_ff", rounded(net.total_ff())},
             {"ground_ff", rounded(net.ground_ff)},
             {"coupling_ff", Json::object()},
             {"resistance_ohm", Json::object()}};
  for (const auto& [other, femtofarads] : net.coupling_ff)
    append(entry["coupling_ff"], extracted.name(other), rounded(femtofarads));
  for (const NamedTerminal& terminal : terminals) {
    if (!terminal.is_dummy)
      append(entry["resistance_ohm"], terminal.device + "." + terminal.pin, rounded(terminal.node->ohms));
  }
  if (net.field_error) entry["field_error_percent"] = rounded(100 * *net.field_error);
  if (net.well_ff > 0) entry["well_ff"] = rounded(net.well_ff);
  const double amps = extracted.amps[id];
  const double limit = extracted.amps_limit(id);
  if (std::isfinite(limit)) entry["current_limit_ma"] = rounded(limit * 1e3);
  if (amps > 0) entry["current_ma"] = rounded(amps * 1e3);
  if (amps > 0 && std::isfinite(limit)) entry["current_margin"] = rounded(limit / amps);
  return entry;
}

/// The share of the cell that the boxes of its devices cover.
double device_coverage(const FlatLayout& flat) {
  Area covered = 0;
  for (const Occurrence& occurrence : flat.occurrences) {
    if (!occurrence.cell->devices.empty() || occurrence.cell->black_box)
      covered += occurrence.cell->box.area();
  }
  return static_cast<double>(covered) / static_cast<double>(flat.occurrences.front().cell->box.area());
}

std::string device_line(const Drawn& drawn) {
  const DrawnDevice& device = drawn.device;
  if (device.type->kind == DeviceKind::mos) return fmt::format("{} finger(s)", device.fingers);
  if (device.value == 0) return fmt::format("{} unit(s)", device.copies);
  const std::string copies = device.copies > 1 ? fmt::format(", {} in parallel", device.copies) : "";
  if (device.type->kind == DeviceKind::capacitor)
    return fmt::format("{:.5g} fF{}{}", device.value * 1e15, copies,
                       drawn.merged ? fmt::format(", and {:.5g} fF", drawn.merged->value * 1e15) : "");
  return fmt::format("{} segment(s), {:.5g} ohms{}", drawn.segments, device.value, copies);
}

std::string model_and_nets(const Extracted& extracted, const Drawn& drawn) {
  std::string text = fmt::format("; {} on", drawn.device.type->model);
  for (const NetId net : drawn.device.nets) text += " " + extracted.name(drawn.occurrence->flat(net));
  return text;
}

std::string net_line(const Extracted& extracted, NetId id) {
  const NetParasitics& net = extracted.net(id);
  const auto strongest = std::ranges::max_element(net.coupling_ff, {}, &std::pair<NetId, double>::second);
  const double amps = extracted.amps[id];
  const double limit = extracted.amps_limit(id);
  return fmt::format("{:>9.3f} {:>10.3f} {:>9.1f} {:>8}  {}", net.total_ff(), net.ground_ff, net.max_ohms(),
                     amps > 0 && std::isfinite(limit) ? fmt::format("{:.2f}", limit / amps) : "-",
                     strongest == net.coupling_ff.end() ? "-"
                                                        : fmt::format("{:.3f} fF to {}", strongest->second,
                                                                      extracted.name(strongest->first)));
}

/// Says where the figures come from, unless they are the model's nominal ones.
std::string source_lines(const Extracted& extracted) {
  std::vector<std::string> solved;
  double worst = 0;
  for (const NetId id : extracted.nets.ids()) {
    if (const std::optional<double>& error = extracted.net(id).field_error) {
      solved.push_back(extracted.name(id));
      worst = std::max(worst, *error);
    }
  }
  std::string text = extracted.corner.empty() ? "" : fmt::format("at the corner {}\n", extracted.corner);
  if (solved.empty()) return text;
  return text + fmt::format("the field solver gives {} to within {:.2f}%\n",
                            solved.size() == extracted.nets.size() ? "all nets" : joined(solved, ", "),
                            100 * worst);
}

}  // namespace

std::string write_report(const Extracted& extracted) {
  const Box& box = extracted.top().box;
  Json report{{"format", 1},
              {"cell", extracted.top().name},
              {"technology", extracted.tech.name},
              {"width_um", box.width().um()},
              {"height_um", box.height().um()},
              {"area_um2", rounded(box.width().um() * box.height().um())},
              {"device_coverage", rounded(device_coverage(extracted.flat))},
              {"devices", Json::object()},
              {"nets", Json::object()},
              {"symmetric", Json::array()}};
  for (const Drawn& drawn : drawn_elements(extracted.flat)) {
    append(
        report["devices"], drawn.name,
        extracted.elements.empty() ? describe_traced(extracted, drawn) : describe_element(extracted, drawn));
  }
  const ByNet<std::vector<NamedTerminal>> terminals = named_terminals(extracted);
  for (const NetId id : terminals.ids())
    append(report["nets"], extracted.flat.nets[id], describe(extracted, id, terminals[id]));
  for (const auto& pair : extracted.symmetric) {
    report["symmetric"].push_back({{"left", extracted.name(pair.first)},
                                   {"right", extracted.name(pair.second)},
                                   {"imbalance_percent", rounded(100 * extracted.imbalance(pair))}});
  }
  if (!extracted.corner.empty()) report["corner"] = extracted.corner;
  if (extracted.substrate != no_net) report["substrate"] = extracted.name(extracted.substrate);
  for (const auto& [ground, supply] : extracted.isolated) {
    report["isolated_wells"].push_back(
        {{"net", extracted.name(ground)},
         {"deep_well", supply == no_net ? Json() : Json(extracted.name(supply))}});
  }
  for (const Occurrence& occurrence : extracted.flat.occurrences) {
    const std::vector<DrawnDevice>& devices = occurrence.cell->devices;
    if (devices.size() == 1 && devices[0].element.empty())
      report["antenna_dummies"][occurrence.path + devices[0].name] = describe_dummy(extracted, occurrence);
  }
  for (const Matching& pair : expected_matching(extracted)) {
    report["matching"].push_back({{"devices", Json::array({pair.first, pair.second})},
                                  {"distance_um", rounded(pair.distance_um)},
                                  {"sigma_vth_mv", rounded(pair.sigma_vth_mv)},
                                  {"sigma_beta_percent", rounded(pair.sigma_beta_percent)}});
  }
  for (const ArrayRatios& array : array_ratios(extracted))
    report["capacitor_arrays"].push_back(describe(array));
  for (const NetId id : extracted.nets.ids()) {
    if (const SupplyDrop* drop = extracted.drop_of(id))
      report["supplies"][extracted.name(id)] = describe(extracted, *drop);
  }
  return json_text(report, 2);
}

std::string write_table(const Extracted& extracted) {
  const Box& box = extracted.top().box;
  std::string text =
      fmt::format("{} on {}: {:g} x {:g} um, {:.1f} um2\n", extracted.top().name, extracted.tech.name,
                  box.width().um(), box.height().um(), box.width().um() * box.height().um());
  const std::vector<Drawn> elements = drawn_elements(extracted.flat);
  size_t width = std::string_view("device").size();
  for (const Drawn& drawn : elements) width = std::max(width, drawn.name.size());
  for (const std::string& name : extracted.flat.nets) width = std::max(width, name.size());

  text += fmt::format("\n{:<{}} {:>9} {:>10}  drawn as\n", "device", width, "W um", "L um");
  for (const Drawn& drawn : elements)
    text += fmt::format("{:<{}} {:>9g} {:>10g}  {}{}\n", drawn.name, width, drawn.device.width.um(),
                        drawn.device.length.um(), device_line(drawn),
                        extracted.elements.empty() ? model_and_nets(extracted, drawn) : "");
  text += fmt::format("\n{:<{}} {:>9} {:>10} {:>9} {:>8}  largest coupling\n", "net", width, "total fF",
                      "ground fF", "max ohms", "I margin");
  for (const NetId id : extracted.nets.ids())
    text += fmt::format("{:<{}} {}\n", extracted.flat.nets[id], width, net_line(extracted, id));
  text += source_lines(extracted);
  if (!extracted.symmetric.empty() || !extracted.matched.empty()) text += '\n';
  for (const auto& pair : extracted.symmetric) {
    text += fmt::format("{} and {} differ by {:.2f}%\n", extracted.name(pair.first),
                        extracted.name(pair.second), 100 * extracted.imbalance(pair));
  }
  for (const Matching& pair : expected_matching(extracted)) {
    text += fmt::format("{} and {}, {:.2f} um apart, have an expected offset of {:.2f} mV (one sigma)\n",
                        pair.first, pair.second, pair.distance_um, pair.sigma_vth_mv);
  }
  text += supply_lines(extracted, width);
  for (const ArrayRatios& array : array_ratios(extracted)) text += array_lines(array, width);
  return text;
}

}  // namespace cairo
