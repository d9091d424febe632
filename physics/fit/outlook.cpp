// The reaches follow from the stack: field lines spread sideways about as far as they run up or down, and the
// plane cuts off those that are much longer than their height. The factors trade time against couplings that
// are missed. Any change to them, or to the channels, needs a new format of fit files, and new fits.
#include "physics/fit/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cairo {
namespace {

using Kind = Sheet::Kind;
constexpr double vacuum_af_per_um = 8.854;
constexpr double touching_um = 1e-4;
constexpr size_t backward_lanes = 2;

double gap_um(const Sheet& a, const Sheet& b) {
  return std::max(a.bottom_um - b.top_um, b.bottom_um - a.top_um);
}

/// The dielectrics between two heights, in series.
double plate_af_per_um2(const SheetStack& stack, double bottom_um, double top_um) {
  double vacuum_um = 0;
  for (size_t i = 0; i < stack.dielectrics.size(); ++i) {
    const double end = i + 1 < stack.dielectrics.size() ? stack.dielectrics[i + 1].bottom_um : top_um;
    const double thickness = std::min(end, top_um) - std::max(stack.dielectrics[i].bottom_um, bottom_um);
    vacuum_um += std::max(0.0, thickness) / stack.dielectrics[i].permittivity;
  }
  return vacuum_af_per_um / vacuum_um;
}

/// From `first` to `last` by equal ratios.
double step_between(double first, double last, size_t step, size_t steps) {
  return first * std::pow(last / first, static_cast<double>(step) / static_cast<double>(steps - 1));
}

class OutlookMaker {
 public:
  OutlookMaker(const SheetStack& stack, size_t own, bool of_ends)
      : stack_(stack),
        own_(own),
        of_ends_(of_ends),
        sheet_(stack.sheets[own]),
        thickness_um_(sheet_.top_um - sheet_.bottom_um) {}

  Outlook make() && {
    if (sheet_.kind != Kind::wire && sheet_.kind != Kind::plate) return {};
    outlook_.wall_sheets = {own_};
    for (size_t other = 1; other < stack_.sheets.size(); ++other) {
      if (other != own_ && is_level(other)) outlook_.wall_sheets.push_back(other);
      if (is_seen(other)) add_view(other);
    }
    outlook_.wall_reach = Length::from_um((of_ends_ ? 2 : 4) * (sheet_.top_um + sheet_.space.um()));
    add_channels(
        static_cast<float>(plate_af_per_um2(stack_, sheet_.bottom_um, sheet_.top_um) * thickness_um_));
    outlook_.longest_edge = Length::from_um(2 + 2 * thickness_um_);
    outlook_.widest_end = Length::from_um(2 * (thickness_um_ + sheet_.space.um()));
    add_undersides();
    return std::move(outlook_);
  }

 private:
  bool is_level(size_t other) const { return gap_um(sheet_, stack_.sheets[other]) < -touching_um; }

  /// The sheets of wires that lie wholly between this one and the other.
  int wires_before(size_t index) const {
    const Sheet& other = stack_.sheets[index];
    const double low = std::min(sheet_.top_um, other.top_um) - touching_um;
    const double high = std::max(sheet_.bottom_um, other.bottom_um) + touching_um;
    return static_cast<int>(std::ranges::count_if(stack_.sheets, [&](const Sheet& sheet) {
      return sheet.kind == Kind::wire && sheet.bottom_um > low && sheet.top_um < high;
    }));
  }

  /// A cut lies between two wires that are wider than it, so little of its field gets past them.
  bool is_seen(size_t index) const {
    const Sheet& other = stack_.sheets[index];
    if (of_ends_) return other.kind != Kind::cut && wires_before(index) == 0;
    if (other.kind == Kind::cut) return wires_before(index) == 0;
    return (other.kind != Kind::plate && sheet_.kind != Kind::plate) || wires_before(index) < 3;
  }

  /// `near` is the least distance at which a shape on that sheet is usually met.
  double reach_um(size_t index, double near) const {
    const double height = std::min(sheet_.top_um, stack_.sheets[index].top_um);
    if (of_ends_) return 3 * near;
    if (stack_.sheets[index].kind == Kind::cut) return 4 * near;
    if (index == own_) return 2.5 * (height + near);
    return wires_before(index) == 0 ? std::max(3 * height, 2.5 * near) : std::max(2.5 * height, 1.5 * near);
  }

