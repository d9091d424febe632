#include "core/technology/layer.hpp"

namespace cairo {

Length Layer::clearance(Length thickness) const {
  constexpr Length merged_thickness = 1000;
  Length result = max(space, field_space);
  for (const WideRule& rule : wide) {
    if (max(thickness, merged_thickness) > rule.width) result = max(result, rule.space);
  }
  return result;
}

CutArray::CutArray(const Cut& cut, const Box& field, Length grid) {
  const auto fit = [&](Length space) {
    pitch = {cut.size + space, cut.length + space};
    columns = std::max<int64_t>(0, steps_in(field.width() + space, pitch.x));
    rows = std::max<int64_t>(0, steps_in(field.height() + space, pitch.y));
  };
  fit(cut.space);
  if (columns >= 3 && rows >= 3) fit(cut.array_space);
  const Length x = field.x.low + round_down((field.width() - (columns - 1) * pitch.x - cut.size) / 2, grid);
  const Length y = field.y.low + round_down((field.height() - (rows - 1) * pitch.y - cut.length) / 2, grid);
  first = {{x, x + cut.size}, {y, y + cut.length}};
}

}  // namespace cairo
