#include "support/signoff.hpp"

namespace cairo::testing {

std::optional<Signoff> Signoff::find() {
  const std::optional<std::string> folder = path_from_environment("CAIRO_SIGNOFF");
  if (!folder) return std::nullopt;
  Signoff kit;
  kit.folder_ = std::filesystem::absolute(*folder).string();
  return kit;
}

const std::vector<std::string>& Signoff::technologies() {
  static const std::vector<std::string> names{"sky130", "gf180mcu", "sg13g2"};
  return names;
}

void Signoff::check(const std::string& tech, const Result& result, const std::string& netlist) const {
  const TemporaryFolder folder;
  write_files(folder / "", result.layout_files());
  const std::string gds = folder / (result.cell() + ".gds");
  std::vector<std::vector<std::string>> commands{
      {path("signoff"), "drc", tech, gds, result.cell()},
      {path("signoff"), "lvs", tech, gds, folder / (result.cell() + ".lvs.spice"), result.cell()}};
  if (!netlist.empty())
    commands.push_back({path("signoff"), "lvs", tech, gds, folder.write("source.spice", netlist),
                        result.cell(), "--ignore-dummies"});
  for (const std::vector<std::string>& command : commands) {
    const Finished finished = run_program(command);
    INFO(finished.output.substr(0, 1500));
    CHECK(finished.status == 0);
  }
}

}  // namespace cairo::testing
