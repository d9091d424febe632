#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/geometry/length.hpp"
#include "core/text/source.hpp"

namespace cairo {

/// What a generator's option takes.
enum class OptionType { flag, count, length, word, text, names, net, capacitance, weight };

/// One option of a generator.
struct OptionSpec {
  std::string name;
  OptionType type = OptionType::flag;
  std::vector<std::string> words;  ///< The choices for a word.
};

/// A word, a text and a net are all strings. A capacitance is in farads.
using OptionValue = std::variant<bool, int, double, Length, std::string, std::vector<std::string>>;

/// A generator's options, already checked against its specs.
class Options {
 public:
  void set(const std::string& name, OptionValue value) { values_[name] = std::move(value); }

  template <class Type>
  std::optional<Type> find(const std::string& name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::nullopt : std::optional(std::get<Type>(found->second));
  }
  bool flag(const std::string& name) const { return find<bool>(name).value_or(false); }
  std::string word(const std::string& name) const { return find<std::string>(name).value_or(""); }

 private:
  std::map<std::string, OptionValue> values_;
};

}  // namespace cairo
