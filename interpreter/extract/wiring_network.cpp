// Every box is a resistor along its length, tapped wherever a via or another box meets it.
#include "interpreter/extract/wiring_network.hpp"

#include <algorithm>
#include <span>

#include "core/layout/pins.hpp"
#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

using Node = Network::Node;
constexpr Node no_node = WiringNetwork::no_node;
constexpr Length fine_lump_length = 700;
constexpr double joint_ohms = 1e-3;

class NetworkBuilder {
 public:
  NetworkBuilder(const Conductors& conductors, const FlatLayout& flat, const Technology& tech, Grain grain,
                 Parasitics& nets)
      : conductors_(conductors),
        sheets_(conductors.sheets()),
        flat_(flat),
        tech_(tech),
        is_fine_(grain == Grain::pieces),
        nets_(nets) {
    result_.roots.assign(nets.size(), no_node);
    size_t count = 0;
    for (const Conductors::Sheet& sheet : sheets_) {
      first_piece_.push_back(count);
      count += sheet.pieces.size();
    }
    terminal_of_.assign(count, no_node);
    is_shunted_.resize(count);
    result_.network.reserve(2 * count);
    taps_.reserve(4 * count);
  }

  WiringNetwork build() && {
    add_terminals();
    add_pins();
    add_joints();
    for (const OccurrenceId id : flat_.occurrences.ids()) {
      const Occurrence& occurrence = flat_.occurrences[id];
      for (const Via& via : occurrence.cell->vias) {
        const NetId net = occurrence.flat(via.net);
        if (!is_fine_ || (net != no_net && result_.roots[net] != no_node))
          add_via({via.cut, occurrence.transform(via.field), net}, id);
      }
    }
    chain_taps();
    load_terminals();
    return std::move(result_);
  }

 private:
  /// A node at some distance along a box.
  struct Tap {
    uint32_t sheet;
    uint32_t piece;
    Length at;
    Node node;
    Length reach;  ///< How far along the box, either way, what is joined there touches it.
  };

