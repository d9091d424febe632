#pragma once

#include "flows/draft/trials.hpp"

namespace cairo {

/// A module's text, and the net pairs that it declares symmetric.
struct DraftedModule {
  std::string text;
  std::vector<NetPair> symmetric;
};

/// Tries several groupings and arrangements of one circuit, lays out the most promising, and keeps the best.
DraftedModule draft_module(const NetGraph& graph, const Symmetry& symmetry, const InstanceVariants& instances,
                           const ModulePrinter& printer, const Trials& trials);

}  // namespace cairo
