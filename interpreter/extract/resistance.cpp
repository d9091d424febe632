// Every box is a resistor along its length, tapped wherever a via or another box meets it.
#include <algorithm>

#include "core/layout/pins.hpp"
#include "interpreter/extract/conductors.hpp"
#include "interpreter/extract/network.hpp"

namespace cairo {
namespace {

using Node = Network::Node;
constexpr Node no_node = ~Node{0};

class ResistanceFinder {
 public:
  ResistanceFinder(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                   Parasitics& nets)
      : conductors_(conductors),
        sheets_(conductors.sheets()),
        flat_(flat),
        tech_(tech),
        nets_(nets),
        roots_(nets.size(), no_node) {
    size_t count = 0;
    for (const Conductors::Sheet& sheet : sheets_) {
      first_piece_.push_back(count);
      count += sheet.pieces.size();
    }
    terminal_of_.assign(count, no_node);
    is_shunted_.resize(count);
    network_.reserve(2 * count);
    taps_.reserve(4 * count);
  }

  void run() {
    add_terminals();
    add_pins();
    add_joints();
    for (const Occurrence& occurrence : flat_.occurrences) {
      for (const Via& via : occurrence.cell->vias)
        add_via({via.cut, occurrence.transform(via.field), occurrence.flat(via.net)});
    }
    chain_taps();
    network_.reduce();
    report();
  }

 private:
  /// A node at some distance along a box.
  struct Tap {
    uint32_t sheet;
    uint32_t piece;
    Length at;
    Node node;
  };

  Node add_node(NetId net) {
    net_of_.push_back(net);
    return network_.add_node();
  }

  void add_terminals() {
    for (size_t s = 1; s < sheets_.size(); ++s) {
      for (size_t i = 0; i < sheets_[s].pieces.size(); ++i) {
        const Conductors::Piece& piece = sheets_[s].pieces[i];
        if (piece.net == no_net || piece.role == Role::wiring) continue;
        // Pieces come in order of occurrence, so a match on this sheet is among the last few.
        std::vector<TerminalNode>& terminals = nets_[piece.net].terminals;
        const auto is_it = [&](const TerminalNode& t) {
          return t.occurrence == piece.occurrence && t.role == piece.role;
        };
        const auto end =
            piece.role == Role::fixed || terminals.size() < 2 ? terminals.rend() : terminals.rbegin() + 2;
        const auto known = std::find_if(terminals.rbegin(), end, is_it);
        if (known != end) {
          terminal_of_[first_piece_[s] + i] = static_cast<Node>(known->node);
          continue;
        }
        const Node node = terminal_of_[first_piece_[s] + i] = add_node(piece.net);
        network_.keep(node);
        terminals.push_back({piece.occurrence, piece.role, node});
      }
    }
  }

  /// The node at a point of a box: a new one, unless the box is part of a terminal.
  Node tap(size_t sheet, size_t piece, Point at, Node wanted = no_node) {
    const Node terminal = terminal_of_[first_piece_[sheet] + piece];
    if (terminal != no_node) return terminal;
    const Node node = wanted != no_node ? wanted : add_node(sheets_[sheet].pieces[piece].net);
    taps_.push_back({static_cast<uint32_t>(sheet), static_cast<uint32_t>(piece),
                     at[sheets_[sheet].boxes[piece].long_axis()], node});
    return node;
  }

  /// Of the net's boxes at a point, the longest carries the current.
  Node tap_at(LayerId layer, NetId net, Point at) {
    const size_t s = conductors_.sheet_of(layer);
    const Conductors::Sheet& sheet = sheets_[s];
    std::optional<size_t> best;
    const auto length = [&](size_t i) { return max(sheet.boxes[i].width(), sheet.boxes[i].height()); };
    sheet.boxes.touching(Box::at(at), [&](size_t i) {
      if (sheet.pieces[i].net == net && (!best || length(i) > length(*best))) best = i;
    });
    return best ? tap(s, *best, at) : no_node;
  }

  void add_pins() {
    const Cell& top = flat_.top();
    for (const Connector& connector : top.connectors) {
      const Patch& patch = connector.patches[0];
      roots_[connector.net] = tap_at(patch.layer, connector.net, pin_box(top, patch).centre());
    }
    for (const NetId net : nets_.ids()) {
      if (roots_[net] == no_node && !nets_[net].terminals.empty())
        roots_[net] = static_cast<Node>(nets_[net].terminals[0].node);
      if (roots_[net] != no_node) network_.keep(roots_[net]);
    }
  }

  void add_joints() {
    for (size_t s = 0; s < sheets_.size(); ++s) {
      const Conductors::Sheet& sheet = sheets_[s];
      if (!sheet.is_wiring) continue;
      sheet.boxes.pairs_within(0, [&](size_t i, size_t j) {
        if (sheet.pieces[i].net == no_net || sheet.pieces[i].net != sheet.pieces[j].net ||
            !sheet.boxes[i].joins(sheet.boxes[j]))
          return;
        if (terminal_of_[first_piece_[s] + j] != no_node) std::swap(i, j);
        const Point at = sheet.boxes[i].common(sheet.boxes[j]).centre();
        tap(s, j, at, tap(s, i, at));
      });
    }
  }

