#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/layout/pins.hpp"

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"
#include "formats/exports/ports.hpp"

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

/// What lies behind a pin, for the antenna checks of the chip's router.
struct PinLoad {
  std::vector<Box> gates;
  std::vector<Box> diffusion;
  std::map<int, std::vector<Box>> metal;  ///< By level.
};

ByNet<PinLoad> pin_loads(const Extracted& extracted) {
  const Technology& tech = extracted.tech;
  ByNet<PinLoad> loads(extracted.top().port_count);
  for (const Occurrence& occurrence : extracted.flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (!loads.has(shape.net)) return;
      PinLoad& load = loads[shape.net];
      if (shape.role == Role::gate) load.gates.push_back(shape.box);
      if (shape.layer == tech.diffusion || shape.layer == tech.tap) load.diffusion.push_back(shape.box);
      if (tech[shape.layer].level > tech[tech.poly].level)
        load.metal[tech[shape.layer].level].push_back(shape.box);
    });
  }
  return loads;
}

std::string lef_antenna(const Technology& tech, const PinLoad& load) {
  const auto area_um2 = [](const std::vector<Box>& boxes) {
    return static_cast<double>(union_area(boxes)) / 1e6;
  };
  const auto layer_at = [&](int level) -> const Layer& {
    return tech[tech.stack[static_cast<size_t>(level)]];
  };
  std::string text;
  if (!load.gates.empty()) text += fmt::format("    ANTENNAGATEAREA {:.4f} ;\n", area_um2(load.gates));
  // Only once the net's highest layer is there is the diffusion sure to protect the pin.
  if (!load.diffusion.empty() && !load.metal.empty())
    text += fmt::format("    ANTENNADIFFAREA {:.4f} LAYER {} ;\n", area_um2(load.diffusion),
                        layer_at(load.metal.rbegin()->first).lef_name);
  for (const auto& [level, boxes] : load.metal) {
    const Layer& layer = layer_at(level);
    text += fmt::format(
        "    ANTENNAPARTIALMETALAREA {0:.4f} LAYER {2} ;\n    ANTENNAPARTIALMETALSIDEAREA {1:.4f} LAYER {2} "
        ";\n",
        area_um2(boxes), union_perimeter(boxes).um() * layer.thickness_um, lef_word(layer.lef_name));
  }
  return text;
}

std::string lef_pin(const Extracted& extracted, const Connector& connector, const PinLoad& load) {
  constexpr std::array uses{"SIGNAL", "POWER", "GROUND"};
  const std::string& name = lef_word(extracted.top().pin_name(connector));
  const PortUse use = connector.tied_port.empty() ? use_of(extracted, connector.net) : PortUse::signal;
  std::string direction = direction_of(extracted, name);
  for (char& letter : direction) letter = static_cast<char>(std::toupper(letter));
  std::string text = fmt::format("  PIN {}\n    DIRECTION {} ;\n    USE {} ;\n", name, direction,
                                 uses.at(static_cast<size_t>(use)));
  if (use == PortUse::signal) text += lef_antenna(extracted.tech, load);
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
      "0.000 0.000 ;\n"
      "  ORIGIN 0.000 0.000 ;\n  SIZE {1:.3f} BY {2:.3f} ;\n  SYMMETRY X Y ;\n",
      lef_word(top.name), top.box.width().um(), top.box.height().um());
  std::vector<Connector> connectors = top.connectors;
  std::ranges::stable_sort(connectors, {}, &Connector::net);
  const ByNet<PinLoad> loads = pin_loads(extracted);
  for (const Connector& connector : connectors) text += lef_pin(extracted, connector, loads[connector.net]);
  return text + lef_obstructions(extracted) + fmt::format("END {}\n\nEND LIBRARY\n", top.name);
}

}  // namespace cairo
