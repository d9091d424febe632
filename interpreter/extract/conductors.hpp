#pragma once

#include "core/geometry/box_index.hpp"
#include "interpreter/extract/capacitance_matrix.hpp"

namespace cairo {

/// The flat layout's wells, diffusion, poly, metal and plates, in sheets from the bottom up.
class Conductors {
 public:
  struct Piece {
    NetId net = no_net;
    Role role = Role::wiring;
    OccurrenceId occurrence;
    float load_af = 0;  ///< The capacitance that lies on it, if the layout has loads.
  };
  struct Sheet {
    LayerId layer = no_layer;
    int level =
        -1;  ///< Whose coefficients apply to what lies over it; -1 for a well, which counts as substrate.
    bool is_wiring = false;
    std::vector<Piece> pieces;
    BoxIndex boxes;
  };

  /// With `only`, the other nets are left out.
  Conductors(const FlatLayout& flat, const Technology& tech, const ByNet<bool>* only = nullptr);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  size_t sheet_of(LayerId layer) const { return static_cast<size_t>(sheet_of_[layer]); }

  /// Shares capacitance among the net's pieces in a box, by how much of it each covers.
  void add_load(LayerId layer, const Box& box, NetId net, float attofarads);
  bool has_loads() const { return has_loads_; }

 private:
  std::vector<Sheet> sheets_;
  ByLayer<int> sheet_of_;
  bool has_loads_ = false;
};

/// The capacitance of all wiring, by the technology's fit, which it must have. The conductors learn where it
/// lies.
void add_fitted_capacitances(Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                             NetId substrate, CapacitanceMatrix& matrix);
/// Without a fit: area, fringe and lateral capacitance from the layers' coefficients.
void add_capacitances(const Conductors& conductors, const Technology& tech, CapacitanceMatrix& matrix);
/// The capacitance between gates and the contacts beside them.
void add_contact_walls(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                       CapacitanceMatrix& matrix);
/// Each net's resistor network, and its terminals' places in it.
void add_resistances(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                     Parasitics& nets);

}  // namespace cairo
