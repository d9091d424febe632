#pragma once

#include "core/geometry/box_index.hpp"
#include "masks/verify/verify.hpp"

namespace cairo {

/// Boxes of one layer or derived region, with where each came from.
struct Plane {
  struct Source {
    NetId net = no_net;
    uint32_t origin = 0;  ///< Indexes the set's template lines; a later one is more specific.
    bool is_fixed = false;
    bool is_a_terminal = false;  ///< A junction or a resistor's head, which may look like a tap.
  };
  std::string name;
  BoxIndex boxes;
  std::vector<Source> sources;

  size_t size() const { return sources.size(); }
};

/// The flat masks, and the violations found in them so far.
class MaskSet {
 public:
  MaskSet(const FlatLayout& layout, const Technology& technology);

  const Plane& layer(LayerId id) const { return planes_[id.index()]; }
  const Plane& region(size_t index) const { return planes_[index]; }
  Plane derive(const Region& region) const;

  void report(const char* kind, std::string message, const Box& box, uint32_t origin);
  const std::string& net_name(NetId net) const;

  const FlatLayout& flat;
  const Technology& tech;
  std::vector<Violation> violations;

 private:
  std::vector<Plane> planes_;
  std::vector<const Location*> origins_;  ///< The occurrences, then the wires.
};

/// The kind of cut that a box on a cut layer is, judged by its size and by what it stands on.
const Cut* kind_of_cut(const MaskSet& masks, LayerId layer, const Box& box);
/// Likewise for a box of any size.
const Cut* nearest_kind_of_cut(const MaskSet& masks, LayerId layer, const Box& box);

/// The rules of each layer alone: grid, width, spacing and area.
void check_layers(MaskSet& masks);
/// The technology's rules between regions.
void check_rules(MaskSet& masks);

}  // namespace cairo
