#include "support/simulation.hpp"

#include <sstream>

#include "core/text/strings.hpp"

namespace cairo::testing {

Finished run_cairo(const std::vector<std::string>& words, const std::vector<std::string>& environment) {
  std::vector<std::string> all{"env"};
  all.insert(all.end(), environment.begin(), environment.end());
  all.emplace_back(CAIRO_PROGRAM);
  all.insert(all.end(), words.begin(), words.end());
  return run_program(all);
}

nlohmann::json report_in(const TemporaryFolder& folder, const std::string& cell) {
  return nlohmann::json::parse(folder.read(cell + ".report.json"));
}

std::map<std::string, double> simulate_generic(const std::string& netlist, const std::string& bench) {
  const TemporaryFolder folder;
  folder.write(".spiceinit", "set num_threads=1\n");
  folder.write("deck.spice", "* test\n.param supply=3.3\n" + read_bytes(source_path("tech/generic.spice")) +
                                 netlist + bench);
  std::map<std::string, double> results;
  for (const std::string& line :
       split(run_program({"ngspice", "-b", "deck.spice"}, {folder.path()}).output, '\n')) {
    std::istringstream words(line);
    std::string name;
    char equals = 0;
    double value = 0;
    if (words >> name >> equals >> value && equals == '=') results[name] = value;
  }
  return results;
}

}  // namespace cairo::testing
