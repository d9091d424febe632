#include "flows/characterize/characterize.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iterator>
#include <vector>

#include "cairo_layout/data_files.hpp"
#include "core/system/parallel.hpp"
#include "flows/characterize/solved_scenes.hpp"
#include "formats/fit/fit_file.hpp"
#include "generators/device_classes.hpp"
#include "interpreter/extract/process_sheets.hpp"
#include "physics/fit/train.hpp"

namespace cairo {
namespace {

/// Many rough solutions teach more than a few fine ones, but the check must not measure their noise.
constexpr double lesson_error = 0.07;
constexpr double check_error = 0.025;
constexpr size_t lessons_per_check = 80;
constexpr double array_error = 0.03;
constexpr size_t lessons_per_array = 16;
constexpr int passes = 40;

void print_errors(const CapacitanceFit& fit, const std::vector<SolvedScene>& checks, std::ostream& out) {
  std::vector<double> errors;
  for (const SolvedScene& scene : checks) {
    for (const double error : Lesson(scene, fit).errors(fit)) errors.push_back(100 * std::abs(error));
  }
  if (errors.empty()) return;
  std::ranges::sort(errors);
  out << fmt::format(
      "On {} nets that it was not fitted to, the model is within {:.1f}% of the field solver in the median, "
      "and "
      "{:.1f}% at worst\n",
      errors.size(), errors[errors.size() / 2], errors.back());
}

}  // namespace

Files characterize(const CharacterizeJob& job, std::ostream& out) {
  return guarded([&] {
    const Source source = technology_source({job.technology});
    const Technology tech = read_technology(source);
    // As text, it is loaded without the fit that lies beside it, which may be for an earlier stack.
    const Input technology{source->name, source->text};
    std::vector<SolvedScene> lessons(job.scenes);
    std::vector<SolvedScene> checks(1 + job.scenes / lessons_per_check);
    in_parallel(lessons.size() + checks.size(), [&](size_t i) {
      const bool is_check = i < checks.size();
      (is_check ? checks[i] : lessons[i - checks.size()]) =
          solved_scene(technology, tech, i, is_check ? check_error : lesson_error);
    });
    std::vector<SolvedScene> arrays(job.scenes / lessons_per_array);
    in_parallel(arrays.size(), [&](size_t i) { arrays[i] = solved_array(technology, tech, i, array_error); });
    std::ranges::move(arrays, std::back_inserter(lessons));
    const CapacitanceFit fit = fitted_to(ProcessSheets(tech).stack, lessons, passes);
    print_errors(fit, checks, out);
    return Files{{fit_file_of(source->name).filename().string(), write_fit(fit)}};
  });
}

}  // namespace cairo
