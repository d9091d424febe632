#include "masks/trace/list_devices.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "core/geometry/islands.hpp"
#include "core/technology/device_class.hpp"

namespace cairo {
namespace {

bool has_fingers(const FoundDevice& device) {
  return device.type->device_class->pieces == Pieces::widths_add;
}

/// Each piece of diffusion is shared among the fingers beside it, by their widths.
class JunctionSharer {
 public:
  JunctionSharer(const std::vector<FoundDevice>& devices, const std::vector<Shape>& junctions)
      : boxes_(index_of(junctions)), piece_of_(island_numbers(boxes_)) {
    for (const std::vector<Box>& boxes : split_into_islands(boxes_))
      pieces_.push_back({static_cast<double>(union_area(boxes)) / 1e6, union_perimeter(boxes).um()});
    for (size_t i = 0; i < junctions.size(); ++i) pieces_[piece_of_[i]].net = junctions[i].net;
    for (const FoundDevice& device : devices) {
      if (!has_fingers(device)) continue;
      for (const size_t piece : pieces_beside(device)) pieces_[piece].gates_um += device.width.um();
    }
  }

  void add_shares(const FoundDevice& finger, DrawnDevice& device) const {
    const NetId drain = device.nets[pin::drain];
    for (const size_t index : pieces_beside(finger)) {
      const Piece& piece = pieces_[index];
      const double to_drain = drain == device.nets[pin::source] ? 0.5 : piece.net == drain ? 1 : 0;
      for (const auto& [junction, part] :
           {std::pair{&device.drain, to_drain}, {&device.source, 1 - to_drain}}) {
        const double share = part * finger.width.um() / piece.gates_um;
        junction->area_um2 += share * piece.area_um2;
        junction->perimeter_um += share * piece.perimeter_um;
      }
    }
  }

 private:
  struct Piece {
    double area_um2 = 0;
    double perimeter_um = 0;
    NetId net;
    double gates_um = 0;
  };

  std::set<size_t> pieces_beside(const FoundDevice& finger) const {
    std::set<size_t> pieces;
    for (const Box& gate : finger.core) {
      boxes_.touching(gate, [&](size_t i) {
        if (boxes_[i].joins(gate)) pieces.insert(piece_of_[i]);
      });
    }
    return pieces;
  }

  BoxIndex boxes_;
  std::vector<size_t> piece_of_;
  std::vector<Piece> pieces_;
};

/// Of two terminals that may swap, the second is the one on the bulk's net, if either is.
ByTerminal<NetId> in_standard_order(const FoundDevice& device) {
  ByTerminal<NetId> nets = device.nets;
  if (const auto& pair = device.type->device_class->swappable) {
    const bool has_bulk = device.type->terminals.back().bulk != Bulk::none;
    const auto rank = [&](NetId net) { return std::pair(has_bulk && net == device.nets.back(), net); };
    if (rank(nets[pair->second]) < rank(nets[pair->first])) std::swap(nets[pair->first], nets[pair->second]);
  }
  return nets;
}

}  // namespace

std::vector<HousedDevice> list_devices(const std::vector<FoundDevice>& found,
                                       const std::vector<size_t>& homes,
                                       const std::vector<Shape>& junctions) {
  const JunctionSharer sharer(found, junctions);
  std::vector<HousedDevice> devices;
  std::map<std::tuple<size_t, const DeviceType*, std::vector<NetId>, Length, Length>, size_t> by_finger;
  std::map<char, int> counts;
  for (size_t i = 0; i < found.size(); ++i) {
    const FoundDevice& piece = found[i];
    const DeviceClass& kind = *piece.type->device_class;
    const ByTerminal<NetId> nets = in_standard_order(piece);
    size_t index = devices.size();
    if (has_fingers(piece))
      index =
          by_finger.try_emplace({homes[i], piece.type, nets, piece.width, piece.length}, index).first->second;
    if (index == devices.size()) {
      const std::string name = fmt::format("{}{}", kind.cdl_letter, ++counts[kind.cdl_letter]);
      devices.push_back({{.name = name,
                          .element = name,
                          .type = piece.type,
                          .nets = nets,
                          .length = piece.length,
                          .fingers = 0},
                         homes[i]});
    }
    DrawnDevice& device = devices[index].device;
    device.width += piece.width;
    device.fingers += piece.fingers;
    if (kind.value_of != nullptr) device.value = kind.value_of(*piece.type, piece.width, piece.length);
    if (!has_fingers(piece)) continue;
    device.gates.push_back(piece.box);
    sharer.add_shares(piece, device);
  }
  return devices;
}

}  // namespace cairo
