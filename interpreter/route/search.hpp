#pragma once

#include <memory>

#include "interpreter/route/grid.hpp"

namespace cairo {

/// One branch to find: from a net's connected metal to a terminal, a pin or the axis.
struct Query {
  NetId net = no_net;
  NetId image = no_net;  ///< If set, the branch keeps left of the axis and must be free when reflected.
  const WireClass* wire_class = nullptr;
  const Patches* tree = nullptr;
  const Patches* terminal = nullptr;
  const PinGoal* pin = nullptr;
  float congestion_cost = 0;
};

/// A* over the grid. Costs are in nanometres of plain wire.
class Search {
 public:
  Search(const RoutingProblem& problem, const Grid& grid);

  /// Adds the branch's wires and vias to `route`. Returns false if nothing leads there.
  bool find(const Query& query, NetRoute& route);

  float via_cost() const { return via_cost_; }

 private:
  /// It has no initial values, so that memory is touched only for the few sites that a search reaches.
  struct Visit {
    const Patch* landing;  ///< The net's own metal here.
    float cost;
    int32_t from;
    int32_t entry;    ///< The site on another layer from which the path came onto this one.
    bool has_jogged;  ///< On this layer. One jog is a correction; more would be a staircase.
    bool is_goal;
    bool is_done;
  };
  struct Open {
    float estimate;
    uint32_t site;
    bool operator>(const Open& other) const {
      return estimate != other.estimate ? estimate > other.estimate : site > other.site;
    }
  };

  Visit& visit(size_t site);
  void begin(const Query& query);
  void set_pin_goals();
  float remaining(const Site& site) const;
  void reach(const Site& site, float cost, int32_t from, int32_t entry, bool has_jogged = false);
  void expand(size_t id);
  bool is_on_boundary(const Site& site) const;
  bool is_open(const Site& site);
  float occupancy_cost(const std::vector<WireClass::Occupancy>& occupancies, const Site& site,
                       int reflected_column) const;
  float step_cost(const Site& lower) const;
  float jog_cost(const Site& from, const Site& to) const;
  float via_cost(const Site& lower);
  bool is_a_short_hop(const Site& from, const Site& to) const;
  bool may_turn_back(const Visit& state, const Site& to) const;

  /// The field of a via at a site, cut down to the net's own metal there. Empty if no cut fits that way.
  std::optional<Box> landed_field(const Site& site, int lower_level, const Box& field);
  Box full_field(const Site& lower) const;
  void trace(size_t goal, NetRoute& route);
  void add_wires(const std::vector<Site>& path, const std::vector<Interval>& needs, NetRoute& route) const;

  const RoutingProblem& problem_;
  const Grid& grid_;
  float via_cost_;
  float heuristic_weight_;
  std::unique_ptr<Visit[]> visits_;
  std::vector<uint32_t> last_query_;  ///< By site. The visit of an earlier one is stale.
  std::vector<Open> open_;
  uint32_t count_ = 0;

  Query query_;
  const WireClass* wire_class_ = nullptr;
  std::vector<Box> goals_;
  int last_column_ = 0;  ///< That a wire may run along, apart from the axis.
  int axis_column_ = -1;
};

}  // namespace cairo
