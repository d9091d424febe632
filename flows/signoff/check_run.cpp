#include "flows/signoff/check_run.hpp"

#include <algorithm>

#include "core/netlist/card_text.hpp"
#include "core/technology/installed_pdk.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {

namespace fs = std::filesystem;

namespace {

/// A line of a tool's log. KLayout can print a whole deck's state in one, and the cause is at its ends.
std::string quoted_line(std::string_view line) {
  constexpr size_t kept_at_each_end = 150;
  if (line.size() <= 3 * kept_at_each_end) return on_one_line(std::string(line));
  size_t head_end = kept_at_each_end;
  size_t tail_start = line.size() - kept_at_each_end;
  while (head_end > 0 && !starts_character(line[head_end])) --head_end;
  while (tail_start < line.size() && !starts_character(line[tail_start])) ++tail_start;
  return on_one_line(fmt::format("{} ... {}", line.substr(0, head_end), line.substr(tail_start)));
}

}  // namespace

CheckRun::CheckRun(const SignoffDeck& its_deck, const CheckedCell& its_cell,
                   std::vector<fs::path> pdk_folders, double timeout_seconds)
    : deck(its_deck),
      cell(its_cell),
      pdk_folders_(std::move(pdk_folders)),
      timeout_seconds_(timeout_seconds) {
  folder.write(gds_file, cell.gds);
}

fs::path CheckRun::installed(const std::string& file) const {
  constexpr std::string_view placeholder = "{pdk}";
  std::vector<std::string> places;
  for (const fs::path& process : pdk_folders_) {
    std::string name = file;
    if (const size_t at = name.find(placeholder); at != std::string::npos)
      name.replace(at, placeholder.size(), (process / "").parent_path().filename().string());
    std::error_code ignored;
    if (fs::is_regular_file(process / name, ignored)) return fs::absolute(process / name);
    places.push_back((process / name).string());
  }
  throw Failure({{Code::not_checked,
                  {},
                  fmt::format("{} was not run: {}its deck is in none of these places", deck.name,
                              has_pdk_root() ? "" : "PDK_ROOT is not set, and "),
                  {},
                  places}});
}

Finished CheckRun::start(const std::vector<std::string>& programs, std::vector<std::string> arguments,
                         std::map<std::string, std::string> environment) const {
  const auto program =
      std::ranges::find_if(programs, [](const std::string& name) { return find_program(name).has_value(); });
  if (program == programs.end())
    fail(Code::not_checked, {}, "{} was not run: '{}' is not on the PATH", deck.name,
         joined(programs, "' or '"));
  // The PDK's scripts find their other files under PDK_ROOT.
  const std::string& file = deck.magicrc.empty() ? deck.deck : deck.magicrc;
  fs::path root = installed(file);
  for (auto depth = std::ranges::count(file, '/') + 2; depth > 0; --depth) root = root.parent_path();
  environment["PDK_ROOT"] = root.string();

  arguments.insert(arguments.begin(), *program);
  Finished finished = run_program(arguments, {folder.path(), timeout_seconds_, std::move(environment)});
  folder.write(*program + ".log", finished.output);
  if (finished.timed_out) {
    fail_with_hint(Code::not_checked, {},
                   fmt::format("{} was stopped after {:g} s", deck.name, timeout_seconds_),
                   "allow more with --timeout");
  }
  return finished;
}

void CheckRun::give_up(const Finished& finished) const {
  constexpr size_t quoted_lines = 6;
  std::vector<std::string> errors;
  std::vector<std::string> last;
  for (const std::string_view line : lines_of(finished.output)) {
    if (line.empty()) continue;
    if (lower_case(line).find("error") != std::string::npos && errors.size() < quoted_lines)
      errors.push_back(quoted_line(line));
    if (last.size() == quoted_lines) last.erase(last.begin());
    last.push_back(quoted_line(line));
  }
  throw Failure(
      {{Code::not_checked,
        {},
        fmt::format("{} did not run to its end", deck.name),
        fmt::format("the deck may need a later version of its tool; the whole log is in {}.signoff/{}",
                    plain_name(cell.name), deck.name),
        errors.empty() ? last : errors}});
}

}  // namespace cairo
