#pragma once

#include "interpreter/floorplan/assembly.hpp"
#include "interpreter/route/free_room.hpp"

namespace cairo {

/// Room for a strip of metal that ends blind, in the top cell's coordinates.
struct Tab {
  LayerId layer = no_layer;
  Box root;  ///< The part that lies in the metal that it grows from.
  Side side = Side::east;
  Length longest;

  Box box(Length length) const {
    Box grown = root;
    grown.edge(side) += is_high(side) ? length : -length;
    return grown;
  }
};

/// Finds places where a net may grow a tab that disturbs nothing else.
class TabRooms {
 public:
  /// The arguments must outlive it.
  TabRooms(const Assembly& assembly, const FlatLayout& flat, const Technology& tech);

  /// Reserves the room that comes nearest to `wanted`, on a net of `owner`.
  std::optional<Tab> take(const Occurrence& owner, NetId net, Length wanted);

 private:
  std::vector<Tab> starts_on(const Occurrence& owner, NetId net) const;
  bool fits(const Tab& tab, Length length, const Occurrence& owner, NetId net) const;

  const ByCell<Cell>& cells_;
  const Technology& tech_;
  FreeRoom room_;
  std::vector<Shape> shunned_;  ///< A net may come near those that are its own.
  BoxIndex shunned_index_;
};

}  // namespace cairo
