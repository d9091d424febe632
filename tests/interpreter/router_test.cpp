// The router alone, on problems small enough to check by eye. Coordinates are in micrometres.
#include "core/geometry/box_index.hpp"
#include "core/geometry/components.hpp"
#include "core/technology/wire_sizes.hpp"
#include "interpreter/route/problem.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Box box_um(double left, double bottom, double right, double top) {
  return {{Length::from_um(left), Length::from_um(right)}, {Length::from_um(bottom), Length::from_um(top)}};
}

struct Board {
  explicit Board(const std::string& process = "sky130") : tech(technology(process)) {
    problem.content = box_um(0, 0, 40, 40);
    problem.channel = largest_length;
    problem.blocks = {box_um(0, 0, 0, 0)};
  }

  /// A net with a strap of 2 by 0.6 um on m2 round each point.
  NetId add_net(const std::vector<std::pair<double, double>>& straps) {
    const NetId net = problem.nets.add({});
    NetGoal& goal = problem.nets.back();
    for (int metal = 2; metal <= tech.top_routing_metal; ++metal)
      goal.widths.push_back(standard_width(tech, tech.metal(metal)));
    goal.least_widths = goal.widths;
    for (const auto& [x, y] : straps) {
      const Patch strap{tech.metal(2), box_um(x - 1, y - 0.3, x + 1, y + 0.3)};
      goal.terminals.push_back({strap});
      problem.metal.push_back({strap.layer, strap.box, net});
    }
    return net;
  }

  void add_wall(const Box& box) {
    for (int metal = 2; metal <= tech.top_routing_metal; ++metal)
      problem.metal.push_back({tech.metal(metal), box});
    problem.blocks.push_back(box);
  }

  /// Routes, and checks that each net is one piece that keeps its distance from all other metal.
  Routing route() const {
    Routing routing = route_nets(problem, tech);
    REQUIRE(routing.failures.empty());
    std::vector<Shape> metal = problem.metal;
    std::vector<Via> vias;
    for (const NetRoute& route : routing.routes) {
      for (const Wire& wire : route.wires) metal.push_back({wire.layer, wire.box(), wire.net});
      vias.insert(vias.end(), route.vias.begin(), route.vias.end());
    }
    Links links;
    for (size_t i = 0; i < metal.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        const Shape& a = metal[i];
        const Shape& b = metal[j];
        if (a.layer == b.layer && a.net != b.net) CHECK(!a.box.closer_than(tech[a.layer].space, b.box));
        const auto joins = [&](const Via& via) {
          const Cut& cut = tech.cut(via.cut);
          return std::minmax(a.layer, b.layer) == std::minmax(cut.lower, cut.upper) &&
                 a.box.overlaps(via.field) && b.box.overlaps(via.field);
        };
        if (a.layer == b.layer ? a.box.touches(b.box) : std::ranges::any_of(vias, joins))
          links.emplace_back(i, j);
      }
    }
    const std::vector<size_t> piece = connected_components(metal.size(), links);
    std::map<NetId, size_t> piece_of;
    for (size_t i = 0; i < metal.size(); ++i) {
      if (metal[i].net != no_net)
        CHECK(piece_of.try_emplace(metal[i].net, piece[i]).first->second == piece[i]);
    }
    return routing;
  }

  const Technology& tech;
  RoutingProblem problem;
};

double length_um(const NetRoute& route) {
  double total = 0;
  for (const Wire& wire : route.wires) total += wire.box()[wire.axis()].size().um();
  return total;
}

bool crosses(const NetRoute& route, const Box& box) {
  return std::ranges::any_of(route.wires, [&](const Wire& wire) { return wire.box().overlaps(box); });
}

}  // namespace

TEST_CASE("router: two straps in line get one straight wire and no via") {
  Board board;
  const NetId net = board.add_net({{5, 20}, {35, 20}});
  const NetRoute route = board.route().routes[net];
  CHECK(route.wires.size() == 1);
  CHECK(route.vias.empty());
  CHECK(length_um(route) == doctest::Approx(28).epsilon(0.04));
}

TEST_CASE("router: straps at two heights get the Manhattan distance and two vias") {
  Board board;
  const NetId net = board.add_net({{5, 5}, {35, 30}});
  const NetRoute route = board.route().routes[net];
  CHECK(route.vias.size() == 2);
  CHECK(length_um(route) == doctest::Approx(28 + 25).epsilon(0.04));
}

TEST_CASE("router: a third terminal joins the wire between the other two") {
  Board board;
  const NetId net = board.add_net({{5, 5}, {35, 5}, {20, 35}});
  CHECK(length_um(board.route().routes[net]) == doctest::Approx(28 + 30).epsilon(0.04));
}

TEST_CASE("router: a wire takes the shorter way round a wall") {
  Board board;
  const NetId net = board.add_net({{5, 20}, {35, 20}});
  board.add_wall(box_um(18, 2, 22, 25));
  const NetRoute route = board.route().routes[net];
  CHECK(crosses(route, box_um(18, 25, 22, 27)));
  CHECK(length_um(route) < 28 + 2 * 7);
}