  /// A long row of cuts feeds its strap all along, so it is split into a few lumps.
  void add_via(const Via& via) {
    constexpr Length lump_length = 4000;
    constexpr int64_t most_lumps = 4;
    const Cut& cut = tech_.cut(via.cut);
    const Axis along = via.field.long_axis();
    const int64_t count = CutArray(cut, via.field, tech_.grid).count();
    const bool between_metals = tech_.metal_number(cut.lower) > 0;
    const int64_t lumps =
        between_metals ? std::min({most_lumps, count, 1 + steps_in(via.field[along].size(), lump_length)})
                       : 1;
    for (int64_t lump = 0; lump < lumps; ++lump) {
      Point at = via.field.centre();
      at[along] = via.field[along].low + (2 * lump + 1) * via.field[along].size() / (2 * lumps);
      const Node lower = tap_at(cut.lower, via.net, at);
      if (!between_metals && count > 1 && !taps_.empty() && taps_.back().node == lower)
        note_shunt(taps_.back(), via.field);
      const Node upper = tap_at(cut.upper, via.net, at);
      if (lower != no_node && upper != no_node)
        network_.connect(lower, upper, static_cast<double>(count) / static_cast<double>(lumps) / cut.ohms);
    }
  }

  /// Poly or local interconnect under a row of contacts conducts along its length as well as the metal above.
  void note_shunt(const Tap& tap, const Box& field) {
    const Box& box = sheets_[tap.sheet].boxes[tap.piece];
    if (2 * field[box.long_axis()].size() > box[box.long_axis()].size())
      is_shunted_[first_piece_[tap.sheet] + tap.piece] = true;
  }

  void chain_taps() {
    constexpr double least_ohms = 1e-6;
    std::ranges::sort(taps_, {}, [](const Tap& t) { return std::tuple(t.sheet, t.piece, t.at, t.node); });
    for (size_t first = 0, end = 0; first < taps_.size(); first = end) {
      const Conductors::Sheet& sheet = sheets_[taps_[first].sheet];
      const Box& box = sheet.boxes[taps_[first].piece];
      const bool is_shunted = is_shunted_[first_piece_[taps_[first].sheet] + taps_[first].piece];
      const double ohms_per_um =
          tech_[is_shunted ? tech_.metal(1) : sheet.layer].sheet_ohms / box.thickness().um();
      for (end = first + 1; end < taps_.size() && taps_[end].sheet == taps_[first].sheet &&
                            taps_[end].piece == taps_[first].piece;
           ++end) {
        network_.connect(taps_[end - 1].node, taps_[end].node,
                         1 / std::max(least_ohms, ohms_per_um * (taps_[end].at - taps_[end - 1].at).um()));
      }
      // Capacitance goes roughly with the length of metal.
      for (size_t i = first; i < end; ++i)
        network_.add_weight(taps_[i].node,
                            box[box.long_axis()].size().um() / static_cast<double>(end - first));
    }
  }

  void report() {
    std::vector<size_t> number(network_.size());
    const auto add_to_net = [&](Node node) {
      std::vector<double>& shares = nets_[net_of_[node]].node_shares;
      number[node] = shares.size();
      shares.push_back(network_.weight(node));
    };
    std::vector<Node> roots;
    std::ranges::copy_if(roots_, std::back_inserter(roots), [](Node root) { return root != no_node; });
    for (const Node root : roots) add_to_net(root);
    for (Node node = 0; node < network_.size(); ++node) {
      if (network_.is_alive(node) && roots_[net_of_[node]] != node) add_to_net(node);
    }
    for (Node node = 0; node < network_.size(); ++node) {
      if (!network_.is_alive(node)) continue;
      for (const Network::Link& link : network_.links(node)) {
        if (link.to > node)
          nets_[net_of_[node]].resistors.push_back({number[node], number[link.to], 1 / link.siemens});
      }
    }
    const std::vector<double> ohms = network_.resistances_to(roots);
    for (NetParasitics& net : nets_) {
      double total = 0;
      for (const double share : net.node_shares) total += share;
      for (double& share : net.node_shares)
        share = total > 0 ? share / total : 1 / static_cast<double>(net.node_shares.size());
      for (TerminalNode& terminal : net.terminals) {
        terminal.ohms = ohms[terminal.node];
        terminal.node = number[terminal.node];
      }
      std::ranges::sort(net.terminals, {},
                        [](const TerminalNode& t) { return std::pair(t.occurrence, t.role); });
    }
  }

  const Conductors& conductors_;
  const std::vector<Conductors::Sheet>& sheets_;
  const FlatLayout& flat_;
  const Technology& tech_;
  Parasitics& nets_;

  Network network_;
  std::vector<NetId> net_of_;
  ByNet<Node> roots_;
  std::vector<size_t> first_piece_;
  std::vector<Node> terminal_of_;
  std::vector<bool> is_shunted_;
  std::vector<Tap> taps_;
};

}  // namespace

void add_resistances(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                     Parasitics& nets) {
  ResistanceFinder(conductors, flat, tech, nets).run();
}

}  // namespace cairo
