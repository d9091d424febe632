#pragma once

#include "core/netlist/deck.hpp"
#include "flows/simulate/models.hpp"

namespace cairo {

/// A user's ngspice deck, run as saved but for the definition of one subcircuit.
class Bench {
 public:
  /// Takes out the cell's own definition, whether it stands in the deck or in a file that the deck includes.
  Bench(const Source& file, std::string cell);

  /// Whether it loads any file or model of its own.
  bool has_models() const { return has_models_; }
  /// The names of its `.meas` results, in lower case.
  const std::vector<std::string>& measures() const { return measures_; }
  /// The words of its "*@allow" comments.
  const std::vector<Word>& allowances() const { return allowances_; }
  Location where() const { return locate(file_, 1); }

  /// `parameters` come first, so the deck's own win.
  SimulationJob job(const std::string& subcircuit, const Models* models,
                    const std::map<std::string, double>& parameters) const;

 private:
  void read(const Source& file, int depth);
  void note(std::string_view line, const Source& file);
  bool defines_cell(const std::filesystem::path& path, int depth) const;

  Source file_;
  std::string cell_;
  std::vector<std::variant<std::string, ModelFile>> lines_;
  std::vector<std::string> measures_;
  std::vector<Word> allowances_;
  bool has_models_ = false;
  bool calls_cell_ = false;
};

}  // namespace cairo