TEST_CASE("router: a terminal that is walled in is reported, unless its net is best effort") {
  Board board;
  const NetId net = board.add_net({{5, 20}, {35, 20}});
  board.add_wall(box_um(18, -10, 22, 50));
  const Routing routing = route_nets(board.problem, board.tech);
  REQUIRE(!routing.failures.empty());
  CHECK(routing.failures.back().net == net);
  CHECK(routing.failures.back().where == box_um(34, 19.7, 36, 20.3));

  board.problem.nets[net].best_effort = true;
  const Routing partial = route_nets(board.problem, board.tech);
  CHECK(partial.failures.empty());
  CHECK(partial.routes[net].unreached == std::vector<size_t>{1});
}

TEST_CASE("router: nets that want one gap negotiate, and too many for it are reported there") {
  const auto through_a_gap = [](int nets) {
    Board board;
    for (int i = 0; i < nets; ++i) board.add_net({{5, 3 + 3 * i}, {35, 3 + 3 * i}});
    board.add_wall(box_um(18, -10, 22, 19));
    board.add_wall(box_um(18, 21.2, 22, 50));
    return board;
  };
  through_a_gap(3).route();
  const Board crowded = through_a_gap(12);
  const Routing routing = route_nets(crowded.problem, crowded.tech);
  CHECK(std::ranges::any_of(routing.failures, [](const RoutingFailure& failure) {
    return failure.where.touches(box_um(18, 19, 22, 21.2)) && failure.crowded == Axis::y;
  }));
}

TEST_CASE("router: a strict keep-out is never crossed, and a soft one only to save a long way round") {
  const auto is_crossed = [](KeepOut::Kind kind, double half_height) {
    Board board;
    const NetId net = board.add_net({{5, 20}, {35, 20}});
    const Box box = box_um(16, 20 - half_height, 24, 20 + half_height);
    board.problem.keep_outs = {{box, kind}};
    return crosses(board.route().routes[net], box.grown(-200));
  };
  CHECK(!is_crossed(KeepOut::Kind::strict, 15));
  CHECK(is_crossed(KeepOut::Kind::avoid, 15));
  CHECK(!is_crossed(KeepOut::Kind::avoid, 1));
}

TEST_CASE("router: a symmetric pair is mirrored exactly, round an obstacle that only one side has") {
  Board board;
  const NetId left = board.add_net({{8, 5}, {8, 35}});
  const NetId right = board.add_net({{32, 5}, {32, 35}});
  board.problem.axis = Length::from_um(20);
  board.problem.nets[left].mirror = right;
  board.problem.nets[right].mirror = left;
  board.add_wall(box_um(28, 18, 36, 22));
  const Routing routing = board.route();
  CHECK(routing.not_mirrored.empty());
  CHECK(!crosses(routing.routes[left], box_um(4, 18, 12, 22)));
  REQUIRE(routing.routes[left].wires.size() == routing.routes[right].wires.size());
  for (const Wire& wire : routing.routes[left].wires) {
    CHECK(std::ranges::any_of(routing.routes[right].wires, [&](const Wire& image) {
      return image.layer == wire.layer && image.box() == reflected(wire.box(), *board.problem.axis);
    }));
  }
}

TEST_CASE("router: a pin runs out to its side, at its place and on its layer") {
  Board board;
  const NetId net = board.add_net({{20, 20}});
  board.problem.nets[net].pins = {{Side::north, board.tech.metal(3), Length::from_um(30)}};
  const Routing routing = board.route();
  CHECK(std::ranges::count_if(routing.routes[net].wires, [&](const Wire& wire) {
          return wire.layer == board.tech.metal(3) && wire.from.x == Length::from_um(30) &&
                 wire.box().y.high == routing.boundary.y.high;
        }) == 1);
}

TEST_CASE("router: random nets are joined and spaced on every technology, the same way each time") {
  for (const std::string& tech : technology_names()) {
    for (int seed = 0; seed < case_count(10); ++seed) {
      INFO(tech, " seed ", seed);
      Random random(static_cast<unsigned>(seed));
      std::vector<std::pair<double, double>> places;
      places.reserve(64);
      for (int row = 0; row < 8; ++row) {
        for (int column = 0; column < 8; ++column) places.emplace_back(2.5 + 5 * column, 2.5 + 5 * row);
      }
      Board board(tech);
      for (int net = 0; net < 8; ++net) {
        std::vector<std::pair<double, double>> straps;
        for (int left = random.between(2, 4); left > 0; --left)
          std::erase(places, straps.emplace_back(random.pick(places)));
        board.add_net(straps);
      }
      const Routing first = board.route();
      const Routing second = route_nets(board.problem, board.tech);
      for (const NetId net : first.routes.ids())
        CHECK(length_um(first.routes[net]) == length_um(second.routes[net]));
    }
  }
}
