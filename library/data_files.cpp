#include "cairo_layout/data_files.hpp"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstdlib>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/fit/fit_file.hpp"
#include "generators/device_classes.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/extract/process_sheets.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// The program, the shared library or the Python module that this code is part of.
fs::path own_file() {
  Dl_info info;
  link_map* object = nullptr;
  dladdr1(reinterpret_cast<void*>(&own_file), &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  std::error_code ignored;
  return fs::canonical(object != nullptr && *object->l_name != 0 ? object->l_name : "/proc/self/exe",
                       ignored);
}

fs::path find_data_folder() {
  constexpr int most_levels = 5;  // From lib/python3/dist-packages/cairo_layout to its prefix.
  std::error_code ignored;
  fs::path above = own_file();
  for (int level = 0; level < most_levels; ++level) {
    above = above.parent_path();
    for (const fs::path& folder : {above / CAIRO_DATA_IN_PREFIX, above}) {
      if (fs::is_directory(folder / "tech", ignored) && fs::is_directory(folder / "stdlib", ignored))
        return folder;
    }
  }
  return CAIRO_SOURCE_DIR;
}

Source file_or_shipped(const Input& input, const char* what, const fs::path& folder, const fs::path& shipped,
                       const std::string& extension) {
  std::error_code ignored;
  const bool is_a_path = input.name.find('/') != std::string::npos || fs::path(input.name).has_extension();
  if (input.text || is_a_path || fs::is_regular_file(input.name, ignored)) return load_source(input);
  if (fs::is_regular_file(folder / shipped, ignored)) return read_source(folder / shipped);
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder, ignored)) {
    const bool is_a_plan = entry.path().stem().has_extension();
    if (entry.path().extension() == extension && !is_a_plan) names.push_back(entry.path().stem().string());
  }
  std::ranges::sort(names);
  fail_with_hint(Code::unreadable_file, {},
                 fmt::format("'{}' is neither a file nor a shipped {}", input.name, what),
                 suggestion(input.name, names));
}

}  // namespace

fs::path data_folder() {
  static const fs::path found = find_data_folder();
  const char* chosen = std::getenv("CAIRO_DATA");
  return chosen != nullptr ? chosen : found;
}

Source load_source(const Input& input) {
  return input.text ? make_source(input.name, *input.text) : read_source(input.name);
}

Source technology_source(const Input& input) {
  return file_or_shipped(input, "technology", data_folder() / "tech", lower_case(input.name) + ".toml",
                         ".toml");
}

fs::path fit_file_of(const fs::path& technology) {
  return fs::path(technology).replace_extension(".fit.json");
}

Technology load_technology(const Input& input, const Source& source) {
  Technology tech = read_technology(source);
  std::error_code ignored;
  const bool has_its_own = !input.text && fs::is_regular_file(fit_file_of(source->name), ignored);
  const fs::path file = has_its_own ? fit_file_of(source->name)
                                    : data_folder() / "tech" / (plain_name(tech.name) + ".fit.json");
  if (!fs::is_regular_file(file, ignored)) return tech;
  if (std::optional<CapacitanceFit> fit =
          read_fit(file.string(), read_bytes(file), ProcessSheets(tech).stack)) {
    tech.fit = std::make_shared<const CapacitanceFit>(std::move(*fit));
  } else if (has_its_own) {
    fail_with_hint(Code::bad_technology, {},
                   fmt::format("{} was made for another stack than that of {}", file.string(), source->name),
                   "run 'cairo characterize' on the technology again");
  }
  return tech;
}

Program load_draft(const std::string& text) {
  return load_program(make_source("(draft)/template", text), {data_folder() / "stdlib"});
}

Source template_source(const Input& input) {
  return file_or_shipped(input, "template", data_folder() / "templates",
                         fs::path(input.name) / (input.name + ".cairo"), ".cairo");
}

Program load_template(const Input& input) {
  const fs::path data = data_folder();
  const Source source = template_source(input);
  const auto load = [&](LetterCase letter_case) {
    return load_program(source, {data / "stdlib", data / "templates"}, letter_case);
  };
  // Case is folded only where it must be, so that a net called IN or a variable W beside w keeps its meaning.
  for (const LetterCase letter_case : {LetterCase::as_written, LetterCase::folded}) {
    try {
      Program program = load(letter_case);
      check_program(program);
      return program;
    } catch (const Failure& failure) {
      if (failure.diagnostics()[0].code == Code::limit_exceeded) break;
    }
  }
  return load(LetterCase::as_written);
}

}  // namespace cairo
