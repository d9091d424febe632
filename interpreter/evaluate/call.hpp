#pragma once

#include <utility>

#include "interpreter/evaluate/value.hpp"

namespace cairo {

/// `with` settings or named arguments, evaluated. Whoever reads them says which names are allowed.
class Settings {
 public:
  void add(const Word& name, Operand value);
  const Operand* find(const std::string& name) const;
  void allow(const std::vector<std::string>& names, std::string_view owner) const;
  const std::vector<std::pair<Word, Operand>>& entries() const { return entries_; }

 private:
  std::vector<std::pair<Word, Operand>> entries_;
};

/// The evaluated arguments of one call.
struct Call {
  std::vector<Operand> positional;
  Settings named;
  Location where;
};

}  // namespace cairo