  void add_view(size_t index) {
    constexpr double aside_share = 0.9;
    constexpr double deepening_share = 0.08;
    constexpr double lengthening_share = 0.05;
    const Sheet& other = stack_.sheets[index];
    const double near =
        1e3 * (std::max(0.0, gap_um(sheet_, other)) + std::min(sheet_.space, other.space).um());
    const double far = 1e3 * reach_um(index, near / 1e3);
    const double behind = std::min(far, 3 * near);
    View view{.sheet = index,
              .reach = std::llround(far),
              .longest_aside = std::llround(aside_share * far),
              .back_reach = static_cast<float>(std::max(behind, deepening_share * far))};
    for (size_t lane = 0; lane < Lanes::count; ++lane) {
      const bool looks_back = lane < backward_lanes;
      const double depth =
          looks_back ? step_between(0.6 * near, behind, lane, backward_lanes)
                     : step_between(near / 2, far, lane - backward_lanes, Lanes::count - backward_lanes);
      view.per_reach.set(lane, static_cast<float>((looks_back ? -1 : 1) / depth));
      view.aside.set(lane, static_cast<float>(aside_share * depth));
      view.deepening.set(lane, static_cast<float>(looks_back ? 0 : deepening_share * depth));
      view.lengthening.set(lane, static_cast<float>(lengthening_share * depth));
    }
    view.taper = Lanes::all(0.5F) / view.aside;
    outlook_.views.push_back(view);
  }

  void add_channels(float af_per_um) {
    Lanes walls;
    for (size_t lane = 0; lane < Lanes::count; ++lane) {
      // The last knot is the reach itself, where a wall counts for nothing.
      const double space_um =
          step_between(sheet_.space.um() / 2, outlook_.wall_reach.um(), lane, Lanes::count + 1);
      outlook_.per_wall_space.set(lane, static_cast<float>(1e-3 / space_um));
      walls.set(lane, af_per_um * static_cast<float>(thickness_um_ / space_um / 2 + 0.05));
      outlook_.shape_scales.set(lane,
                                static_cast<float>(1e3 * sheet_.top_um * step_between(0.1, 12, lane % 4, 4)));
    }
    outlook_.shape_scales.set(Lanes::count - 1,
                              0);  // That lane is then constant, and gives the network a bias.
    const int first_family =
        1000 * static_cast<int>(outlook_index(static_cast<size_t>(sheet_.kind), of_ends_));
    outlook_.scales = {Lanes::all(af_per_um * 0.3F), walls, walls};
    outlook_.families = {first_family, first_family + 1, first_family + 2};
    for (const View& view : outlook_.views) {
      const Sheet& other = stack_.sheets[view.sheet];
      const int rank = is_level(view.sheet) ? 0 : std::min(3, 1 + wires_before(view.sheet));
      const int place = view.sheet == own_ ? 9 : 4 + (other.top_um > sheet_.top_um ? rank : -rank);
      outlook_.families.push_back(first_family + 10 * static_cast<int>(other.kind) + place);
      outlook_.scales.push_back(Lanes::all(af_per_um * 0.04F / static_cast<float>(std::max(1, rank))));
    }
  }

  void add_undersides() {
    for (size_t index = 0; index < stack_.sheets.size(); ++index) {
      const Sheet& other = stack_.sheets[index];
      if (other.kind == Kind::cut || other.top_um >= sheet_.bottom_um) continue;
      const double shade_um = std::min(other.top_um, sheet_.bottom_um - other.top_um);
      outlook_.undersides.push_back(
          {index, plate_af_per_um2(stack_, other.top_um, sheet_.bottom_um), Length::from_um(shade_um)});
    }
    std::ranges::stable_sort(outlook_.undersides, std::greater(),
                             [&](const Underside& under) { return stack_.sheets[under.sheet].top_um; });
  }

  const SheetStack& stack_;
  size_t own_;
  bool of_ends_;
  const Sheet& sheet_;
  double thickness_um_;
  Outlook outlook_;
};

}  // namespace

std::vector<Outlook> outlooks_of(const SheetStack& stack) {
  std::vector<Outlook> outlooks;
  for (size_t sheet = 0; sheet < stack.sheets.size(); ++sheet) {
    for (const bool of_ends : {false, true}) outlooks.push_back(OutlookMaker(stack, sheet, of_ends).make());
  }
  return outlooks;
}

}  // namespace cairo
