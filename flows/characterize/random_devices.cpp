#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/text/strings.hpp"
#include "flows/characterize/scenes.hpp"
#include "interpreter/extract/conductor_slabs.hpp"

namespace cairo {
namespace {

/// Writes a netlist and a template for it, one device at a time.
class CircuitWriter {
 public:
  CircuitWriter(const Technology& tech, SeededRandom& random) : tech_(tech), random_(random) {}

  Setup write(const Input& technology) {
    std::string rows;
    for (size_t row = 1 + random_.below(3); row > 0; --row) {
      rows += "group { " + device();
      if (random_.below(3) == 0) rows += ", " + device();
      rows += " }\n";
    }
    if (random_.below(6) == 0) rows = "guard_ring(vss) { slice {\n" + rows + "} }\n";
    const std::string rails = random_.below(2) == 0 ? "rail vss south\nrail vdd north\n" : "";
    return {{"scene.spice", "* A scene\n.subckt scene n0 n1 n2 n3 vdd vss\n" + cards_ + ".ends\n"},
            {"scene.cairo", "module scene {\nslice {\n" + rows + "}\n" + rails + "}\n"},
            technology};
  }

 private:
  std::string net() { return fmt::format("n{}", random_.below(9)); }
  /// Each is as likely to be true as not.
  std::string flags(const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names) text += fmt::format(", {}: {}", name, random_.below(2) == 0);
    return text;
  }

  std::string card(const char* letter, const std::string& rest) {
    std::string name = fmt::format("{}{}", letter, ++count_);
    cards_ += fmt::format("{} {}\n", name, rest);
    return name;
  }

  /// Draws the sizes and the kind that the next transistors share.
  void choose_transistor() {
    is_p_channel_ = random_.below(2) == 0;
    const DeviceType& type = tech_.generic(is_p_channel_ ? "pmos" : "nmos");
    const double least_um = type.min_length.um();
    length_ = tech_.even(
        Length::from_um(random_.below(3) == 0 ? least_um : random_between(least_um, 2.2, random_)));
    finger_ = tech_.even(Length::from_um(random_between(std::max(0.45, type.min_width.um()), 9, random_)));
  }

  std::string transistor(const std::string& gate, const std::string& source, int fingers) {
    return card("M", fmt::format("{} {} {} {} W={:g}u L={:g}u nf={}", net(), gate, source,
                                 is_p_channel_ ? "vdd pmos" : "vss nmos", finger_.um() * fingers,
                                 length_.um(), fingers));
  }

  std::vector<std::string> unit_capacitors(int ratio) {
    const std::string top = fmt::format("top{}", count_);
    const double unit_ff = std::round(random_between(55, 200, random_));
    const auto of_units = [&](int units) {
      return card("C", fmt::format("{} b{} {}f m={}", top, count_, unit_ff, units));
    };
    return {of_units(1), of_units(ratio)};
  }

  std::string source() { return random_.below(2) == 0 ? net() : is_p_channel_ ? "vdd" : "vss"; }

  std::string device() {
    choose_transistor();
    const std::string shared = source();
    const std::string gate = net();
    const auto fingers = static_cast<int>(1 + random_.below(4));
    std::string options = flags({"dummies", "clear_gates"});
    if (random_.below(5) == 0) options += ", bulk: ring";
    if (random_.below(5) == 0) options += ", contact_gap: pitch / 3";
    std::vector<std::string> names;
    std::string generator;
    switch (random_.below(11)) {
      case 0:
      case 1:
      case 2:
        generator = "diffpair";
        names = {transistor(gate, shared, 2 * fingers), transistor(net(), shared, 2 * fingers)};
        options += flags({"equal_stress"});
        break;
      case 3:
      case 4:
        generator = "mirror";
        names = {transistor(gate, shared, fingers), transistor(gate, shared, 2 * fingers)};
        break;
      case 5:
        generator = "stack";
        names = {transistor(gate, shared, 1), transistor(net(), net(), 2), transistor(net(), net(), 1)};
        options.clear();
        break;
      case 6:
        generator = "resistor";
        names = {card("R", fmt::format("{} r{} {:.0f}", gate, count_, random_between(1e3, 3e4, random_)))};
        options = flags({"dummies"});
        break;
      case 7:
        generator = "capacitor";
        names = {card("C", fmt::format("{} c{} {:.0f}f m={}", gate, count_,
                                       random_between(55, 1800, random_) / fingers + 50, fingers))};
        options.clear();
        break;
      case 8:
        generator = "capacitor_array";
        names = unit_capacitors(fingers);
        options = random_.below(2) == 0 ? ", shield: vss" : "";
        break;
      default: generator = "transistor"; names = {transistor(gate, shared, 2 * fingers - fingers % 2)};
    }
    return fmt::format("{}({}{}){}", generator, joined(names), options,
                       random_.below(2) == 0 ? " with orient: flip_y" : "");
  }

  const Technology& tech_;
  SeededRandom& random_;
  std::string cards_;
  int count_ = 0;
  bool is_p_channel_ = false;
  Length length_;
  Length finger_;
};

std::vector<Shape> shapes_of(const Setup& setup, const Technology& tech, SeededRandom& random) {
  try {
    const Result result = Design(setup).evaluate({.aspect = random_between(0.5, 2, random)});
    return conducting_shapes(extracted_from(result).flat, tech, Cuts::single);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

std::vector<Shape> random_devices(const Input& technology, const Technology& tech, SeededRandom& random) {
  return shapes_of(CircuitWriter(tech, random).write(technology), tech, random);
}

std::vector<Shape> random_array(const Input& technology, const Technology& tech, SeededRandom& random) {
  const double unit_ff = std::round(random_between(55, 400, random));
  const bool shares_top = random.below(4) == 0;
  std::string ports;
  std::string cards;
  std::vector<std::string> names(2 + random.below(2));
  for (size_t i = 0; i < names.size(); ++i) {
    names[i] = fmt::format("C{}", i);
    const double units = static_cast<double>(1 + random.below(4)) + (random.below(4) == 0 ? 0.4 : 0);
    cards += fmt::format("C{0} t{1} b{0} {2:g}f\n", i, shares_top ? 0 : i, units * unit_ff);
    ports += shares_top && i > 0 ? fmt::format("b{} ", i) : fmt::format("t{0} b{0} ", i);
  }
  const char* style = random.below(6) == 0 ? "pattern: compact" : "shield: vss";
  return shapes_of({{"scene.spice", fmt::format("* A scene\n.subckt scene {}vss\n{}.ends\n", ports, cards)},
                    {"scene.cairo", fmt::format("module scene {{ capacitor_array({}, unit: {}fF, {}) }}\n",
                                                joined(names), unit_ff, style)},
                    technology},
                   tech, random);
}

}  // namespace cairo
