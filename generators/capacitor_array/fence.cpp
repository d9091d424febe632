#include "core/geometry/box_index.hpp"
#include "generators/capacitor_array/frame.hpp"

namespace cairo {

void draw_fence(const ArrayFrame& frame, Cell& cell) {
  const Technology& tech = frame.tech;
  if (frame.has_shared_top() || frame.ring == 0 || !frame.rules.may_be_covered) return;
  constexpr Length lap = 1500;  // Over a plate's rim: about twice the height above it.
  const Length space = tech[frame.top].clearance(largest_length);

  // What the cells have on this layer. The first is a dummy, whose contacts lie by its right rim.
  std::vector<Box> signals;
  Box dummy = Box::none();
  for (const Shape& shape : cell.shapes) {
    if (shape.layer != frame.top) continue;
    if (shape.net != frame.shield) signals.push_back(shape.box.grown(space));
    if (shape.box.x.low < frame.plate.x && shape.box.y.contains(0)) dummy = dummy.hull(shape.box);
  }
  const BoxIndex keep_clear(std::move(signals));

  const Length last_row = frame.origin(frame.rows - 1, 0).y;
  Box bar{{min(frame.plate.x - lap, dummy.x.low), frame.pitch.x}, {dummy.y.low, last_row + dummy.y.high}};
  for (int column = 0; column + 1 < frame.columns; ++column) {
    const Length left = frame.origin(0, column).x;
    keep_clear.touching({bar.x.shifted(left), bar.y}, [&](size_t i) {
      const Interval x = keep_clear[i].x.shifted(-left);
      if (x.centre() < frame.plate.x / 2) bar.x.low = max(bar.x.low, x.high);
      if (x.centre() >= frame.plate.x / 2) bar.x.high = min(bar.x.high, x.low);
    });
  }
  const Length open_half = max(tech.even(frame.plate.y) / 2 - lap, dummy.y.high + space);
  const Interval band{open_half, frame.pitch.y - open_half};
  // Plates of a few micrometres leave no room.
  if (bar.x.low > dummy.x.low || bar.x.high < dummy.x.low + frame.top_width || band.size() < frame.top_width)
    return;

  for (int column = 0; column + 1 < frame.columns; ++column) {
    const Interval x = bar.x.shifted(frame.origin(0, column).x);
    cell.add(Shape{frame.top, {x, bar.y}, frame.shield});
    for (int row = 0; column > 0 && row + 1 < frame.rows; ++row) {
      for (const Interval& strip : frame.strips_of(band.shifted(frame.origin(row, 0).y), frame.top)) {
        const Box piece{{x.high - frame.pitch.x, x.low}, strip};
        if (!keep_clear.overlaps(piece)) cell.add(Shape{frame.top, piece, frame.shield});
      }
    }
  }
}

}  // namespace cairo
