#include "flows/simulate/bench.hpp"

#include <algorithm>
#include <sstream>

#include "core/netlist/card_text.hpp"
#include "core/text/strings.hpp"
#include "flows/simulate/spice_lines.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// A design is seldom further down, and a process's models, which are slow to read, often are.
constexpr int deepest_design = 2;

std::vector<std::string> plain_words(std::string_view line) {
  std::istringstream stream{std::string(line)};
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

bool opens(const std::vector<std::string>& card, const std::string& cell) {
  return card.size() > 1 && card[0] == ".subckt" && equal_ignoring_case(card[1], cell);
}

}  // namespace

Bench::Bench(const Source& file, std::string cell) : file_(file), cell_(std::move(cell)) {
  read(file, 0);
  if (!calls_cell_)
    fail_with_hint(Code::bad_bench, where(), fmt::format("the bench has no instance of '{}'", cell_),
                   fmt::format("add a card such as: X1 ports... {}", cell_));
}

bool Bench::defines_cell(const fs::path& path, int depth) const {
  const std::string text = read_bytes(path);
  return std::ranges::any_of(lines_of(text), [&](std::string_view line) {
    const std::vector<std::string> card = dot_card(line);
    const std::optional<ModelFile> inner = included_file(card, path.parent_path());
    return opens(card, cell_) || (inner && inner->section.empty() && depth < deepest_design &&
                                  defines_cell(inner->path, depth + 1));
  });
}

void Bench::note(std::string_view line, const Source& file) {
  const std::vector<std::string> words = plain_words(line);
  if (words.empty()) return;
  const std::string first = lower_case(words[0]);
  for (size_t i = 1; first == "*@allow" && i < words.size(); ++i) {
    const auto offset = static_cast<size_t>(line.data() - file->text.data()) + line.find(words[i]);
    allowances_.push_back(
        {words[i], {file, static_cast<uint32_t>(offset), static_cast<uint32_t>(words[i].size())}});
  }
  if ((first.starts_with(".meas") || first == "meas") && words.size() > 2)
    measures_.push_back(lower_case(words[2]));
  for (size_t i = 1; first == "print" && i < words.size(); ++i) measures_.push_back(lower_case(words[i]));
  if (first[0] == 'x' || first[0] == '+')
    calls_cell_ = calls_cell_ || std::ranges::count(words, lower_case(cell_), lower_case) > 0;
  has_models_ = has_models_ || first == ".lib" || first.starts_with(".inc");
}

void Bench::read(const Source& file, int depth) {
  int open_definitions = 0;
  for (const std::string_view line : lines_of(file->text)) {
    const std::vector<std::string> card = dot_card(line);
    const std::string keyword = card.empty() ? "" : card[0];
    if (opens(card, cell_) || open_definitions > 0) {
      open_definitions += keyword == ".subckt" ? 1 : keyword == ".ends" ? -1 : 0;
      continue;
    }
    const std::optional<ModelFile> included = included_file(card, fs::path(file->name).parent_path());
    if (included && included->section.empty() && depth < deepest_design &&
        defines_cell(included->path, depth + 1)) {
      read(read_source(included->path), depth + 1);
    } else if (keyword != ".end") {
      // To SPICE the first line is a title, unless a slip of the editor has left a card there.
      const bool is_title =
          depth == 0 && line.data() == file->text.data() && card.empty() && !line.starts_with('*');
      if (is_title) continue;
      note(line, file);
      included ? lines_.emplace_back(*included) : lines_.emplace_back(std::string(line) + '\n');
    }
  }
}

SimulationJob Bench::job(const std::string& subcircuit, const Models* models,
                         const std::map<std::string, double>& parameters) const {
  SimulationJob job(fmt::format("running '{}'", file_->name));
  std::error_code ignored;
  const fs::path start_up = fs::path(file_->name).parent_path() / ".spiceinit";
  if (fs::is_regular_file(start_up, ignored)) job.start_up = read_bytes(start_up);
  job.text = "* bench\n";
  for (const auto& [name, value] : parameters) job.text += fmt::format(".param {}={}\n", name, value);
  if (models != nullptr) job.text += models->cards(job);
  job.text += subcircuit;
  for (const auto& line : lines_)
    job.text += line.index() == 0 ? std::get<std::string>(line) : job.include(std::get<ModelFile>(line));
  job.text += ".end\n";
  return job;
}

}  // namespace cairo
