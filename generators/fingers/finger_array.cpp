#include "generators/fingers/finger_array.hpp"

#include <algorithm>

namespace cairo {
namespace {

/// From this ratio of width to length, a finger's own resistance slows it about as much as its channel does.
constexpr int most_squares_from_one_end = 50;

std::unique_ptr<ArrayStyle> two_ended_style(const Request& request, const ArrayStyle& plain) {
  const std::optional<bool> wanted = request.options.find<bool>("both_ends");
  const bool is_pair = plain.has_two_bars();
  const bool is_possible = is_pair ? plain.lower_gate == plain.upper_gate : !plain.clears_gates;
  if (wanted.value_or(false) && !is_possible) {
    fail_with_hint(Code::bad_value, request.where,
                   is_pair ? "'both_ends' needs one gate net, as each gate of a pair has one side"
                           : "'both_ends' needs the side that 'clear_gates' gives to the straps",
                   "shorten the fingers with 'max_finger'");
  }
  // Sources that run straight into the tap carry more current.
  const bool is_useful = request.options.word("bulk") != "source" && request.elements[0].amps <= 0;
  if (!is_possible || !wanted.value_or(is_useful)) return nullptr;
  return std::make_unique<ArrayStyle>(request, is_pair, true);
}

}  // namespace

FingerArray::FingerArray(Request request, bool as_pair)
    : Generator(std::move(request)),
      style_(request_, as_pair),
      two_ended_style_(two_ended_style(request_, style_)) {
  describe_bulk(outline_, request_, style_);
}

const ArrayStyle& FingerArray::style_for(const Folding& folding, bool has_inner_dummies) const {
  const bool is_due =
      request_.options.flag("both_ends") || folding.finger_width > most_squares_from_one_end * style_.length;
  return two_ended_style_ && is_due && !has_inner_dummies ? *two_ended_style_ : style_;
}

bool FingerArray::carries_current(const Folding& folding, const Element& element, int share) const {
  return style_for(folding).carries_current(element, share * folding.fingers(), folding.finger_width);
}

void FingerArray::offer(const Folding& folding, int gates, int dummies) {
  if (dummies > 0 && request_.options.flag("both_ends")) return;
  const ArrayStyle& style = style_for(folding, dummies > 0);
  const ArraySize size{gates + (style_.end_dummies ? 2 : 0), folding.rows * folding.split,
                       folding.finger_width, style_.end_dummies || dummies > 0};
  const Frame frame(style, size);
  const Box& box = frame.box;
  for (const Patch& extent : frame.extents) expose(outline_.faces, box, extent.layer, extent.box);
  shapes_.push_back({folding, size, &style});
  outline_.sizes.push_back({box.width(), box.height()});
  outline_.units.emplace_back(request_.elements.size(), folding.finger_width);
}

void FingerArray::require_a_shape(const FoldingLimits& limits) const {
  if (!shapes_.empty()) return;
  const Element& element = request_.elements[0];
  std::string wish;
  if (limits.fingers) wish += " with the finger count asked for";
  if (limits.rows) wish += fmt::format(" in {} row(s)", *limits.rows);
  if (request_.options.flag("both_ends")) wish += " with its gates contacted at both ends";
  if (element.amps > 0) wish += fmt::format(" that carries {:g} mA", element.amps * 1e3);
  fail(Code::no_shape, request_.where,
       "{} (W = {:g} um) has no folding{}: fingers must be {:g} to {:g} um wide and keep W within 0.5%",
       element.name, element.total_width().um(), wish, limits.narrowest.um(), limits.widest.um());
}

Cell FingerArray::draw(size_t shape) const {
  const auto& [folding, size, chosen] = shapes_[shape];
  const ArrayStyle& style = *chosen;
  std::vector<FingerRow> all_rows = rows(folding);
  for (FingerRow& fingers : all_rows) {
    if (!style.end_dummies) continue;
    fingers.columns.insert(fingers.columns.begin(), style.bulk);
    fingers.gates.insert(fingers.gates.begin(), FingerRow::dummy);
    fingers.add(FingerRow::dummy, style.bulk);
  }
  const Frame frame(style, size);
  Cell cell = request_.empty_cell();
  cell.choice =
      fmt::format("{} row(s) of {} gate(s), {:g} um wide", size.rows, size.gates, size.finger_width.um());
  draw_rows(cell, style, frame, all_rows);
  record_devices(cell, request_, style, frame, all_rows);
  if (style.has_mirrored_nets()) {
    // A wire that ended over the pair would load one half only.
    Interval y{frame.lower_bar, frame.upper_bar};
    for (size_t i = 0; i < style.straps.size(); ++i) {
      const NetId net = style.straps[i];
      if (request_.net(net).mirror != no_net)
        y = y.hull(Interval::around(frame.strap_y[i], style.crossed_width(net)));
    }
    y.high += (size.rows - 1) * frame.row_pitch;
    cell.keep_outs.push_back({{frame.straps_x, y}, KeepOut::Kind::no_vias});
  } else if (request_.elements.size() > 1 || style.clears_gates) {
    cell.keep_outs.push_back(
        {{{frame.gate(0).low, frame.gate(size.gates - 1).high}, frame.array.y}, KeepOut::Kind::avoid});
  }
  cell.box = cell.box.hull(frame.box);
  return cell;
}

}  // namespace cairo
