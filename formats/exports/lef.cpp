#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/layout/pins.hpp"
#include "core/netlist/supply_names.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"

namespace cairo {
namespace {

/// Readers disagree on escapes, so a name that needs one is refused.
const std::string& lef_word(const std::string& name) {
  if (name.empty() || name[0] == '#' || on_one_line(name).find_first_of(" ;\"'\\") != std::string::npos)
    fail(Code::unexportable, {}, "LEF cannot hold the name '{}'", name);
  return name;
}

std::string lef_shapes(const Layer& layer, const std::vector<Box>& boxes, size_t indent) {
  std::string text = fmt::format("{:{}}LAYER {} ;\n", "", indent, lef_word(layer.lef_name));
  for (const Box& box : boxes) {
    text += fmt::format("{:{}}RECT {:.3f} {:.3f} {:.3f} {:.3f} ;\n", "", indent + 2, box.x.low.um(),
                        box.y.low.um(), box.x.high.um(), box.y.high.um());
  }
  return text;
}

/// A rail may carry a bias or a reference, which a router must treat as a signal.
const char* use_of(const Extracted& extracted, NetId net) {
  if (net == extracted.substrate) return "GROUND";
  if (std::ranges::count(extracted.supplies, net) == 0) return "SIGNAL";
  if (names_a_ground(extracted.name(net))) return "GROUND";
  const auto is_its_well = [&](const Drawn& drawn) {
    return drawn.device.type->kind == DeviceKind::mos && drawn.device.type->mos.p_channel &&
           drawn.occurrence->flat(drawn.device.nets[pin::bulk]) == net;
  };
  const bool is_power = names_a_power_supply(extracted.name(net)) ||
                        std::ranges::any_of(drawn_elements(extracted.flat), is_its_well);
  return is_power ? "POWER" : "SIGNAL";
}

std::string lef_pin(const Extracted& extracted, const Connector& connector) {
  const std::string& name = lef_word(extracted.top().pin_name(connector));
  std::string text = fmt::format("  PIN {}\n    DIRECTION INOUT ;\n    USE {} ;\n", name,
                                 connector.tied_port.empty() ? use_of(extracted, connector.net) : "SIGNAL");
  for (const Patch& patch : connector.patches)
    text += "    PORT\n" + lef_shapes(extracted.tech[patch.layer], {pin_box(extracted.top(), patch)}, 6) +
            "    END\n";
  return text + fmt::format("  END {}\n", name);
}

/// Every layer up to the highest in use is blocked whole, but round the pins, so no router threads a wire
/// between the devices.
std::string lef_obstructions(const Extracted& extracted) {
  const Technology& tech = extracted.tech;
  const Cell& top = extracted.top();
  int highest = tech[tech.metal(1)].level;
  for (const Occurrence& occurrence : extracted.flat.occurrences)
    occurrence.each_shape(
        [&](const Shape& shape, const Location&) { highest = std::max(highest, tech[shape.layer].level); });
  std::string text = "  OBS\n";
  for (int level = tech[tech.poly].level + 1; level <= highest; ++level) {
    const LayerId layer = tech.stack[static_cast<size_t>(level)];
    std::vector<Box> blocked{top.box};
    for (const Connector& connector : top.connectors) {
      for (const Patch& patch : connector.patches) {
        if (patch.layer == layer) subtract(blocked, pin_box(top, patch).grown(tech[layer].space));
      }
    }
    if (!blocked.empty()) text += lef_shapes(tech[layer], blocked, 4);
  }
  return text + "  END\n";
}

}  // namespace

std::string write_lef(const Extracted& extracted) {
  const Cell& top = extracted.top();
  std::string text = fmt::format(
      "VERSION 5.7 ;\nBUSBITCHARS \"[]\" ;\nDIVIDERCHAR \"/\" ;\n\nMACRO {0}\n  CLASS BLOCK ;\n  FOREIGN {0} "
      "0 0 ;\n"
      "  ORIGIN 0 0 ;\n  SIZE {1:.3f} BY {2:.3f} ;\n  SYMMETRY X Y ;\n",
      lef_word(top.name), top.box.width().um(), top.box.height().um());
  std::vector<Connector> connectors = top.connectors;
  std::ranges::stable_sort(connectors, {}, &Connector::net);
  for (const Connector& connector : connectors) text += lef_pin(extracted, connector);
  return text + lef_obstructions(extracted) + fmt::format("END {}\n\nEND LIBRARY\n", top.name);
}

}  // namespace cairo
