#pragma once

#include "interpreter/evaluate/evaluate.hpp"

namespace cairo {

/// Fixed artwork for every instance of one cell. The fields are the options of `black_box`.
struct BlackBoxBinding {
  std::string file;
  std::vector<std::string> pins;
  std::string well;
  std::string substrate;
};

struct DraftRequest {
  Inputs inputs;
  std::map<std::string, BlackBoxBinding> black_boxes;  ///< By cell name in lower case.
  std::function<Program(const std::string&)> load;  ///< Parses a template, with the standard library at hand.
};

/// The text of a template for the subcircuit and all that it calls. It is meant for any shape, and the same
/// request always gives the same text.
std::string draft_template(const DraftRequest& request);

}  // namespace cairo
