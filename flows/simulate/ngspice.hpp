#pragma once

#include <optional>

#include "core/technology/technology.hpp"
#include "flows/simulate/raw_file.hpp"

namespace cairo {

/// What a user may say about how ngspice is run.
struct SimulatorOptions {
  std::vector<std::string> models;  ///< Each is FILE or FILE,SECTION.
  double timeout_seconds = 300;
  std::filesystem::path keep_decks;  ///< If set, every deck and its log are saved here.
};

/// One run of ngspice. It runs in a folder of its own, and sees outside files through links with plain names.
class SimulationJob {
 public:
  explicit SimulationJob(std::string purpose) : purpose_(std::move(purpose)) {}

  std::string text;
  std::string start_up;  ///< The user's .spiceinit. By default it is the one in the home folder.

  /// The card that includes a file, or a section of a library.
  std::string include(const ModelFile& file);

 private:
  friend class Simulation;
  std::string purpose_;  ///< For messages: "characterising nfet".
  std::map<std::string, std::filesystem::path> links_;
};

/// What a control block writes to have its vectors returned.
constexpr const char* write_plot = "write plots.raw\n";

/// A finished run. Any number may be under way at once.
class Simulation {
 public:
  /// Fails if ngspice is missing, hangs or gives up.
  Simulation(const SimulationJob& job, const SimulatorOptions& options);

  /// Fails unless the deck wrote this many.
  const std::vector<Plot>& plots(size_t expected) const;
  /// The result of a `.meas` card, or of `meas` or `print` in a control block.
  double measure(const std::string& name, const Location& blame) const;

 private:
  [[noreturn]] void give_up(const std::string& problem, const Location& blame = {}) const;

  std::string purpose_;
  std::string log_;
  std::vector<Plot> plots_;
};

}  // namespace cairo
