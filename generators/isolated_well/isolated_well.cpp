#include "generators/isolated_well/isolated_well.hpp"

#include "core/geometry/box_index.hpp"
#include "generators/guard_ring/guard_ring.hpp"

namespace cairo {
namespace {

constexpr NetId ground_port(0);
constexpr NetId supply_port(1);

}  // namespace

IsolatedWell::IsolatedWell(const Technology& tech, bool has_supply, bool is_thick, const Face& content,
                           Length narrowest_content)
    : tech_(&tech), has_supply_(has_supply), is_thick_(is_thick) {
  const Isolation& rules = tech.isolation;
  if (!has_supply) {
    // An extractor must see a gap between this piece and the wells that it derives round its neighbours.
    gap_ = tech.even(tech[tech.well].width / 4);
    face_.keep_clear(tech[tech.well].space);
    return;
  }
  const GuardRing taps(tech, true, 0, {}, false);
  Face inner;
  inner.merge(taps.face(), rules.ring_width / 2 - taps.reach());
  inner.expose(tech.well, 0);
  if (is_thick) inner.expose(rules.thick_oxide, 0);
  gap_ = max(gap_between(tech, inner, content), tech.even(rules.ring_space));
  // Round a small device, the ring's two sides must still keep their distance from each other.
  gap_ = max(gap_, tech.even(max(0, gap_between(tech, inner, inner) - narrowest_content) / 2));

  const Length under_oxide =
      is_thick && rules.thick_oxide_margin ? rules.deep_well_reach + *rules.thick_oxide_margin : 0;
  wall_ = max(rules.ring_width, rules.deep_well_reach, under_oxide);
  face_.merge(inner, wall_ - rules.ring_width);
  face_.expose(rules.deep_well, wall_ - rules.deep_well_reach);
  if (under_oxide > 0) face_.expose(rules.thick_oxide, 0);
}

void IsolatedWell::draw_wall(Cell& cell, const Box& hole) const {
  const Isolation& rules = tech_->isolation;
  const Box deep_well = hole.grown(rules.deep_well_reach);
  cell.add(Shape{rules.deep_well, deep_well, supply_port});
  if (is_thick_ && rules.thick_oxide_margin)
    cell.add(Shape{rules.thick_oxide, deep_well.grown(*rules.thick_oxide_margin)});
  for (const Side side : all_sides) {
    Box bar = hole.grown(rules.ring_width);
    bar.edge(opposite(side)) = hole.edge(side);
    cell.add(Shape{tech_->well, bar, supply_port});
    if (is_thick_ && !rules.thick_oxide_margin) cell.add(Shape{rules.thick_oxide, bar});
  }
  add_ring_of_taps(cell, *tech_, tech_->tap_style(true), hole.grown(rules.ring_width / 2), supply_port, 0);
}

Cell IsolatedWell::draw(const Box& content, const std::vector<Box>& n_wells,
                        std::vector<std::string> nets) const {
  const Isolation& rules = tech_->isolation;
  Cell cell{.choice = has_supply_ ? "deep well" : "substrate cut", .nets = std::move(nets)};
  cell.port_count = cell.nets.size();
  const Box hole = content.grown(gap_);
  std::vector<Box> p_well{hole};
  for (const Box& n_well : n_wells) subtract(p_well, n_well);
  for (const Box& piece : p_well) cell.add(Shape{rules.p_well, piece, has_supply_ ? ground_port : no_net});
  has_supply_ ? draw_wall(cell, hole) : cell.add(Shape{rules.substrate_cut, hole});
  cell.box = content.grown(margin());
  return cell;
}

}  // namespace cairo
