#pragma once

#include "support/support.hpp"

namespace cairo::testing {

/// An outside DRC, LVS and model kit, in the folder that CAIRO_SIGNOFF names. docs/testing.md says what it
/// must hold.
class Signoff {
 public:
  /// Nothing, with a message, if there is no kit.
  static std::optional<Signoff> find();
  static const std::vector<std::string>& technologies();

  /// Runs DRC, then LVS against the drawn netlist, and then, unless it is empty, against the designer's.
  void check(const std::string& tech, const Result& result, const std::string& netlist) const;
  std::string path(const std::string& relative) const { return folder_ + "/" + relative; }

 private:
  std::string folder_;
};

}  // namespace cairo::testing
