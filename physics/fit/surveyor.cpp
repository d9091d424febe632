#include "physics/fit/surveyor.hpp"

#include <algorithm>
#include <utility>

namespace cairo {
namespace {

float nm_of(Length length) { return static_cast<float>(length.nm()); }

/// Calls `visit(part)` for the fewest equal parts that are no longer than `longest`.
template <class Visit>
void each_part(const Interval& whole, Length longest, Visit&& visit) {
  const int64_t parts = 1 + steps_in(whole.size() - 1, longest);
  for (int64_t part = 0; part < parts; ++part)
    visit(Interval{whole.low + part * whole.size() / parts, whole.low + (part + 1) * whole.size() / parts});
}

/// For each lane, the share of its triangle that lies beyond a distance from the edge.
Lanes share_beyond(const Lanes& nanometres, const Lanes& per_reach) {
  const Lanes rest = min(max(Lanes::all(1) - per_reach * nanometres, {}), Lanes::all(1));
  return rest * rest;
}

}  // namespace

Surveyor::Surveyor(const IndexedSlabs& slabs, const std::vector<Outlook>& outlooks)
    : outlooks_(outlooks), indexes_(slabs.sheets), cover_of_(slabs.conductors + 1) {}

CAIRO_WIDE_VECTORS void Surveyor::survey(size_t sheet, const Slab& slab, SurveySink& sink) {
  slab_ = &slab;
  const Outlook& of_edges = outlooks_[outlook_index(sheet, false)];
  if (!of_edges.has_edges()) return;
  for (const Axis along : {Axis::x, Axis::y}) {
    const Axis across = other(along);
    const bool is_long = along == slab.box.long_axis();
    const size_t index = outlook_index(sheet, !is_long && slab.box[along].size() <= of_edges.widest_end);
    outlook_ = &outlooks_[index];
    each_part(slab.box[along], outlook_->longest_edge, [&](const Interval& range) {
      const Box part = Box::along(along, range, slab.box[across]);
      sink.begin_part(part);
      find_plane_shares(part);
      if (is_long) survey_underside(part, sink);
      for (const Side side : {low_side(across), high_side(across)}) {
        Edge& edge = edges_[is_high(side) ? 1 : 0];
        find_walls(part, side);
        read_shape(edge, across);
        read_walls(edge);
      }
      if (edges_[0].exposed + edges_[1].exposed == 0) return;
      for (size_t view = 0; view < outlook_->views.size(); ++view) read_view(view, part, across);
      for (const Edge& edge : edges_) {
        if (edge.exposed > 0 && !edge.sightings.empty())
          sink.add_edge({index, static_cast<float>(edge.exposed.um()), edge.readings, edge.sightings});
      }
    });
  }
}

void Surveyor::find_plane_shares(const Box& part) {
  plane_shares_.clear();
  if (slab_->device == plane_device) return;
  const Box window = part.grown(outlook_->widest_end);
  double left = 1;
  for (const Slab* well : indexes_[0].overlapping(window, found_)) {
    const double share =
        static_cast<double>(well->box.common(window).area()) / static_cast<double>(window.area());
    left -= share;
    if (well->conductor != slab_->conductor) plane_shares_.emplace_back(well->conductor, share);
  }
  if (left > 0 && slab_->conductor != ground_conductor) plane_shares_.emplace_back(ground_conductor, left);
}

/// Each sheet takes its share of what those above it have left, as if their shapes were unrelated.
void Surveyor::survey_underside(const Box& part, SurveySink& sink) {
  const auto area = static_cast<double>(part.area());
  double open = 1;
  for (const Underside& under : outlook_->undersides) {
    const double af_per_nm2 = open * under.af_per_um2 / 1e6;
    if (under.sheet == 0) {
      for (const auto& [conductor, share] : plane_shares_)
        sink.add_plates(conductor, share * area * af_per_nm2);
      return;
    }
    double shaded = 0;
    for (const Slab* below : indexes_[under.sheet].overlapping(part.grown(under.shade), found_)) {
      shaded += static_cast<double>(below->box.grown(under.shade).common(part).area());
      if (below->box.overlaps(part) && slab_->couples_to(*below))
        sink.add_plates(below->conductor, static_cast<double>(below->box.common(part).area()) * af_per_nm2);
    }
    open *= 1 - shaded / area;
    if (open <= 0) return;
  }
}

/// Leaves open the part of the edge that no metal of its own sheet abuts.
void Surveyor::find_walls(const Box& part, Side side) {
  const Axis across = axis_of(side);
  const Length edge = part.edge(side);
  const int outwards = is_high(side) ? 1 : -1;
  const Box strip = Box::along(across, Interval::between(edge, edge + outwards * outlook_->wall_reach),
                               part[other(across)]);
  open_.reset(part[other(across)]);
  walls_.clear();
  for (const size_t sheet : outlook_->wall_sheets) {
    const bool is_own = sheet == outlook_->wall_sheets[0];
    for (const Slab* near : indexes_[sheet].overlapping(strip, found_)) {
      const Length space = outwards * (near->box.edge(opposite(side)) - edge);
      if (space > 0) {
        walls_.push_back({space, near->box[other(across)], near, is_own});
      } else if (is_own) {
        open_.claim(near->box[other(across)]);
      }
    }
    if (open_.length() == 0) return;
  }
}

void Surveyor::read_shape(Edge& edge, Axis across) const {
  const float width = nm_of(slab_->box[across].size());
  const float length = nm_of(slab_->box[other(across)].size());
  const Lanes sizes{Lanes::Vector{width, width, width, width, length, length, length, length}};
  edge.exposed = open_.length();
  edge.readings = {{sizes / (sizes + outlook_->shape_scales), Outlook::shape_channel}};
  edge.sightings.clear();
  for (const auto& [conductor, share] : plane_shares_)
    edge.sightings.push_back({Lanes{Lanes::Vector{static_cast<float>(share)}}, 0, conductor});
}

/// The lanes interpolate in the inverse of the space, which is exact for parallel plates.
void Surveyor::read_walls(Edge& edge) {
  std::ranges::sort(walls_, {}, [](const Wall& wall) { return std::pair(wall.space, wall.along.low); });
  // Each wall is left with as much of its range as the nearer ones let the edge see.
  size_t seen = 0;
  for (size_t i = 0; i < walls_.size() && open_.length() > 0; ++i) {
    walls_[i].along = {0, open_.claim(walls_[i].along)};
    if (walls_[i].along.size() > 0) walls_[seen++] = walls_[i];
  }
  walls_.resize(seen);
  const Lanes& knots = outlook_->per_wall_space;
  for (const bool own_sheet : {true, false}) {
    const auto channel =
        static_cast<uint32_t>(own_sheet ? Outlook::wall_channel : Outlook::other_wall_channel);
    for (const Wall& wall : walls_) {
      if (wall.is_on_own_sheet != own_sheet) continue;
      if (edge.readings.back().channel != channel) edge.readings.push_back({{}, channel});
      const float nearness = 1 / nm_of(wall.space);
      size_t lane = 0;
      while (lane + 1 < Lanes::count && knots[lane + 1] > nearness) ++lane;
      const float next = lane + 1 < Lanes::count ? knots[lane + 1] : 1 / nm_of(outlook_->wall_reach);
      const float share = (nearness - next) / (knots[lane] - next);
      const auto at = static_cast<float>(lane);
      const Lanes lanes = (Lanes::only(at) * (share > 1 ? nearness / knots[0] : share) +
                           Lanes::only(at + 1) * std::max(0.0F, 1 - share)) *
                          (nm_of(wall.along.size()) / nm_of(edge.exposed));
      edge.readings.back().lanes += lanes;
      if (slab_->couples_to(*wall.slab))
        edge.sightings.push_back(
            {lanes, static_cast<uint32_t>(edge.readings.size() - 1), wall.slab->conductor});
    }
  }
}

void Surveyor::read_view(size_t index, const Box& part, Axis across) {
  const View& view = outlook_->views[index];
  const Interval range = part[other(across)];
  const Interval edges = part[across];
  const Box window = Box::along(across, edges.grown(view.reach), range.grown(view.longest_aside));
  const std::span<const Slab* const> found = indexes_[view.sheet].overlapping(window, found_);
  if (found.empty()) return;

  const Lanes span = Lanes::all(nm_of(range.size()));
  // The weighted length of the band up to a place along the edge, but for a constant. It tapers past the
  // ends.
  const auto length_before = [&](const Lanes& at) {
    const Lanes inside = min(max(at, {}), span);
    const Lanes past = min(max(at - inside, Lanes{} - view.aside), view.aside);
    return inside + past - past * max(past, Lanes{} - past) * view.taper;
  };
  const auto place_of = [](int conductor) { return static_cast<size_t>(conductor - ground_conductor); };
  const float width = nm_of(edges.size());
  if (covers_.size() <= found.size()) covers_.resize(found.size() + 1);
  covers_[0].lanes = {};
  uint32_t used = 1;
  for (const Slab* near : found) {
    uint32_t& known = cover_of_[place_of(near->conductor)];
    const bool couples = slab_->couples_to(*near);
    if (known == 0 && couples) {
      known = used++;
      covers_[known].lanes = {};
      covers_[known].conductor = near->conductor;
    }
    Cover& cover = covers_[couples ? known : 0];
    const Interval along = near->box[other(across)].shifted(-range.low);
    const Lanes length = length_before(view.lengthening + nm_of(along.high)) -
                         length_before(Lanes::all(nm_of(along.low)) - view.lengthening);
    const float size = nm_of(near->box[across].size());
    const auto add = [&](size_t side, float distance) {
      cover.lanes[side] += (share_beyond(Lanes::all(distance), view.per_reach) -
                            share_beyond(view.deepening + (distance + size), view.per_reach)) *
                           length;
    };
    const float past_low = nm_of(edges.low - near->box[across].high);
    const float past_high = nm_of(near->box[across].low - edges.high);
    const size_t side = past_high > past_low ? 1 : 0;
    const float distance = std::max(past_low, past_high);
    add(side, distance);
    if (distance + width < view.back_reach) add(1 - side, std::min(past_low, past_high));
  }

  const Lanes per_length = (where_positive(view.per_reach, Lanes::all(2)) + -1) / (span + view.aside);
  // The longest lanes ahead and behind see all that the others do.
  for (size_t side = 0; side < edges_.size(); ++side) {
    Edge& edge = edges_[side];
    const size_t sightings = edge.sightings.size();
    Lanes sum = covers_[0].lanes[side] * per_length;
    for (size_t place = 1; place < used; ++place) {
      const Lanes lanes = covers_[place].lanes[side] * per_length;
      cover_of_[place_of(covers_[place].conductor)] = 0;
      if (lanes[Lanes::count - 1] + lanes[1] <= 0) continue;
      sum += lanes;
      edge.sightings.push_back(
          {lanes, static_cast<uint32_t>(edge.readings.size()), covers_[place].conductor});
    }
    if (edge.sightings.size() > sightings || sum[Lanes::count - 1] + sum[1] > 0)
      edge.readings.push_back({sum, static_cast<uint32_t>(Outlook::first_view_channel + index)});
  }
}

}  // namespace cairo
