#pragma once

#include "flows/simulate/ngspice.hpp"

namespace cairo {

/// The device models of one technology.
class Models {
 public:
  /// Takes the files that the user names, or else the technology's own, or else those under PDK_ROOT.
  Models(const Technology& tech, const std::filesystem::path& technology_file,
         const std::vector<std::string>& given);

  /// The cards that load them.
  std::string cards(SimulationJob& job) const;
  /// Changes with the content of the files, and of all that they include.
  uint64_t fingerprint() const;

 private:
  std::vector<ModelFile> files_;
  std::map<std::string, double> parameters_;
};

/// FNV-1a, which unlike std::hash is the same in every build.
uint64_t stable_hash(std::string_view bytes, uint64_t state = 0xCBF29CE484222325);

}  // namespace cairo
