#include <filesystem>

#include "app/commands.hpp"
#include "app/common.hpp"
#include "cairo_layout/data_files.hpp"
#include "cairo_layout/for_flows.hpp"

namespace cairo {

int characterize_command(const Arguments& arguments, Console console) {
  const std::filesystem::path beside =
      std::filesystem::absolute(technology_source({arguments.characterize.technology})->name).parent_path();
  const std::filesystem::path folder = arguments.output.empty() ? beside : arguments.output.c_str();
  const Files files = characterize(arguments.characterize, console.out);
  write_files(folder, files);
  console.out << "wrote " << (folder / files.begin()->first).string() << '\n';
  return 0;
}

}  // namespace cairo
