#pragma once

#include <set>

#include "flows/draft/arrangement.hpp"

namespace cairo {

/// Writes one circuit's part of a draft.
class ModulePrinter {
 public:
  /// `reserved` holds the names of the draft's modules, which nothing else may take.
  ModulePrinter(const NetGraph& graph, std::string name, std::set<std::string> reserved);

  std::string module(const std::vector<Block>& blocks, const Arrangement& arrangement,
                     const std::vector<NetPair>& symmetric) const;
  /// A module that only calls each variant, the first on its second line and one to a line.
  std::string trial(const std::vector<std::pair<const Block*, const Variant*>>& variants,
                    const std::vector<NetPair>& symmetric) const;

  std::string call(const Variant& variant, const std::vector<size_t>& elements) const;
  std::string statement(const NetPair& symmetric) const;

 private:
  std::string net(NetId id) const;
  std::string element(size_t index) const;
  std::string interface(const std::vector<NetPair>& symmetric, std::optional<Side> pin_side = {}) const;

  const NetGraph& graph_;
  std::string name_;
  std::set<std::string> reserved_;
};

/// Quoted only if it must be.
std::string as_word(const std::string& text);
/// A name for a module or a device, as near to `wanted` as is free. It is then added to `taken`.
std::string claim_name(const std::string& wanted, std::set<std::string>& taken);
/// The elements that one call of a variant draws: a paired variant draws the left ones only.
std::vector<size_t> drawn_by(const Block& block, const Variant& variant);

}  // namespace cairo
