#include "flows/signoff/signoff.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "cairo_layout/data_files.hpp"
#include "core/technology/installed_pdk.hpp"
#include "core/text/strings.hpp"
#include "flows/signoff/check_run.hpp"
#include "formats/netlists/netlists.hpp"
#include "formats/pictures/pictures.hpp"
#include "formats/symbolic/symbolic.hpp"
#include "generators/device_classes.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view symbolic_ending = ".symbolic.json";

std::set<std::string> layouts_in(const SignoffJob& job) {
  if (!job.cell.empty()) return {plain_name(job.cell)};
  std::set<std::string> names;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(job.folder, ignored)) {
    const std::string file = entry.path().filename().string();
    if (file.ends_with(symbolic_ending)) names.insert(file.substr(0, file.size() - symbolic_ending.size()));
  }
  if (names.empty()) {
    fail_with_hint(Code::bad_usage, {}, fmt::format("'{}' holds no layout", job.folder.string()),
                   "name the folder that 'cairo layout' wrote, with its NAME.gds and NAME.symbolic.json");
  }
  return names;
}

Verdict verdict_of(const CheckRun& run) {
  constexpr std::array by_kind{run_magic_drc, run_netgen_lvs, run_klayout_drc, run_klayout_lvs};
  return by_kind.at(static_cast<size_t>(run.deck.kind))(run);
}

/// Every check of one layout.
class CellSignoff {
 public:
  CellSignoff(const SignoffJob& job, std::string name, DiagnosticLog& log)
      : job_(job),
        name_(std::move(name)),
        log_(log),
        symbolic_(read_source(file(symbolic_ending), {})),
        tech_(read_technology(
            technology_source({job.technology.empty() ? symbolic_technology(symbolic_) : job.technology}))),
        layout_(read_symbolic(symbolic_, tech_)),
        flat_(flatten(layout_)) {}

  void run(std::ostream& progress) {
    const std::vector<const SignoffDeck*> decks = chosen_decks();
    const Parasitics no_parasitics;
    const Extracted drawn{tech_, flat_, no_parasitics};
    const CheckedCell cell{layout_.top().name, substrate(), read_bytes(file(".gds")),
                           write_netgen_spice(drawn), write_cdl(drawn)};
    for (const SignoffDeck* deck : decks) {
      const CheckRun check(*deck, cell, pdk_folders(tech_), job_.timeout_seconds);
      std::string outcome = "not checked";
      log_.attempt([&] { outcome = record(*deck, verdict_of(check)); });
      keep_files(check);
      progress << fmt::format("{}: {}: {}\n", on_one_line(cell.name), deck->name, outcome) << std::flush;
    }
    write_files(job_.folder, {{name_ + ".signoff.lyrdb", write_markers(markers_, cell.name)}});
  }

 private:
  fs::path file(std::string_view ending) const { return job_.folder / (name_ + std::string(ending)); }

  std::string substrate() const {
    const auto report = nlohmann::json::parse(read_bytes(file(".report.json")), nullptr, false);
    if (!report.is_object())
      fail(Code::bad_layout_file, {}, "'{}' is no report", file(".report.json").string());
    return report.contains("substrate") && report["substrate"].is_string()
               ? report["substrate"].get<std::string>()
               : "substrate";
  }

  std::vector<const SignoffDeck*> chosen_decks() const {
    const std::vector<std::string> names = names_of(tech_.signoff);
    if (names.empty()) {
      fail_with_hint(Code::not_checked, {}, fmt::format("the technology {} names no decks", tech_.name),
                     "docs/technology.md shows how to add them");
    }
    for (const std::vector<std::string>& list : {job_.only, job_.skipped}) {
      for (const std::string& name : list) {
        if (std::ranges::count(names, name) == 0)
          fail_with_hint(Code::bad_usage, {}, fmt::format("{} has no check '{}'", tech_.name, name),
                         suggestion(name, names));
      }
    }
    std::vector<const SignoffDeck*> decks;
    for (const SignoffDeck& deck : tech_.signoff) {
      if ((job_.only.empty() || std::ranges::count(job_.only, deck.name) > 0) &&
          std::ranges::count(job_.skipped, deck.name) == 0)
        decks.push_back(&deck);
    }
    if (decks.empty()) fail(Code::bad_usage, {}, "every check of {} is left out", tech_.name);
    return decks;
  }

