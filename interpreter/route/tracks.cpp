// A Hanan grid (Hanan 1966) over the terminals, with tracks added round blocks. Vertical tracks are moved
// onto one pitch.
#include "interpreter/route/tracks.hpp"

#include <set>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

/// Vertical tracks keep to one pitch round the axis, so that they are symmetric and never crowd each other.
/// Horizontal ones follow the straps, wherever those are.
class TrackLayer {
 public:
  TrackLayer(const RoutingProblem& problem, const Technology& tech)
      : problem_(problem),
        tech_(tech),
        origin_(problem.axis.value_or(tech.snap(problem.content.x.centre()))) {
    for (const Axis axis : {Axis::x, Axis::y}) {
      const LayerId layer = tech.metal(axis == Axis::x ? 3 : 2);
      pitch_[axis] = tech.even(standard_width(tech, layer) + tech[layer].clearance());
      half_width_[axis] = standard_width(tech, layer) / 2;
      for (const Side side : {low_side(axis), high_side(axis)}) {
        const Length reach = problem.outer_tracks[side] * pitch_[axis];
        usable_.edge(side) = problem.content.edge(side) + (is_high(side) ? reach : -reach);
      }
    }
    widest_reach_ = widest_reach();
    if (problem.axis) usable_ = usable_.hull(reflected(usable_, origin_));
  }

  void lay(const std::vector<NetGroup>& groups) {
    std::vector<const Patch*> patches;
    const auto gather = [&](const std::vector<Patches>& terminals) {
      for (const Patches& terminal : terminals) {
        for (const Patch& patch : terminal) patches.push_back(&patch);
      }
    };
    for (const NetGroup& group : groups) {
      gather(group.mirrored_terminals);
      for (const NetGroup::Remainder& remainder : group.remainders) {
        gather(problem_.net(remainder.net).terminals);
        for (const PinGoal& pin : problem_.net(remainder.net).pins) {
          if (pin.at) require(other(axis_of(*pin.side)), *pin.at);
        }
      }
    }
    for (const Patch* patch : patches) {
      const Axis across = other(patch->box.long_axis());
      require(across, tech_.snap(patch->box[across].centre()));
    }
    offer(Axis::x, origin_);
    for (const Patch* patch : patches) cross(*patch);
    if (problem_.has_fine_tracks) {
      for (const Patch* patch : patches) add_fine_tracks(*patch);
    }
    for (const Box& block : problem_.blocks) border(block, problem_.channel, true);
    for (const KeepOut& keep_out : problem_.keep_outs) border(keep_out.box, problem_.channel, false);
    border(problem_.content, largest_length, false);
    for (const Patch* patch : patches) {
      for (const Axis axis : {Axis::x, Axis::y}) {
        // Across its layer's direction, only a track near its middle is sure to suit a wire of any width.
        const bool is_lane =
            axis != tech_.direction(patch->layer) && patch->box[axis].size() < 2 * widest_reach_;
        const Interval range = is_lane ? Interval::around(tech_.snap(patch->box[axis].centre()), 0)
                                       : patch->box[axis].common(usable_[axis]);
        const auto next = lines(axis).lower_bound(range.low);
        if (next == lines(axis).end() || *next > range.high) require(axis, tech_.snap(range.centre()));
      }
    }
  }

  std::vector<Length> finish(Axis axis) {
    if (lines(axis).empty()) require(axis, tech_.snap(usable_[axis].centre()));
    const Interval boundary =
        usable_[axis].hull({*lines(axis).begin(), *lines(axis).rbegin()}).grown(widest_reach_);
    lines(axis).insert({boundary.low, boundary.high});
    return {lines(axis).begin(), lines(axis).end()};
  }

 private:
  std::set<Length>& lines(Axis axis) { return axis == Axis::x ? xs_ : ys_; }

  /// No via pad may reach the boundary, since only wires to pins are recognised by touching it.
  Length widest_reach() const {
    Length widest;
    for (const NetGoal& net : problem_.nets) {
      for (const Length width : net.widths) widest = max(widest, width);
    }
    return tech_.even(2 * max(pitch_.x, pitch_.y) + widest);
  }

  void require(Axis axis, Length at) {
    lines(axis).insert(at);
    if (axis == Axis::x && problem_.axis) xs_.insert(2 * origin_ - at);
  }

  void offer(Axis axis, Length at) {
    at = axis == Axis::x ? origin_ + round_to(at - origin_, pitch_.x) : tech_.snap(at);
    if (!usable_[axis].contains(at)) return;
    const auto near = lines(axis).upper_bound(at - pitch_[axis] / 2);
    if (axis == Axis::x || near == lines(axis).end() || *near >= at + pitch_[axis] / 2) require(axis, at);
  }

  void cross(const Patch& patch) {
    const Axis axis = patch.box.long_axis();
    const Interval range = patch.box[axis].common(problem_.content[axis]);
    for (int step = -1; step <= 1; ++step) {
      offer(axis, range.low + pitch_[axis] / 2 + step * pitch_[axis]);
      offer(axis, range.high - pitch_[axis] / 2 + step * pitch_[axis]);
      offer(axis, range.centre() + step * pitch_[axis]);
    }
  }

  /// A strap so short that the regular tracks may all miss it gets three of its own.
  void add_fine_tracks(const Patch& patch) {
    constexpr int longest_in_pitches = 4;
    const Interval x = patch.box.x.grown(-half_width_.x);
    if (x.size() < 0 || x.size() > longest_in_pitches * pitch_.x) return;
    for (const Length at : {x.low, x.centre(), x.high}) require(Axis::x, tech_.snap(at));
  }

  void border(const Box& box, Length channel, bool inside_too) {
    constexpr int inner_tracks = 3;  // Over the ends of a device's straps, where wires come down to them.
    for (const Side side : all_sides) {
      const Axis axis = axis_of(side);
      const int outwards = is_high(side) ? 1 : -1;
      const Length first = box.edge(side) + outwards * half_width_[axis];
      for (int step = inside_too && axis == Axis::x ? -inner_tracks : 0;
           step * pitch_[axis] <= channel + pitch_[axis]; ++step) {
        const Length at = first + outwards * step * pitch_[axis];
        if (step > 0 && !usable_[axis].grown(pitch_[axis]).contains(at)) break;
        offer(axis, at);
      }
    }
  }

  const RoutingProblem& problem_;
  const Technology& tech_;
  Length origin_;
  Point pitch_;
  Point half_width_;
  Length widest_reach_;
  Box usable_;
  std::set<Length> xs_;
  std::set<Length> ys_;
};

}  // namespace

Tracks::Tracks(const RoutingProblem& problem, const std::vector<NetGroup>& groups, const Technology& tech) {
  TrackLayer layer(problem, tech);
  layer.lay(groups);
  xs_ = layer.finish(Axis::x);
  ys_ = layer.finish(Axis::y);
}

}  // namespace cairo
