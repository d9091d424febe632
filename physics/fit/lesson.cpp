#include "physics/fit/lesson.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace cairo {
namespace {

/// Errors in smaller totals count as if they were this large.
constexpr float least_total_af = 20;
/// An error in a coupling counts as much as one in a total that is this many times smaller,
constexpr float coupling_tolerance = 2;
/// and a coupling counts as at least this share of the smaller total.
constexpr float least_coupling_share = 0.08F;

/// Far from the solution, the slope stops growing, so that the first steps are not wild.
float slope_of(float error, float scale) { return std::clamp(error / scale, -0.3F, 0.3F) / scale; }

}  // namespace

class Lesson::Recorder final : public SurveySink {
 public:
  Recorder(Lesson& lesson, int conductor) : lesson_(lesson), conductor_(conductor) {}

  void add_plates(int other, double attofarads) override {
    lesson_.plates_[lesson_.place(conductor_, other)] += static_cast<float>(attofarads);
  }
  void add_edge(const EdgeSurvey& edge) override {
    lesson_.edges_.push_back({static_cast<uint32_t>(edge.outlook), conductor_, edge.length_um,
                              static_cast<uint32_t>(edge.readings.size()),
                              static_cast<uint32_t>(edge.sightings.size())});
    std::ranges::copy(edge.readings, std::back_inserter(lesson_.readings_));
    std::ranges::copy(edge.sightings, std::back_inserter(lesson_.sightings_));
  }

 private:
  Lesson& lesson_;
  int conductor_;
};

Lesson::Lesson(const SolvedScene& scene, const CapacitanceFit& fit)
    : size_(scene.nets.size() + 1),
      nets_(scene.nets),
      singles_(scene.nets.size()),
      solved_(size_ * size_),
      plates_(size_ * size_) {
  std::iota(singles_.begin(), singles_.end(), 0);
  for (const SolvedConductor& solved : scene.solution) {
    solved_[place(solved.conductor, ground_conductor)] = solved_[place(ground_conductor, solved.conductor)] =
        static_cast<float>(1e3 * solved.ground_ff);
    for (const auto& [other, femtofarads] : solved.coupling_ff)
      solved_[place(solved.conductor, other)] = static_cast<float>(1e3 * femtofarads);
  }
  const IndexedSlabs indexed(scene.slabs);
  Surveyor surveyor(indexed, fit.outlooks);
  for (size_t sheet = 0; sheet < scene.slabs.size(); ++sheet) {
    for (const Slab& slab : scene.slabs[sheet]) {
      Recorder recorder(*this, slab.conductor);
      surveyor.survey(sheet, slab, recorder);
    }
  }
  readings_.shrink_to_fit();
  sightings_.shrink_to_fit();
}

template <class Visit>
void Lesson::each_edge(Visit&& visit) const {
  std::span readings(readings_);
  std::span sightings(sightings_);
  for (const Edge& edge : edges_) {
    visit(edge, EdgeSurvey{edge.outlook, edge.length_um, readings.first(edge.readings),
                           sightings.first(edge.sightings)});
    readings = readings.subspan(edge.readings);
    sightings = sightings.subspan(edge.sightings);
  }
}

CAIRO_WIDE_VECTORS std::vector<float> Lesson::estimate(const CapacitanceFit& fit) const {
  std::vector<float> matrix = plates_;
  each_edge([&](const Edge& edge, const EdgeSurvey& survey) {
    fit.network(edge.outlook).each_coupling(survey, [&](int other, float attofarads) {
      matrix[place(edge.conductor, other)] += attofarads;
    });
  });
  for (size_t i = 0; i < size_; ++i) {
    for (size_t j = 0; j < i; ++j) matrix[j * size_ + i] = matrix[i * size_ + j] += matrix[j * size_ + i];
  }
  return matrix;
}

std::vector<float> Lesson::totals(const std::vector<float>& matrix, const std::vector<int>& groups) const {
  std::vector<float> sums(groups.size());
  for (size_t i = 1; i < size_; ++i) {
    for (size_t j = 0; j < size_; ++j) {
      if (j == 0 || groups[i - 1] != groups[j - 1])
        sums[static_cast<size_t>(groups[i - 1])] += matrix[i * size_ + j];
    }
  }
  return sums;
}

std::vector<float> Lesson::error_slopes(const std::vector<float>& estimated) const {
  std::vector<float> slopes(size_ * size_);
  const auto add = [&](size_t i, size_t j, float slope) {
    slopes[j * size_ + i] = slopes[i * size_ + j] += slope;
  };
  for (const std::vector<int>* groups : {&singles_, &nets_}) {
    const std::vector<float> right = totals(solved_, *groups);
    const std::vector<float> found = totals(estimated, *groups);
    for (size_t i = 1; i < size_; ++i) {
      const auto group = static_cast<size_t>((*groups)[i - 1]);
      const float slope = slope_of(found[group] - right[group], std::max(least_total_af, right[group]));
      for (size_t j = 0; j < size_; ++j) {
        if (j == 0 || (*groups)[i - 1] != (*groups)[j - 1]) add(i, j, slope);
      }
    }
  }
  const std::vector<float> right = totals(solved_, singles_);
  for (size_t i = 1; i < size_; ++i) {
    for (size_t j = 0; j < i; ++j) {
      const float smaller =
          std::max(least_total_af, j == 0 ? right[i - 1] : std::min(right[i - 1], right[j - 1]));
      const size_t at = i * size_ + j;
      // Weighted by the solution, the fit would favour the figures that noise has made too small.
      const float size = estimated[at] + least_coupling_share * smaller;
      add(i, j, slope_of(estimated[at] - solved_[at], coupling_tolerance * size));
    }
  }
  return slopes;
}

void Lesson::add_slopes(const CapacitanceFit& fit, WeightSlopes& slopes) const {
  const std::vector<float> by_coupling = error_slopes(estimate(fit));
  std::vector<Lanes> by_output;
  each_edge([&](const Edge& edge, const EdgeSurvey& survey) {
    by_output.assign(survey.readings.size(), {});
    for (const Sighting& seen : survey.sightings)
      by_output[seen.reading] +=
          seen.lanes * (edge.length_um * by_coupling[place(edge.conductor, seen.conductor)]);
    fit.network(edge.outlook).add_slopes(survey.readings, by_output, slopes[edge.outlook]);
  });
}

std::vector<double> Lesson::errors(const CapacitanceFit& fit) const {
  const std::vector<float> right = totals(solved_, nets_);
  const std::vector<float> found = totals(estimate(fit), nets_);
  std::vector<double> errors;
  for (size_t net = 0; net < right.size(); ++net) {
    if (right[net] > least_total_af) errors.push_back(found[net] / right[net] - 1);
  }
  return errors;
}

}  // namespace cairo
