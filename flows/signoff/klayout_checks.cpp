// KLayout's DRC and LVS decks, run directly or through the PDK's own script.
#include <algorithm>
#include <set>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "flows/signoff/check_run.hpp"
#include "flows/signoff/marker_database.hpp"

namespace cairo {
namespace {

Finished run_deck(const CheckRun& run, const std::string& report) {
  const std::map<std::string, std::string> values{
      {"{gds}", run.folder / CheckRun::gds_file}, {"{cell}", run.cell.name},
      {"{cdl}", run.folder / "drawn.cdl"},        {"{substrate}", run.cell.substrate},
      {"{report}", run.folder / report},          {"{folder}", run.folder.path().string()}};
  const std::string deck = run.installed(run.deck.deck).string();
  const bool is_a_script = deck.ends_with(".py");
  // The PDKs' scripts hand the top cell's name and their paths to a shell.
  const auto is_shell_safe = [](const std::string& text) {
    return std::ranges::all_of(split(text, '/'), [](const std::string& part) {
      return std::ranges::all_of(part, [](char c) { return is_word_character(c) || c == '-' || c == '.'; });
    });
  };
  for (const std::string& text : {run.cell.name, run.cell.substrate, run.folder.path().string()}) {
    if (is_a_script && !is_shell_safe(text)) {
      fail_with_hint(Code::not_checked, {},
                     fmt::format("{} was not run: the PDK's script cannot take '{}'", run.deck.name, text),
                     "use only letters, digits and underscores in that name");
    }
  }

  std::vector<std::string> arguments =
      is_a_script ? std::vector<std::string>{deck} : std::vector<std::string>{"-b", "-r", deck};
  for (std::string argument : run.deck.arguments) {
    const size_t open = argument.find('{');
    const size_t close = argument.find('}', open);
    if (close != std::string::npos) {
      const auto value = values.find(argument.substr(open, close - open + 1));
      if (value != values.end()) argument.replace(open, close - open + 1, value->second);
    }
    if (!is_a_script) arguments.emplace_back("-rd");
    arguments.push_back(std::move(argument));
  }
  return run.start({is_a_script ? "python3" : "klayout"}, std::move(arguments));
}

}  // namespace

Verdict run_klayout_drc(const CheckRun& run) {
  const Finished finished = run_deck(run, "findings.lyrdb");
  std::set<std::filesystem::path> reports;
  for (const auto& entry : std::filesystem::directory_iterator(run.folder.path())) {
    if (entry.path().extension() == ".lyrdb") reports.insert(entry.path());
  }
  Verdict verdict;
  for (const std::filesystem::path& report : reports) {
    std::optional<std::vector<Finding>> findings = read_marker_database(read_bytes(report));
    if (!findings) run.give_up(finished);
    std::ranges::move(*findings, std::back_inserter(verdict.findings));
  }
  // A deck that stops half way still leaves a report, which may be empty.
  if (verdict.findings.empty() && (reports.empty() || finished.status != 0)) run.give_up(finished);
  return verdict;
}

Verdict run_klayout_lvs(const CheckRun& run) {
  run.folder.write("drawn.cdl", run.cell.cdl);
  const Finished finished = run_deck(run, "comparison.lvsdb");
  if (finished.output.find("Netlists don't match") != std::string::npos)
    return {.mismatch = "the devices, their sizes or their connections differ"};
  if (finished.status != 0 || finished.output.find("Netlists match") == std::string::npos)
    run.give_up(finished);
  return {};
}

}  // namespace cairo
