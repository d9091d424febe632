#include "app/common.hpp"

#include <algorithm>

#include "core/netlist/expression.hpp"
#include "core/text/quantity.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// FILE,pins=A:B:Y,well=VPB,substrate=VNB
CellArtwork artwork_of(const std::string& text) {
  std::vector<std::string> parts = split(text, ',');
  CellArtwork artwork{parts[0]};
  parts.erase(parts.begin());
  for (const auto& [option, value] : assignments(parts, "an option of --black-box")) {
    if (option == "pins") {
      artwork.pins = split(value, ':');
    } else if (option == "well" || option == "substrate") {
      (option == "well" ? artwork.well : artwork.substrate) = value;
    } else {
      fail_with_hint(Code::bad_usage, {}, fmt::format("--black-box has no option '{}'", option),
                     suggestion(option, {"pins", "well", "substrate"}));
    }
  }
  return artwork;
}

CellOutline outline_of(const Arguments& arguments) {
  CellOutline outline;
  const std::string size = lower_case(arguments.outline);
  if (size.find_first_not_of("0123456789.x, ") == std::string::npos) {
    const char* form = "write the size in micrometres, as in 160x225.76";
    const std::vector<double> sides = numbers_in(size, 'x', form);
    if (sides.size() != 2)
      fail_with_hint(Code::bad_usage, {}, fmt::format("--outline takes WxH or a DEF file, not '{}'", size),
                     form);
    outline = {sides[0], sides[1]};
  } else {
    outline.def = {arguments.outline};
  }
  for (const auto& [port, text] : assignments(arguments.pins, "--pin")) {
    const char* form = "write a pin in micrometres, as in out=m4,20,0,0.9,1";
    if (std::ranges::count(text, ',') != 4)
      fail_with_hint(Code::bad_usage, {},
                     fmt::format("--pin takes PORT=LAYER,X,Y,W,H, not '{}={}'", port, text), form);
    const std::vector<double> box = numbers_in(text.substr(text.find(',') + 1), ',', form);
    outline.pins.push_back({port, text.substr(0, text.find(',')), box[0], box[1], box[2], box[3]});
  }
  return outline;
}

}  // namespace

std::vector<std::pair<std::string, std::string>> assignments(const std::vector<std::string>& words,
                                                             const char* flag) {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const std::string& word : words) {
    const size_t equals = word.find('=');
    if (equals == 0 || equals == std::string::npos || equals + 1 == word.size())
      fail(Code::bad_usage, {}, "{} takes name=value, not '{}'", flag, word);
    pairs.emplace_back(word.substr(0, equals), word.substr(equals + 1));
  }
  return pairs;
}

std::vector<double> numbers_in(const std::string& text, char separator, const char* form) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, separator)) {
    const std::optional<Quantity> number = parse_quantity(trimmed(part));
    if (!number || number->dimension != dimension::none)
      fail_with_hint(Code::bad_usage, {}, fmt::format("'{}' in '{}' is not a plain number", part, text),
                     form);
    numbers.push_back(number->value);
  }
  return numbers;
}

void write_file(const fs::path& path, const std::string& text) {
  write_files(path.parent_path(), {{path.filename().string(), text}});
}

void refuse_to_replace_inputs(const fs::path& output, const Arguments& arguments,
                              std::vector<std::string> read) {
  std::error_code ignored;
  if (!fs::is_regular_file(output, ignored)) return;
  const Setup& setup = arguments.setup;
  const FilterJob& filter = arguments.filter;
  read.insert(read.end(), {setup.netlist.name, setup.layout_template.name, setup.technology.name,
                           arguments.outline, arguments.points, arguments.file, arguments.plan, filter.file,
                           filter.amplifier, filter.amplifier_netlist});
  read.insert(read.end(), arguments.simulator.models.begin(), arguments.simulator.models.end());
  for (const auto& entry : assignments(arguments.black_boxes, "--black-box"))
    read.push_back(artwork_of(entry.second).file);
  for (const std::string& input : read) {
    if (fs::equivalent(output, input, ignored))
      fail_with_hint(Code::bad_usage, {},
                     fmt::format("writing '{}' would replace the input '{}'", output.string(), input),
                     "send the output elsewhere");
  }
}

Files sparing_inputs(Files files, const Arguments& arguments, const std::vector<std::string>& read) {
  for (const auto& entry : files)
    refuse_to_replace_inputs(fs::path(arguments.output) / entry.first, arguments, read);
  return files;
}

Setup setup_of(const Arguments& arguments) {
  Setup setup = arguments.setup;
  for (const auto& [from, to] : assignments(arguments.models, "--model")) setup.models[from] = to;
  for (const auto& [cell, text] : assignments(arguments.black_boxes, "--black-box"))
    setup.black_boxes[cell] = artwork_of(text);
  if (!arguments.scale.empty()) {
    setup.scale = parse_spice_number(arguments.scale);
    if (!setup.scale)
      fail(Code::bad_usage, {}, "--scale takes a number such as 1 or 1u, not '{}'", arguments.scale);
  }
  for (const auto& [name, value] : assignments(arguments.settings, "--set"))
    setup.draft_settings[name] = value;
  setup.draft_keeps_fingers = arguments.sizing.keep_fingers;
  setup.draft_refolds = arguments.sizing.refold;
  for (const auto& [from, to] : assignments(arguments.aliases, "--map")) setup.aliases[from] = to;
  if (!arguments.outline.empty()) setup.outline = outline_of(arguments);
  if (arguments.tile) {
    TinyTapeout& tile = setup.tiny_tapeout.emplace(
        TinyTapeout{{*arguments.tile}, arguments.project, assignments(arguments.connections, "--connect")});
    for (const auto& [key, text] : assignments(arguments.project_info, "--info")) tile.info[key] = text;
  }
  return setup;
}

Sizing sizing_of(const Design& design, const Arguments& arguments) {
  Sizing sizing = arguments.sizing;
  for (const auto& [name, value] : assignments(arguments.settings, "--set")) design.set(sizing, name, value);
  return sizing;
}

Files write_checked(const fs::path& folder, Console console, const std::function<Files()>& make) {
  try {
    Files files = make();
    write_files(folder, files);
    std::error_code ignored;
    for (const auto& entry : files) {
      if (!entry.first.ends_with(".gds")) continue;
      for (const char* stale : {".failed.gds", ".failed.lyrdb"})
        fs::remove(folder / fs::path(entry.first).replace_extension(stale), ignored);
    }
    return files;
  } catch (const Error& error) {
    try {
      if (!error.evidence().empty()) write_files(folder, error.evidence());
    } catch (const Error& unwritable) {
      console.errors << unwritable.what();
    }
    throw;
  }
}

int report_error(std::ostream& errors) {
  try {
    throw;
  } catch (const Failure& failure) {
    errors << failure.what();
    return failure.exit_status();
  } catch (const Error& error) {
    errors << error.what();
    return error.exit_status();
  } catch (const std::exception& error) {
    errors << "cairo: error: " << error.what() << '\n';
    return 1;
  }
}

void announce(const Result& result, const std::string& folder, Console console) {
  console.out << fmt::format("{}: {:g} x {:g} um, {:.1f} um2, checks clean; files are in {}\n", result.cell(),
                             result.width_um(), result.height_um(), result.area_um2(), folder);
  for (const auto& [pin, port] : result.tile_connections())
    console.out << fmt::format("  {:<10} {}\n", pin, on_one_line(port));
}

}  // namespace cairo
