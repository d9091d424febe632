#include "app/commands.hpp"

#include <algorithm>

#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

Result evaluate(const Design& design, const Arguments& arguments, Console console) {
  Result result = design.evaluate(sizing_of(design, arguments));
  console.errors << result.warnings();
  return result;
}

std::string density_table(const Result& result) {
  std::string text =
      fmt::format("{:<6} {:>9} {:>8} {:>8} {:>12}\n", "layer", "window um", "lowest", "highest", "limits");
  for (const DensityFigures& row : result.densities())
    text += fmt::format("{:<6} {:>9} {:>7.1f}% {:>7.1f}% {:>12}\n", on_one_line(row.layer),
                        row.window_um > 0 ? fmt::format("{:g}", row.window_um) : "whole", row.lowest,
                        row.highest, fmt::format("{:g} to {:g}%", row.least, row.most));
  return text;
}

}  // namespace

int layout_command(const Arguments& arguments, Console console) {
  const Design design(setup_of(arguments));
  const Result result = evaluate(design, arguments, console);
  write_checked(arguments.output, console, [&] {
    return sparing_inputs(result.layout_files(arguments.outputs), arguments, design.source_files());
  });
  announce(result, arguments.output, console);
  if (arguments.sizing.fill || arguments.sizing.check_density) console.out << density_table(result);
  return 0;
}

int parasitics_command(const Arguments& arguments, Console console) {
  if (arguments.output.empty() &&
      (arguments.outputs.resistances || arguments.outputs.stress || arguments.outputs.spef))
    fail(Code::bad_usage, {}, "--rc, --stress and --spef choose files, so they need -o");
  const Design design(setup_of(arguments));
  const Result result = evaluate(design, arguments, console);
  if (!arguments.output.empty())
    write_files(arguments.output,
                sparing_inputs(result.parasitics_files(arguments.outputs), arguments, design.source_files()));
  console.out << (arguments.json ? result.report() : result.table());
  return 0;
}

int extract_command(const Arguments& arguments, Console console) {
  if (arguments.output.empty() && arguments.outputs.resistances)
    fail(Code::bad_usage, {}, "--rc changes a file, so it needs -o");
  const Extraction extraction({arguments.file}, arguments.setup.technology, arguments.cell, arguments.sizing);
  console.errors << extraction.warnings();
  if (!arguments.output.empty())
    write_files(arguments.output, sparing_inputs(extraction.files(arguments.outputs), arguments));
  console.out << (arguments.json ? extraction.report() : extraction.table());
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

}  // namespace cairo