  /// A hierarchical deck reports a fault once, in the cell that has it.
  std::vector<Box> places_of(const Finding& finding) const {
    std::vector<Box> places;
    for (const Occurrence& occurrence : flat_.occurrences) {
      if (occurrence.cell->name == finding.cell) places.push_back(occurrence.transform(finding.box));
    }
    return places.empty() ? std::vector{finding.box} : places;
  }

  /// " in X1/load", for the device at a place.
  std::string device_at(const Point& place) const {
    for (const Occurrence& occurrence : flat_.occurrences) {
      if (occurrence.instance != nullptr && !occurrence.cell->devices.empty() &&
          occurrence.transform(occurrence.cell->box).contains(Box::at(place)))
        return " in " + occurrence.path + occurrence.instance->name;
    }
    return "";
  }

  /// Makes one diagnostic of each rule, and a marker of each place. Returns a few words for the summary.
  std::string record(const SignoffDeck& deck, const Verdict& verdict) {
    if (!verdict.mismatch.empty()) {
      log_.add({Code::foundry_mismatch,
                {},
                fmt::format("{} does not match '{}' with its netlist: {}", deck.name, layout_.top().name,
                            verdict.mismatch),
                fmt::format("its report is in {}", (file(".signoff") / deck.name).string())});
      return "no match";
    }
    std::map<std::pair<std::string, std::string>, std::vector<Box>> by_rule;
    for (const Finding& finding : verdict.findings)
      std::ranges::copy(places_of(finding), std::back_inserter(by_rule[{finding.rule, finding.description}]));
    size_t count = 0;
    for (const auto& [rule, places] : by_rule) {
      const auto& [name, description] = rule;
      const std::string text =
          on_one_line(description.starts_with(name) ? description : fmt::format("{}: {}", name, description));
      // KLayout takes a dot in a category's name for a step down to a subcategory.
      std::string category = plain_name(deck.name + "_" + name);
      std::ranges::replace(category, '.', '_');
      for (const Box& place : places) markers_.push_back({category, text, place, {}});
      count += places.size();
      const Point first = places[0].centre();
      log_.add(
          {Code::foundry_rule,
           {},
           fmt::format("{} finds {}, in {} place(s) of '{}', the first at ({:g}, {:g}) um{}", deck.name, text,
                       places.size(), layout_.top().name, first.x.um(), first.y.um(), device_at(first)),
           fmt::format("open {} in KLayout, and load {}", file(".gds").string(),
                       file(".signoff.lyrdb").string())});
    }
    return count == 0 ? "clean" : fmt::format("{} violation(s)", count);
  }

  void keep_files(const CheckRun& check) const {
    Files files;
    for (const fs::directory_entry& entry : fs::directory_iterator(check.folder.path())) {
      if (entry.is_regular_file() && entry.path().filename() != CheckRun::gds_file)
        files[entry.path().filename().string()] = read_bytes(entry.path());
    }
    if (!files.empty()) write_files(file(".signoff") / check.deck.name, files);
  }

  const SignoffJob& job_;
  std::string name_;
  DiagnosticLog& log_;
  Source symbolic_;
  Technology tech_;
  Layout layout_;
  FlatLayout flat_;
  std::vector<Violation> markers_;
};

}  // namespace

void sign_off(const SignoffJob& job, std::ostream& progress) {
  DiagnosticLog log;
  for (const std::string& name : layouts_in(job))
    log.attempt([&] { CellSignoff(job, name, log).run(progress); });
  log.throw_if_errors();
}

}  // namespace cairo
