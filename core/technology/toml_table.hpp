#pragma once

#include <toml++/toml.h>

#include <set>
#include <string>
#include <vector>

#include "core/geometry/length.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {

/// One table of a technology file or a specification. Every error names the full key and points at its line.
class TomlTable {
 public:
  TomlTable(Source file, const toml::table& table, std::string path, Code code = Code::bad_technology);

  /// Keys that this table lacks are then looked for in `other`.
  void inherit(const toml::table& other) { tables_.push_back(&other); }
  const toml::table& raw() const { return *tables_.front(); }

  bool has(const std::string& key) const { return find(key) != nullptr; }
  /// In the order of the file.
  std::vector<std::string> keys() const;

  const toml::node& node(const std::string& key);
  double number(const std::string& key);
  double number_or(const std::string& key, double fallback) { return has(key) ? number(key) : fallback; }
  bool flag_or(const std::string& key, bool fallback);
  std::string text(const std::string& key);
  std::string text_or(const std::string& key, const std::string& fallback) {
    return has(key) ? text(key) : fallback;
  }
  /// The position of the key's text among `choices`.
  size_t choice(const std::string& key, const std::vector<std::string>& choices);
  std::vector<size_t> choices(const std::string& key, const std::vector<std::string>& choices);
  /// Exactly `count` numbers; a single number stands for all of them.
  std::vector<double> numbers(const std::string& key, size_t count);

  /// The same, where a number may be negative.
  std::vector<double> signed_numbers(const std::string& key, size_t count);
  /// However many there are.
  std::vector<double> number_list(const std::string& key);
  /// These three are empty when the key is absent.
  std::vector<std::string> texts(const std::string& key);
  std::vector<TomlTable> tables(const std::string& key);
  TomlTable table(const std::string& key);

  /// Rejects the keys that nothing asked for, which are usually misspelt.
  void finish() const;

  Location where(const std::string& key) const;
  [[noreturn]] void reject(const std::string& key, const std::string& problem,
                           const std::string& hint = {}) const;

 private:
  const toml::node* find(const std::string& key) const;
  std::string path_to(const std::string& key) const { return path_.empty() ? key : path_ + "." + key; }
  size_t position(const std::string& key, const std::string& word,
                  const std::vector<std::string>& choices) const;

  Source file_;
  std::vector<const toml::table*> tables_;
  std::string path_;
  Code code_;
  mutable std::set<std::string> asked_;
};

/// Fails with `code` at a syntax error.
toml::table parse_toml(const Source& file, Code code);

}  // namespace cairo