  Node add_node(NetId net) {
    result_.net_of.push_back(net);
    return result_.network.add_node();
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
        const bool stands_alone = is_fine_ && piece.role != Role::fixed;
        const auto known = stands_alone ? end : std::find_if(terminals.rbegin(), end, is_it);
        if (known != end) {
          terminal_of_[first_piece_[s] + i] = static_cast<Node>(known->node);
          continue;
        }
        const Node node = terminal_of_[first_piece_[s] + i] = add_node(piece.net);
        result_.network.keep(node);
        if (is_fine_) result_.network.add_weight(node, static_cast<double>(sheets_[s].boxes[i].area()));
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
                     at[sheets_[sheet].boxes[piece].long_axis()], node, 0});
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
      result_.roots[connector.net] = tap_at(patch.layer, connector.net, pin_box(top, patch).centre());
    }
    for (const NetId net : nets_.ids()) {
      if (result_.roots[net] == no_node && !nets_[net].terminals.empty())
        result_.roots[net] = static_cast<Node>(nets_[net].terminals[0].node);
      if (result_.roots[net] != no_node) result_.network.keep(result_.roots[net]);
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
        if (is_fine_) return add_fine_joint(s, i, j);
        tap(s, j, at, tap(s, i, at));
      });
    }
  }

  /// As a branch, since two boxes may meet in a neck that is narrower than either.
  void add_fine_joint(size_t s, size_t i, size_t j) {
    const Conductors::Sheet& sheet = sheets_[s];
    const Box common = sheet.boxes[i].common(sheet.boxes[j]);
    const auto tap_on = [&](size_t piece) {
      const Node node = tap(s, piece, common.centre());
      if (!taps_.empty() && taps_.back().node == node)
        taps_.back().reach = common[sheet.boxes[piece].long_axis()].size() / 2;
      return node;
    };
    const double limit = current_limit(tech_[sheet.layer], common.width() + common.height());
    connect({tap_on(i), tap_on(j), 1 / joint_ohms, limit, sheet.layer, common.centre(),
             sheet.pieces[i].occurrence});
  }

  /// A long row of cuts feeds its strap all along, so it is split into a few lumps.
  void add_via(const Via& via, OccurrenceId occurrence) {
    const Length lump_length = is_fine_ ? fine_lump_length : 4000;
    const int64_t most_lumps = is_fine_ ? 256 : 4;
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
      if (lower == no_node || upper == no_node) continue;
      const double cuts = static_cast<double>(count) / static_cast<double>(lumps);
      connect({lower, upper, cuts / cut.ohms, cuts * current_limit(cut, 1), cut.layer, at, occurrence});
    }
  }

  void connect(const WiringNetwork::Branch& branch) {
    result_.network.connect(branch.from, branch.to, branch.siemens);
    if (is_fine_) result_.branches.push_back(branch);
  }

  /// Poly or local interconnect under a row of contacts is fed all along by the metal above, whose own
  /// resistance is counted up to the middle of the row.
  void note_shunt(const Tap& tap, const Box& field) {
    const Box& box = sheets_[tap.sheet].boxes[tap.piece];
    if (2 * field[box.long_axis()].size() > box[box.long_axis()].size())
      is_shunted_[first_piece_[tap.sheet] + tap.piece] = true;
  }

  /// Each tap takes the stretch of the box that is nearest to it. Where the loads are not known, capacitance
  /// goes roughly with the length of metal.
  void spread_load(std::span<const Tap> taps, const Interval& whole, const Conductors::Piece& piece) {
    const double per_um = conductors_.has_loads() ? piece.load_af / whole.size().um() : 1;
    Length from = whole.low;
    for (size_t i = 0; i < taps.size(); ++i) {
      const Length to = i + 1 < taps.size() ? whole.nearest((taps[i].at + taps[i + 1].at) / 2) : whole.high;
      result_.network.add_weight(taps[i].node, per_um * (to - from).um());
      from = to;
    }
  }

  /// A gate or a plate has no taps.
  void load_terminals() {
    for (size_t s = 0; s < sheets_.size(); ++s) {
      for (size_t i = 0; i < sheets_[s].pieces.size(); ++i) {
        if (const Node node = terminal_of_[first_piece_[s] + i]; node != no_node)
          result_.network.add_weight(node, sheets_[s].pieces[i].load_af);
      }
    }
  }

  void chain_taps() {
    constexpr double least_ohms = 1e-6;
    std::ranges::sort(taps_, {}, [](const Tap& t) { return std::tuple(t.sheet, t.piece, t.at, t.node); });
    for (size_t first = 0, end = 0; first < taps_.size(); first = end) {
      const Conductors::Sheet& sheet = sheets_[taps_[first].sheet];
      const Box& box = sheet.boxes[taps_[first].piece];
      const bool is_shunted = is_shunted_[first_piece_[taps_[first].sheet] + taps_[first].piece];
      const double ohms_per_um = is_shunted ? 0 : tech_[sheet.layer].sheet_ohms / box.thickness().um();
      const OccurrenceId occurrence = sheet.pieces[taps_[first].piece].occurrence;
      for (end = first + 1; end < taps_.size() && taps_[end].sheet == taps_[first].sheet &&
                            taps_[end].piece == taps_[first].piece;
           ++end) {
        const Interval stretch{taps_[end - 1].at, taps_[end].at};
        const double ohms = ohms_per_um * stretch.size().um();
        Point at = box.centre();
        at[box.long_axis()] = stretch.centre();
        // Between two taps that overlap, the current crosses the box and does not run along it.
        const Length gap = stretch.size() - taps_[end - 1].reach - taps_[end].reach;
        const double limit = is_fine_ && ohms > 0 && 2 * gap >= min(box.thickness(), fine_lump_length)
                                 ? current_limit(tech_[sheet.layer], box.thickness())
                                 : std::numeric_limits<double>::infinity();
        connect({taps_[end - 1].node, taps_[end].node, 1 / std::max(least_ohms, ohms), limit, sheet.layer, at,
                 occurrence});
      }
      for (size_t i = first; is_fine_ && i < end; ++i)
        result_.places.push_back({taps_[i].node, {sheet.layer, box}, occurrence});
      spread_load({taps_.data() + first, end - first}, box[box.long_axis()],
                  sheet.pieces[taps_[first].piece]);
    }
  }

  const Conductors& conductors_;
  const std::vector<Conductors::Sheet>& sheets_;
  const FlatLayout& flat_;
  const Technology& tech_;
  bool is_fine_;
  Parasitics& nets_;

  WiringNetwork result_;
  std::vector<size_t> first_piece_;
  std::vector<Node> terminal_of_;
  std::vector<bool> is_shunted_;
  std::vector<Tap> taps_;
};

}  // namespace

WiringNetwork wiring_network(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                             Grain grain, Parasitics& nets) {
  return NetworkBuilder(conductors, flat, tech, grain, nets).build();
}

}  // namespace cairo
