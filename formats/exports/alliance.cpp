#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/layout/pins.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"

namespace cairo {
namespace {

/// Fields end at commas, with no escape, and Alliance's reader holds a line in 1,024 bytes.
const std::string& alliance_field(const std::string& name) {
  constexpr size_t longest = 900;
  if (name == "*" || name.size() > longest || on_one_line(name).find_first_of(" ,") != std::string::npos)
    fail(Code::unexportable, {}, "an Alliance file cannot hold the name '{}'", name);
  return name;
}

class AllianceWriter {
 public:
  AllianceWriter(const FlatLayout& flat, const Technology& tech) : flat_(flat), tech_(tech) {
    constexpr size_t most_metals = 9;
    if (tech.stack.size() > most_metals + 2)
      fail_with_hint(Code::unexportable, {}, "Alliance has only nine metals", "leave out --ap");
    std::vector<Box> wells;
    for (const Occurrence& occurrence : flat.occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.layer == tech.well) wells.push_back(shape.box);
      });
    }
    wells_ = BoxIndex(std::move(wells));
  }

  std::string write() {
    const Cell& top = flat_.top();
    // The reader wants the file's own name here. It skips the date, which is fixed so that runs repeat.
    text_ = fmt::format("V ALLIANCE : 6\nH {},P, 1/ 1/1970,1000\nA {},{},{},{}\n",
                        alliance_field(plain_name(top.name)), top.box.x.low.nm(), top.box.y.low.nm(),
                        top.box.x.high.nm(), top.box.y.high.nm());
    for (const Connector& connector : top.connectors) add_connector(top, connector);
    for (const Occurrence& occurrence : flat_.occurrences) {
      taps_.clear();
      for (const Shape& shape : occurrence.cell->shapes) {
        // Every generator draws its gates upright.
        const Axis along = shape.role == Role::gate ? Axis::y : shape.box.long_axis();
        add_segment(occurrence, shape, along);
      }
      for (const Wire& wire : occurrence.cell->wires)
        add_segment(occurrence, {wire.layer, wire.box(), wire.net}, wire.axis());
      for (const Via& via : occurrence.cell->vias) {
        const Box field = occurrence.transform(via.field);
        text_ += fmt::format("B {},{},{},{},{},{}\n", field.x.centre().nm(), field.y.centre().nm(),
                             field.width().nm(), field.height().nm(), via_type(tech_.cut(via.cut), field),
                             net_name(occurrence.flat(via.net)));
      }
    }
    return text_ + "EOF\n";
  }

 private:
  std::string net_name(NetId net) const { return net == no_net ? "*" : alliance_field(flat_.nets[net]); }
  /// ALU1 is the first conductor above poly, even if that is a local interconnect.
  int alu_number(LayerId layer) const { return tech_[layer].level - 1; }

  bool is_a_plate(LayerId layer) const {
    return tech_[layer].level < 0 && std::ranges::count(tech_.cuts, layer, &Cut::lower) > 0;
  }

  /// Empty for a mask that Alliance derives by itself, such as an implant.
  std::string layer_of(const Shape& shape, const Box& box) const {
    const bool in_well = wells_.overlaps(box);
    if (shape.layer == tech_.well) return "NWELL";
    if (shape.role == Role::channel) return {};
    if (shape.role == Role::gate) return in_well ? "PTRANS" : "NTRANS";
    if (shape.role == Role::tap && tech_[shape.layer].level == 0) return in_well ? "NTIE" : "PTIE";
    if (tech_[shape.layer].level == 0) return in_well ? "PDIF" : "NDIF";
    if (shape.layer == tech_.poly) return "POLY";
    if (is_a_plate(shape.layer)) return "POLY2";
    if (alu_number(shape.layer) < 1) return {};
    return fmt::format("{}ALU{}", shape.role == Role::fixed || shape.role == Role::fill ? "T" : "",
                       alu_number(shape.layer));
  }

  std::string via_type(const Cut& cut, const Box& field) {
    if (is_a_plate(cut.lower)) return "CONT_POLY2";
    if (cut.lower == tech_.poly) return "CONT_POLY";
    if (alu_number(cut.lower) > 0)
      return alu_number(cut.lower) == 1 ? "CONT_VIA" : fmt::format("CONT_VIA{}", alu_number(cut.lower));
    const bool in_well = wells_.overlaps(field);
    // Taps and diffusion may be one mask, so the shape under the cut decides.
    if (std::ranges::any_of(taps_, [&](const Box& tap) { return tap.overlaps(field); }))
      return in_well ? "CONT_BODY_N" : "CONT_BODY_P";
    return in_well ? "CONT_DIF_P" : "CONT_DIF_N";
  }

  void add_segment(const Occurrence& occurrence, const Shape& shape, Axis along) {
    const Box box = occurrence.transform(shape.box);
    const std::string layer = layer_of(shape, box);
    if (layer.empty()) return;
    if (layer.ends_with("TIE")) taps_.push_back(box);
    const Wire line = Wire::filling(
        shape.layer, box, occurrence.transform.orientation.swaps_axes() ? other(along) : along, no_net);
    text_ += fmt::format("S {},{},{},{},{},{},{},{}\n", line.from.x.nm(), line.from.y.nm(), line.to.x.nm(),
                         line.to.y.nm(), line.width.nm(),
                         shape.role == Role::gate ? "*" : net_name(occurrence.flat(shape.net)),
                         line.axis() == Axis::x ? "RIGHT" : "UP", layer);
  }

  void add_connector(const Cell& top, const Connector& connector) {
    constexpr std::array side_names{"WEST", "SOUTH", "EAST", "NORTH"};
    int index = 0;
    for (const Patch& patch : connector.patches) {
      const Box pin = pin_box(top, patch);
      // It faces the nearest edge at an end of its wire.
      const Axis along = patch.box.long_axis();
      const bool is_low = pin[along].low - top.box[along].low <= top.box[along].high - pin[along].high;
      const Side side = is_low ? low_side(along) : high_side(along);
      const Point at = Point::along(along, pin.edge(side), pin[other(along)].centre());
      text_ += fmt::format("C {},{},{},{},{},{},ALU{}\n", at.x.nm(), at.y.nm(), pin[other(along)].size().nm(),
                           net_name(connector.net), index++, side_names.at(static_cast<size_t>(side)),
                           alu_number(patch.layer));
    }
  }

  const FlatLayout& flat_;
  const Technology& tech_;
  BoxIndex wells_;
  std::vector<Box> taps_;  ///< Of the cell in hand.
  std::string text_;
};

}  // namespace

std::string write_alliance(const FlatLayout& flat, const Technology& tech) {
  return AllianceWriter(flat, tech).write();
}

}  // namespace cairo
