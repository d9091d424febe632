#include "generators/dual_varactor/dual_varactor.hpp"

#include "core/layout/move.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"
#include "generators/dual_varactor/combs.hpp"

namespace cairo::dual_varactor {
namespace {

class CombPainter {
 public:
  CombPainter(const Technology& tech, const Combs& combs, const ByTerminal<NetId>& nets)
      : tech_(tech), combs_(combs), facts_(combs.facts), nets_(nets), bare_{combs.diffusion()} {}

  Cell draw() {
    for (const TerminalId gate : {lower_gate, upper_gate}) draw_comb(gate);
    for (const Box& box : bare_) cell_.add(Shape{tech_.diffusion, box, nets_[well], Role::tap});
    contact_well();
    cell_.add(Shape{tech_.well, combs_.diffusion().grown(facts_.well_enclosure), nets_[well]});
    cell_.add(Shape{facts_.deep_well, combs_.diffusion(), nets_[well]});
    cell_.add(Shape{facts_.marker, combs_.marker()});
    return std::move(cell_);
  }

 private:
  Interval line_in(const Interval& range) const {
    return Interval::around(round_down(range.centre(), tech_.grid), contact_line_width(tech_));
  }

  void add_gate(const Box& poly, NetId net) {
    cell_.add(Shape{tech_.poly, poly, net, Role::gate});
    cell_.add(Shape{tech_.diffusion, poly.common(combs_.diffusion()), no_net, Role::channel});
    subtract(bare_, poly);
  }

  /// An m2 strap that the router may use.
  Shape add_strap(const Interval& x, Length y, NetId net) {
    const LayerId m2 = tech_.metal(2);
    const Length width = standard_width(tech_, m2);
    const Shape strap{
        m2, {x.at_least(tech_.least_length(m2, width), tech_.grid), Interval::around(y, width)}, net};
    cell_.add(strap);
    cell_.connectors.push_back({net, {{m2, strap.box}}});
    return strap;
  }

  /// Each finger is contacted all along, over its channel, which gives the model its low gate resistance.
  void draw_comb(TerminalId gate) {
    const NetId net = nets_[gate];
    const Box bar = combs_.bar(gate);
    const Shape metal{tech_.metal(1), {bar.x, line_in(bar.y)}, net};
    add_gate(bar, net);
    add_contact_line(cell_, tech_, tech_.poly, bar, Axis::x, net);
    cell_.add(metal);
    add_stitches(cell_, tech_, metal, add_strap(bar.x, metal.box.y.centre(), net));
    for (int i = 0; i < 2 * combs_.pairs; ++i) {
      if (Combs::owner(i) != gate) continue;
      const Box finger = combs_.finger(i);
      add_gate(finger, net);
      add_contact_line(cell_, tech_, tech_.poly, finger, Axis::y, net);
      cell_.add(Shape{metal.layer, {line_in(finger.x), finger.y.hull(metal.box.y)}, net});
    }
    add_ties(gate == upper_gate ? Side::north : Side::south);
  }

  void add_ties(Side side) {
    const Interval x = combs_.inside().x;
    const int outwards = is_high(side) ? 1 : -1;
    const Length edge = combs_.diffusion().edge(side);
    const Interval y = Interval::between(edge, edge + outwards * facts_.tie_length);
    const int64_t count = 1 + steps_in(x.size() - facts_.bar_width, facts_.tie_pitch);
    for (int64_t i = 0; i < count; ++i) {
      const Length centre = tech_.snap(x.centre() + (2 * i + 1 - count) * facts_.tie_pitch / 2);
      const Box tie{Interval::around(centre, facts_.tie_width), y};
      cell_.add(Shape{tech_.diffusion, tie, no_net, Role::channel});
      cell_.add(
          Shape{facts_.tie_implant,
                tie.grown(facts_.tie_implant_reach, 0).shifted({0, outwards * facts_.tie_implant_reach})});
    }
  }

  void contact_well() {
    const Cut& cut = tech_.cut(tech_.cut_above(tech_.diffusion));
    const Length left = combs_.diffusion().x.low;
    const Length middle = round_down(combs_.inside().y.centre(), tech_.grid);
    // The model's well resistance is that of three contacts.
    const Box base{{left, left + cut.size + 2 * cut.below.side},
                   Interval::around(middle, tech_.even(3 * cut.size + 2 * cut.space + 2 * cut.below.end))};
    add_contact_line(cell_, tech_, tech_.diffusion, base, Axis::y, nets_[well]);
    const Shape line{tech_.metal(1), {line_in(base.x), base.y}, nets_[well]};
    cell_.add(line);
    const Length right = line.box.x.high + crossing_overhang(tech_, tech_.metal(2), line.layer);
    add_crossing(cell_, tech_, line, add_strap({right - 2 * routing_pitch(tech_), right}, middle, line.net));
  }

  const Technology& tech_;
  const Combs& combs_;
  const Facts& facts_;
  const ByTerminal<NetId>& nets_;
  std::vector<Box> bare_;  ///< The diffusion that no gate covers.
  Cell cell_;
};

class DualVaractor : public Generator {
 public:
  explicit DualVaractor(Request request) : Generator(std::move(request)), cell_(request_.empty_cell()) {
    constexpr int most_copies = 200;
    const Element& element = request_.elements[0];
    if (element.copies > most_copies)
      fail(Code::limit_exceeded, element.where, "{} may have at most {} copies", element.name, most_copies);
    const Combs combs{facts_of(*element.type), tech().snap(element.width / element.fingers),
                      tech().snap(element.length), element.fingers};
    add_copies(CombPainter(tech(), combs, element.nets).draw(), element.copies);

    const NetId ground = element.nets[substrate];
    CoverPainter covers(tech(), tech().tap_style(false), cell_);
    add_tap_strip(cell_, tech(), covers, tech().tap_style(false), cell_.box.x,
                  combs.diffusion().y.low - combs.facts.tap_space, ground, request_.net(ground).amps);
    covers.finish(ground);

    cell_.choice = fmt::format("{} pair(s) of fingers", combs.pairs);
    cell_.devices.push_back({.name = element.name,
                             .element = element.name,
                             .type = element.type,
                             .nets = element.nets,
                             .width = combs.pairs * combs.width,
                             .length = combs.length,
                             .fingers = combs.pairs,
                             .copies = element.copies});
    cell_.box = evened(tech(), cell_.box);
    expose(outline_.faces, cell_, tech());
    outline_.sizes.push_back({cell_.box.width(), cell_.box.height()});
  }

  Cell draw(size_t /*shape*/) const override { return cell_; }

 private:
  void add_copies(Cell unit, int count) {
    Faces faces;
    unit.box = evened(tech(), unit.box);
    expose(faces, unit, tech());
    const Length pitch = unit.box.width() + gap_between(tech(), faces[Side::east], faces[Side::west]);
    for (int i = 0; i < count; ++i, move_to(unit, {unit.box.x.low + pitch, unit.box.y.low})) {
      for (const Shape& shape : unit.shapes) cell_.add(shape);
      cell_.vias.insert(cell_.vias.end(), unit.vias.begin(), unit.vias.end());
      cell_.connectors.insert(cell_.connectors.end(), unit.connectors.begin(), unit.connectors.end());
    }
  }

  Cell cell_;
};

}  // namespace
}  // namespace cairo::dual_varactor

namespace cairo {

GeneratorKind dual_varactor_kind() {
  return {dual_varactor_class().generator,
          DeviceKind::other,
          1,
          1,
          {},
          make_generator<dual_varactor::DualVaractor>};
}

}  // namespace cairo
