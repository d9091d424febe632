#include "generators/fingers/finger_array.hpp"

#include <algorithm>

namespace cairo {

FingerArray::FingerArray(Request request, bool as_pair)
    : Generator(std::move(request)), style_(request_, as_pair) {
  describe_bulk(outline_, request_, style_);
}

bool FingerArray::carries_current(const Folding& folding, const Element& element, int share) const {
  return style_.carries_current(element, share * folding.fingers(), folding.finger_width);
}

void FingerArray::offer(const Folding& folding, int gates, int dummies) {
  const ArraySize size{gates + (style_.end_dummies ? 2 : 0), folding.rows * folding.split,
                       folding.finger_width, style_.end_dummies || dummies > 0};
  const Frame frame(style_, size);
  const Box& box = frame.box;
  for (const Patch& extent : frame.extents) expose(outline_.faces, box, extent.layer, extent.box);
  shapes_.emplace_back(folding, size);
  outline_.sizes.push_back({box.width(), box.height()});
  outline_.units.emplace_back(request_.elements.size(), folding.finger_width);
}

void FingerArray::require_a_shape(const FoldingLimits& limits) const {
  if (!shapes_.empty()) return;
  const Element& element = request_.elements[0];
  std::string wish;
  if (limits.fingers) wish += " with the finger count asked for";
  if (limits.rows) wish += fmt::format(" in {} row(s)", *limits.rows);
  if (element.amps > 0) wish += fmt::format(" that carries {:g} mA", element.amps * 1e3);
  fail(Code::no_shape, request_.where,
       "{} (W = {:g} um) has no folding{}: fingers must be {:g} to {:g} um wide and keep W within 0.5%",
       element.name, element.total_width().um(), wish, limits.narrowest.um(), limits.widest.um());
}

Cell FingerArray::draw(size_t shape) const {
  const auto& [folding, size] = shapes_[shape];
  std::vector<FingerRow> all_rows = rows(folding);
  for (FingerRow& fingers : all_rows) {
    if (!style_.end_dummies) continue;
    fingers.columns.insert(fingers.columns.begin(), style_.bulk);
    fingers.gates.insert(fingers.gates.begin(), FingerRow::dummy);
    fingers.add(FingerRow::dummy, style_.bulk);
  }
  const Frame frame(style_, size);
  Cell cell = request_.empty_cell();
  cell.choice =
      fmt::format("{} row(s) of {} gate(s), {:g} um wide", size.rows, size.gates, size.finger_width.um());
  draw_rows(cell, style_, frame, all_rows);
  record_devices(cell, request_, style_, frame, all_rows);
  if (style_.has_mirrored_nets()) {
    // A wire that ended over the pair would load one half only.
    Interval y{frame.lower_bar, frame.upper_bar};
    for (size_t i = 0; i < style_.straps.size(); ++i) {
      const NetId net = style_.straps[i];
      if (request_.net(net).mirror != no_net)
        y = y.hull(Interval::around(frame.strap_y[i], style_.crossed_width(net)));
    }
    y.high += (size.rows - 1) * frame.row_pitch;
    cell.keep_outs.push_back({{frame.straps_x, y}, KeepOut::Kind::no_vias});
  } else if (request_.elements.size() > 1) {
    cell.keep_outs.push_back(
        {{{frame.gate(0).low, frame.gate(size.gates - 1).high}, frame.array.y}, KeepOut::Kind::avoid});
  }
  cell.box = cell.box.hull(frame.box);
  return cell;
}

}  // namespace cairo
