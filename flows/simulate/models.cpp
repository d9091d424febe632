#include "flows/simulate/models.hpp"

#include <algorithm>
#include <set>

#include "core/netlist/card_text.hpp"
#include "core/technology/installed_pdk.hpp"
#include "core/text/strings.hpp"
#include "flows/simulate/spice_lines.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> sections_of(const fs::path& path) {
  std::vector<std::string> sections;
  const std::string text = read_bytes(path);
  for (const std::string_view line : lines_of(text)) {
    const std::vector<std::string> card = dot_card(line);
    if (card.size() == 2 && card[0] == ".lib") sections.push_back(lower_case(card[1]));
  }
  return sections;
}

/// A library named without a section stands for the technology's typical ones.
void add_given(const std::string& given, const SimulationFacts& facts, std::vector<ModelFile>& files) {
  std::error_code ignored;
  const size_t comma = fs::exists(given, ignored) ? std::string::npos : given.rfind(',');
  const fs::path path = given.substr(0, comma);
  const std::vector<std::string> sections = sections_of(path);
  if (comma == std::string::npos && sections.empty()) return files.push_back({path});
  const std::string wanted = comma == std::string::npos ? "" : lower_case(given.substr(comma + 1));
  const size_t before = files.size();
  for (const std::string& section : sections) {
    if (wanted.empty() ? std::ranges::count(facts.pdk_models, section, &ModelFile::section) > 0
                       : section == wanted)
      files.push_back({path, section});
  }
  if (files.size() > before) return;
  fail_with_hint(Code::no_models, {},
                 wanted.empty() ? fmt::format("'{}' is a library, and needs a section", path.string())
                                : fmt::format("'{}' has no section '{}'", path.string(), wanted),
                 "write --models FILE,SECTION; " + suggestion(wanted, sections));
}

std::vector<ModelFile> installed_models(const Technology& tech) {
  const SimulationFacts& facts = tech.simulation;
  const char* root = std::getenv("PDK_ROOT");
  if (root == nullptr || *root == '\0' || facts.pdk_folders.empty() || facts.pdk_models.empty())
    fail(Code::no_models, {}, "there are no ngspice models for {}", tech.name);
  for (const fs::path& folder : pdk_folders(tech)) {
    std::vector<ModelFile> files = facts.pdk_models;
    for (ModelFile& file : files) file.path = folder / file.path;
    std::error_code ignored;
    if (fs::exists(files[0].path, ignored)) return files;
  }
  fail(Code::no_models, {}, "PDK_ROOT is '{}', but it has no '{}'", root,
       (facts.pdk_folders[0] / facts.pdk_models[0].path).string());
}

void mix_in(const ModelFile& file, std::set<std::pair<fs::path, std::string>>& seen, uint64_t& state) {
  std::error_code ignored;
  if (!seen.emplace(fs::weakly_canonical(file.path, ignored), lower_case(file.section)).second) return;
  const std::string text = read_bytes(file.path);
  state = stable_hash(text, stable_hash(file.section, state));
  std::string section;
  for (const std::string_view line : lines_of(text)) {
    const std::vector<std::string> card = dot_card(line);
    if (card.empty()) continue;
    if (card[0] == ".lib" && card.size() == 2) section = card[1];
    if (card[0] == ".endl") section.clear();
    if (!equal_ignoring_case(section, file.section)) continue;
    if (const std::optional<ModelFile> inner = included_file(card, file.path.parent_path()))
      mix_in(*inner, seen, state);
  }
}

}  // namespace

uint64_t stable_hash(std::string_view bytes, uint64_t state) {
  constexpr uint64_t prime = 0x100000001B3;
  for (const char byte : bytes) state = (state ^ static_cast<unsigned char>(byte)) * prime;
  return state;
}

Models::Models(const Technology& tech, const fs::path& technology_file, const std::vector<std::string>& given)
    : parameters_(tech.simulation.parameters) {
  for (const std::string& entry : given) add_given(entry, tech.simulation, files_);
  if (!given.empty()) return;
  if (tech.simulation.own_models.empty()) {
    files_ = installed_models(tech);
  } else {
    add_given((technology_file.parent_path() / tech.simulation.own_models).string(), tech.simulation, files_);
  }
}

std::string Models::cards(SimulationJob& job) const {
  std::string text;
  for (const ModelFile& file : files_) text += job.include(file);
  for (const auto& [name, value] : parameters_)
    text += fmt::format(".param {}={}\n", plain_name(name), value);
  return text;
}

uint64_t Models::fingerprint() const {
  uint64_t state = stable_hash("");
  for (const auto& [name, value] : parameters_) state = stable_hash(fmt::format("{}={}", name, value), state);
  std::set<std::pair<fs::path, std::string>> seen;
  for (const ModelFile& file : files_) mix_in(file, seen, state);
  return state;
}

}  // namespace cairo
