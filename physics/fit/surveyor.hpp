#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/geometry/open_spans.hpp"
#include "physics/fit/outlook.hpp"
#include "physics/fit/slab_index.hpp"

namespace cairo {

/// One channel's measurements.
struct ChannelReading {
  Lanes lanes;
  uint32_t channel = 0;
};

/// What one conductor adds to a reading.
struct Sighting {
  Lanes lanes;
  uint32_t reading = 0;
  int conductor = ground_conductor;
};

/// The surroundings of a stretch of edge.
struct EdgeSurvey {
  size_t outlook = 0;
  float length_um = 0;
  std::span<const ChannelReading> readings;  ///< The channels that see anything.
  std::span<const Sighting> sightings;       ///< Of the conductors that the edge couples to.
};

/// Takes what a surveyor finds.
class SurveySink {
 public:
  SurveySink() = default;
  SurveySink(const SurveySink&) = delete;
  SurveySink& operator=(const SurveySink&) = delete;
  SurveySink(SurveySink&&) = delete;
  SurveySink& operator=(SurveySink&&) = delete;
  virtual ~SurveySink() = default;

  /// What follows is found from this part of the slab.
  virtual void begin_part(const Box& /*part*/) {}
  /// Of the slab's underside, to what lies below.
  virtual void add_plates(int other, double attofarads) = 0;
  virtual void add_edge(const EdgeSurvey& edge) = 0;
};

/// Measures what lies round the slabs of a layout.
class Surveyor {
 public:
  /// The slabs must be merged. The arguments must outlive it.
  Surveyor(const IndexedSlabs& slabs, const std::vector<Outlook>& outlooks);

  void survey(size_t sheet, const Slab& slab, SurveySink& sink);

 private:
  struct Wall {
    Length space;
    Interval along;
    const Slab* slab;
    bool is_on_own_sheet;
  };
  /// One of the two opposite edges that are surveyed together.
  struct Edge {
    Length exposed;
    std::vector<ChannelReading> readings;
    std::vector<Sighting> sightings;
  };
  /// What one conductor covers, as the lower and the higher edge see it.
  struct Cover {
    std::array<Lanes, 2> lanes;
    int conductor = ground_conductor;
  };

  void find_plane_shares(const Box& part);
  void survey_underside(const Box& part, SurveySink& sink);
  void find_walls(const Box& part, Side side);
  void read_shape(Edge& edge, Axis across) const;
  void read_walls(Edge& edge);
  void read_view(size_t index, const Box& part, Axis across);

  const std::vector<Outlook>& outlooks_;
  const std::vector<SlabIndex>& indexes_;

  const Outlook* outlook_ = nullptr;
  const Slab* slab_ = nullptr;
  std::vector<std::pair<int, double>> plane_shares_;  ///< The conductors of the plane under the slab.
  std::vector<const Slab*> found_;
  std::vector<Wall> walls_;
  OpenSpans open_;
  std::array<Edge, 2> edges_;
  std::vector<Cover> covers_;       ///< The first is for all that the slab does not couple to.
  std::vector<uint32_t> cover_of_;  ///< By conductor, from the ground; 0 if it has none yet.
};

}  // namespace cairo
