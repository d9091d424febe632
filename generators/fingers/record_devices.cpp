#include <algorithm>

#include "generators/fingers/finger_array.hpp"

namespace cairo {
namespace {

/// Dummies between the same two nets count as one device.
DrawnDevice& dummy_between(Cell& cell, const ArrayStyle& style, NetId a, NetId b, size_t first_dummy) {
  const std::vector<NetId> nets{std::min(a, b), style.bulk, std::max(a, b), style.bulk};
  const auto found =
      std::find_if(cell.devices.begin() + static_cast<ptrdiff_t>(first_dummy), cell.devices.end(),
                   [&](const DrawnDevice& device) { return device.nets == nets; });
  if (found != cell.devices.end()) return *found;
  const std::string name =
      fmt::format("{}_dummy{}", cell.devices[0].name, cell.devices.size() - first_dummy + 1);
  return cell.devices.emplace_back(
      DrawnDevice{.name = name, .type = &style.type, .nets = nets, .length = style.length, .fingers = 0});
}

/// A column is shared equally by the real fingers beside it; a dummy has only those that no real finger
/// touches.
double share_of_column(const FingerRow& row, size_t gate, bool on_right) {
  const bool at_end = on_right ? gate + 1 == row.gates.size() : gate == 0;
  if (at_end) return 1;
  const bool is_real = row.gates[gate] != FingerRow::dummy;
  const bool neighbour_is_real = row.gates[on_right ? gate + 1 : gate - 1] >= 0;
  if (is_real == neighbour_is_real) return 0.5;
  return is_real ? 1 : 0;
}

}  // namespace

void record_devices(Cell& cell, const Request& request, const ArrayStyle& style, const Frame& frame,
                    const std::vector<FingerRow>& rows) {
  for (const Element& element : request.elements) {
    cell.devices.push_back({.name = element.name,
                            .element = element.name,
                            .type = element.type,
                            .nets = element.nets,
                            .length = style.length,
                            .fingers = 0,
                            .parallel_chains = element.copies});
  }
  const Length head_width = frame.column_width - 2 * style.type.mos.poly_to_diffusion;
  const double column_area = frame.column_width.um() * frame.size.finger_width.um() +
                             head_width.um() * (frame.heads.size() - frame.size.finger_width).um();
  const double column_perimeter = 2 * (frame.column_width + frame.heads.size()).um();

  for (const FingerRow& row : rows) {
    const Interval y = frame.diffusion.y.shifted((&row - rows.data()) * frame.row_pitch);
    for (size_t gate = 0; gate < row.gates.size(); ++gate) {
      if (row.gates[gate] == FingerRow::gap) continue;
      DrawnDevice& device =
          row.gates[gate] == FingerRow::dummy
              ? dummy_between(cell, style, row.columns[gate], row.columns[gate + 1], request.elements.size())
              : cell.devices[static_cast<size_t>(row.gates[gate])];
      if (row.gates[gate] != FingerRow::dummy)
        device.gates.push_back({frame.gate(static_cast<int>(gate)), y});
      ++device.fingers;
      device.width += frame.size.finger_width;
      const bool drain_on_right = row.columns[gate + 1] == device.nets[pin::drain];
      for (const bool on_right : {false, true}) {
        Junction& junction = on_right == drain_on_right ? device.drain : device.source;
        junction.area_um2 += share_of_column(row, gate, on_right) * column_area;
        junction.perimeter_um += share_of_column(row, gate, on_right) * column_perimeter;
      }
    }
  }
}

}  // namespace cairo
