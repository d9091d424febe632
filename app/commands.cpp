#include "app/commands.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <thread>

#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "flows/sweep/sweep.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

Result evaluate(const Design& design, const Arguments& arguments, Console console) {
  Result result = design.evaluate(sizing_of(design, arguments));
  console.errors << result.warnings();
  return result;
}

void read_shard(const std::string& text, Sweep& sweep) {
  const auto number = [](const std::string& part) {
    size_t value = 0;
    return std::from_chars(part.data(), part.data() + part.size(), value).ptr == part.data() + part.size()
               ? value
               : 0;
  };
  const std::vector<std::string> parts = split(text, '/');
  constexpr size_t most_shards = 1'000'000;
  if (parts.size() != 2 || number(parts[0]) < 1 || number(parts[0]) > number(parts[1]) ||
      number(parts[1]) > most_shards) {
    fail(Code::bad_usage, {}, "--shard takes I/N with I from 1 to N, not '{}'", text);
  }
  sweep.shard = number(parts[0]) - 1;
  sweep.shards = number(parts[1]);
}

/// One line that rewrites itself on a terminal, and an occasional line in a log.
ProgressReport progress_line(std::ostream& errors) {
  using Clock = std::chrono::steady_clock;
  const bool on_terminal = isatty(STDERR_FILENO) != 0;
  return [&errors, on_terminal, start = Clock::now(),
          last = Clock::now()](const SweepProgress& progress) mutable {
    const Clock::time_point now = Clock::now();
    if (progress.done <= progress.resumed || now - last < std::chrono::milliseconds(on_terminal ? 100 : 5000))
      return;
    last = now;
    const double each = std::chrono::duration<double>(now - start).count() /
                        static_cast<double>(progress.done - progress.resumed);
    errors << fmt::format("{} of {} points, {} failed, {:.0f} s left{}", progress.done, progress.total,
                          progress.failed, each * static_cast<double>(progress.total - progress.done),
                          on_terminal ? "   \r" : "\n")
           << std::flush;
  };
}

}  // namespace

int layout_command(const Arguments& arguments, Console console) {
  const Design design(setup_of(arguments));
  const Result result = evaluate(design, arguments, console);
  write_checked(arguments.output, console, [&] {
    return sparing_inputs(result.layout_files(arguments.outputs), arguments, design.source_files());
  });
  announce(result, arguments.output, console);
  return 0;
}

int parasitics_command(const Arguments& arguments, Console console) {
  if (arguments.output.empty() && (arguments.outputs.resistances || arguments.outputs.spef))
    fail(Code::bad_usage, {}, "--rc and --spef choose files, so they need -o");
  const Design design(setup_of(arguments));
  const Result result = evaluate(design, arguments, console);
  if (!arguments.output.empty())
    write_files(arguments.output,
                sparing_inputs(result.parasitics_files(arguments.outputs), arguments, design.source_files()));
  console.out << (arguments.json ? result.report() : result.table());
  return 0;
}

int realize_command(const Arguments& arguments, Console console) {
  const std::optional<Input> technology =
      arguments.setup.technology.name.empty() ? std::nullopt : std::optional(arguments.setup.technology);
  const Files files = write_checked(arguments.output, console,
                                    [&] { return realize_symbolic({arguments.file}, technology); });
  console.out << fmt::format("{}: checks clean\n",
                             (fs::path(arguments.output) / files.begin()->first).string());
  return 0;
}

int check_command(const Arguments& arguments, Console console) {
  check_template({arguments.file});
  console.out << arguments.file << ": no mistakes found\n";
  return 0;
}

int draft_command(const Arguments& arguments, Console console) {
  console.out << Design(setup_of(arguments)).template_text();
  return 0;
}

int caps_command(const Arguments& arguments, Console console) {
  CapacitorRequest request = arguments.capacitors;
  request.ratios = numbers_in(arguments.ratios, ':', "write the ratios as in 1:2:4.5");
  if (!arguments.pitch.empty()) {
    const std::vector<double> pitch =
        numbers_in(arguments.pitch, ',', "write the pitch in micrometres, as in 35,27.7");
    if (pitch.size() > 2) fail(Code::bad_usage, {}, "--pitch takes X,Y, not '{}'", arguments.pitch);
    request.pitch_x_um = pitch.front();
    request.pitch_y_um = pitch.back();
  }
  const CapacitorPlacement placement = place_capacitors(request);
  if (!arguments.output.empty()) write_file(arguments.output, placement.svg);
  console.out << (arguments.json ? placement.json : placement.text);
  return 0;
}

int filter_command(const Arguments& arguments, Console console) {
  FilterJob job = arguments.filter;
  job.black_boxes = setup_of(arguments).black_boxes;
  BuiltFilter built;
  write_checked(arguments.output, console,
                [&] { return sparing_inputs((built = build_filter(job, console.errors)).files, arguments); });
  console.out << built.summary;
  if (!built.layout) return 0;
  console.errors << built.layout->warnings();
  announce(*built.layout, arguments.output, console);
  return 0;
}

int shapes_command(const Arguments& arguments, Console console) {
  const Design design(setup_of(arguments));
  const ShapeCurve curve = design.shape_curve(sizing_of(design, arguments));
  if (!arguments.output.empty()) write_file(arguments.output, curve.svg);
  const auto area = [](const std::pair<double, double>& size) { return size.first * size.second; };
  const double least = area(*std::ranges::min_element(curve.sizes_um, {}, area));
  console.out << fmt::format("{:>10} {:>10} {:>8} {:>11} {:>11}\n", "width um", "height um", "aspect",
                             "area um2", "over least");
  for (const auto& size : curve.sizes_um) {
    console.out << fmt::format("{:>10.3f} {:>10.3f} {:>8.3f} {:>11.1f} {:>10.1f}%\n", size.first, size.second,
                               size.first / size.second, area(size), 100 * (area(size) / least - 1));
  }
  return 0;
}

int sweep_command(const Arguments& arguments, Console console) {
  Sweep sweep{.setup = setup_of(arguments),
              .base = arguments.sizing,
              .settings = assignments(arguments.settings, "--set"),
              .nets = arguments.nets,
              .json_lines = arguments.json || arguments.output.ends_with(".jsonl"),
              .verify = arguments.verify,
              .threads = arguments.threads > 0 ? arguments.threads
                                               : std::max(1U, std::thread::hardware_concurrency())};
  if (arguments.points.empty() && arguments.ranges.empty())
    fail(Code::bad_usage, {}, "a sweep needs --vary or --points");
  if (!arguments.points.empty()) sweep.points.add_table(read_source(arguments.points));
  for (const std::string& range : arguments.ranges) sweep.points.add_range(range);
  read_shard(arguments.shard, sweep);

  const ProgressReport report = arguments.quiet ? ProgressReport() : progress_line(console.errors);
  const SweepProgress end = arguments.output.empty() ? run_sweep(sweep, console.out, report)
                                                     : run_sweep(sweep, fs::path(arguments.output), report);
  if (!arguments.quiet || end.failed > 0) {
    console.errors << fmt::format(
        "{} of {} points done, {} failed{:<12}\n", end.done, end.total, end.failed,
        end.resumed > 0 ? fmt::format(", {} from an earlier run", end.resumed) : "");
  }
  return end.failed > 0 ? 1 : 0;
}

}  // namespace cairo
