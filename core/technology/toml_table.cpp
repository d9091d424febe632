#include "core/technology/toml_table.hpp"

#include <algorithm>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr double largest_number = 1e7;

bool in_range(const std::optional<double>& value) { return value && *value >= 0 && *value <= largest_number; }

}  // namespace

TomlTable::TomlTable(Source file, const toml::table& table, std::string path, Code code)
    : file_(std::move(file)), tables_{&table}, path_(std::move(path)), code_(code) {}

const toml::node* TomlTable::find(const std::string& key) const {
  asked_.insert(key);
  for (const toml::table* table : tables_) {
    if (const toml::node* found = table->get(key)) return found;
  }
  return nullptr;
}

std::vector<std::string> TomlTable::keys() const {
  std::vector<std::string> result;
  for (const auto& entry : raw()) result.emplace_back(entry.first.str());
  std::ranges::sort(result, [this](const std::string& a, const std::string& b) {
    return raw().get(a)->source().begin < raw().get(b)->source().begin;
  });
  return result;
}

const toml::node& TomlTable::node(const std::string& key) {
  const toml::node* found = find(key);
  if (found == nullptr) {
    std::vector<std::string> unread = keys();
    std::erase_if(unread, [this](const std::string& other) { return asked_.contains(other); });
    const auto typed = nearest_word(key, unread);
    reject(key, "is missing", typed ? "is '" + *typed + "' meant to be '" + key + "'?" : "");
  }
  return *found;
}

double TomlTable::number(const std::string& key) {
  const auto value = node(key).value<double>();
  if (!in_range(value)) reject(key, "must be a number from 0 to 1e7");
  return *value;
}

bool TomlTable::flag_or(const std::string& key, bool fallback) {
  if (!has(key)) return fallback;
  if (!node(key).is_boolean()) reject(key, "must be true or false");
  return node(key).value_or(false);
}

std::string TomlTable::text(const std::string& key) {
  const auto value = node(key).value<std::string>();
  if (!value || value->empty()) reject(key, "must be text in quotes");
  return *value;
}

size_t TomlTable::position(const std::string& key, const std::string& word,
                           const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end())
    reject(key, "names '" + word + "', which is not defined", suggestion(word, choices));
  return static_cast<size_t>(found - choices.begin());
}

size_t TomlTable::choice(const std::string& key, const std::vector<std::string>& choices) {
  return position(key, text(key), choices);
}

std::vector<size_t> TomlTable::choices(const std::string& key, const std::vector<std::string>& choices) {
  std::vector<size_t> positions;
  for (const std::string& word : texts(key)) positions.push_back(position(key, word, choices));
  return positions;
}

std::vector<double> TomlTable::numbers(const std::string& key, size_t count) {
  const toml::array* array = node(key).as_array();
  std::vector<double> values;
  if (array == nullptr) {
    values.assign(count, number(key));
    return values;
  }
  for (const toml::node& item : *array) {
    if (in_range(item.value<double>())) values.push_back(item.value_or(0.0));
  }
  if (array->size() != count || values.size() != count)
    reject(key, fmt::format("must be a list of {} numbers", count));
  return values;
}

std::vector<double> TomlTable::signed_numbers(const std::string& key, size_t count) {
  std::vector<double> values;
  const auto add = [&](const toml::node& item) {
    const std::optional<double> value = item.value<double>();
    if (!value || !in_range(std::abs(*value))) reject(key, "must hold numbers from -1e7 to 1e7");
    values.push_back(*value);
  };
  const toml::array* array = node(key).as_array();
  if (array != nullptr && array->size() != count)
    reject(key, fmt::format("must be a list of {} numbers", count));
  for (size_t i = 0; i < count; ++i) add(array != nullptr ? (*array)[i] : node(key));
  return values;
}

std::vector<double> TomlTable::number_list(const std::string& key) {
  const toml::array* array = node(key).as_array();
  return numbers(key, array != nullptr ? array->size() : 1);
}

std::vector<std::string> TomlTable::texts(const std::string& key) {
  std::vector<std::string> values;
  if (!has(key)) return values;
  const toml::array* array = node(key).as_array();
  if (array == nullptr || (!array->empty() && !array->is_homogeneous<std::string>()))
    reject(key, "must be a list of names");
  for (const toml::node& item : *array) values.push_back(*item.value<std::string>());
  return values;
}

std::vector<TomlTable> TomlTable::tables(const std::string& key) {
  std::vector<TomlTable> items;
  if (!has(key)) return items;
  const toml::array* array = node(key).as_array();
  if (array == nullptr || (!array->empty() && !array->is_array_of_tables()))
    reject(key, "must be a list of tables");
  for (const toml::node& item : *array) {
    items.emplace_back(file_, *item.as_table(), fmt::format("{}[{}]", path_to(key), items.size()), code_);
  }
  return items;
}

TomlTable TomlTable::table(const std::string& key) {
  static const toml::table empty;
  if (!has(key)) return {file_, empty, path_to(key), code_};
  if (!node(key).is_table()) reject(key, "must be a table");
  return {file_, *node(key).as_table(), path_to(key), code_};
}

void TomlTable::finish() const {
  for (const std::string& key : keys()) {
    if (!asked_.contains(key))
      reject(key, "is not a known key", suggestion(key, {asked_.begin(), asked_.end()}));
  }
}

Location TomlTable::where(const std::string& key) const {
  const toml::node* found = raw().get(key);
  const toml::source_position start = (found != nullptr ? *found : raw()).source().begin;
  return locate(file_, static_cast<int>(start.line), static_cast<int>(start.column));
}

void TomlTable::reject(const std::string& key, const std::string& problem, const std::string& hint) const {
  fail_with_hint(code_, where(key), "'" + path_to(key) + "' " + problem, hint);
}

toml::table parse_toml(const Source& file, Code code) {
  try {
    return toml::parse(file->text);
  } catch (const toml::parse_error& error) {
    const toml::source_position start = error.source().begin;
    fail(code, locate(file, static_cast<int>(start.line), static_cast<int>(start.column)), "{}",
         error.description());
  }
}

}  // namespace cairo
