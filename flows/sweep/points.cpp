#include "flows/sweep/points.hpp"

#include <algorithm>
#include <boost/tokenizer.hpp>
#include <cmath>
#include <set>

#include "core/netlist/expression.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr size_t most_points = 100'000'000;
constexpr size_t most_values = 1'000'000;

[[noreturn]] void reject_range(const std::string& specification, const std::string& problem) {
  fail_with_hint(Code::bad_usage, {}, fmt::format("--vary {}: {}", specification, problem),
                 "write name=a,b,c or name=first:last:count, with :log for equal ratios");
}

/// Values keep the unit that both ends share, so that they read as the user wrote them.
std::vector<std::string> expand_range(const std::string& specification,
                                      const std::vector<std::string>& parts) {
  const bool logarithmic = parts.size() == 4 && parts[3] == "log";
  if (parts.size() != 3 && !logarithmic) reject_range(specification, "a range has three parts");
  const auto suffix_of = [](const std::string& text) {
    return text.substr(std::min(text.size(), text.find_last_of("0123456789.") + 1));
  };
  const std::string suffix = suffix_of(parts[0]) == suffix_of(parts[1]) ? suffix_of(parts[0]) : "";
  const std::optional<double> first = parse_spice_number(parts[0].substr(0, parts[0].size() - suffix.size()));
  const std::optional<double> last = parse_spice_number(parts[1].substr(0, parts[1].size() - suffix.size()));
  const std::optional<double> count = parse_spice_number(parts[2]);
  if (!first || !last) reject_range(specification, "its ends are not numbers");
  if (!count || *count < 1 || *count > most_values || *count != std::floor(*count))
    reject_range(specification, fmt::format("its count must be a whole number from 1 to {}", most_values));
  if (logarithmic && *first * *last <= 0)
    reject_range(specification, "a logarithmic range cannot reach zero");
  std::vector<std::string> values;
  for (int i = 0; i < *count; ++i) {
    const double share = *count > 1 ? i / (*count - 1) : 0;
    values.push_back(fmt::format(
        "{:.9g}{}",
        logarithmic ? *first * std::pow(*last / *first, share) : *first + (*last - *first) * share, suffix));
  }
  return values;
}

std::vector<std::string> fields_of(const std::string& line, char separator) {
  const boost::escaped_list_separator<char> csv("", std::string(1, separator), "\"");
  std::vector<std::string> fields;
  for (const std::string& field : boost::tokenizer<boost::escaped_list_separator<char>>(line, csv))
    fields.emplace_back(trimmed(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

bool is_skipped(const std::string& line) {
  return line.starts_with('#') || line.starts_with("sep=") ||
         line.find_first_not_of(" \t,;\"") == std::string::npos;
}

char separator_of(const std::string& line) {
  return line.find('\t') != std::string::npos ? '\t' : line.find(';') != std::string::npos ? ';' : ',';
}

/// No name has a space in it. One word alone is a title if several names follow it.
bool is_title(const std::vector<std::string>& fields, const std::vector<std::string>& next) {
  const auto has_space = [](const std::string& field) { return field.find(' ') != std::string::npos; };
  const auto is_number = [](const std::string& field) { return parse_spice_number(field).has_value(); };
  return std::ranges::none_of(next, is_number) &&
         (std::ranges::any_of(fields, has_space) || (fields.size() == 1 && next.size() > 1));
}

}  // namespace

void SweepPoints::add(const std::vector<std::string>& names, Rows rows, const Location& where) {
  for (const std::string& written : names) {
    const std::string name = equal_ignoring_case(written, "tech") ? "tech" : written;
    if (name.empty()) fail(Code::bad_usage, where, "a column has no name");
    if (std::ranges::count(names_, name) > 0) fail(Code::bad_usage, where, "'{}' is swept twice", name);
    names_.push_back(name);
  }
  if (rows.empty()) fail(Code::bad_usage, where, "there are no points to sweep");
  size_ *= rows.size();
  if (size_ > most_points)
    fail(Code::limit_exceeded, where, "the sweep has more than {} points", most_points);
  tables_.push_back(std::move(rows));
}

void SweepPoints::add_range(const std::string& specification) {
  const size_t equals = specification.find('=');
  if (equals == std::string::npos) reject_range(specification, "it has no '='");
  const std::string values = specification.substr(equals + 1);
  Rows rows;
  for (const std::string& value : values.find(':') == std::string::npos
                                      ? split(values, ',')
                                      : expand_range(specification, split(values, ':'))) {
    if (trimmed(value).empty()) reject_range(specification, "a value is empty");
    rows.push_back({std::string(trimmed(value))});
  }
  add({specification.substr(0, equals)}, std::move(rows), {});
}

void SweepPoints::add_table(const Source& csv) {
  std::vector<std::string> header;
  Rows rows;
  char separator = '\0';
  int number = 0;
  const std::vector<std::string> lines = split(csv->text, '\n');
  for (const std::string& line : lines) {
    ++number;
    if (is_skipped(line)) continue;
    if (header.empty()) {
      const auto next = std::find_if_not(lines.begin() + number, lines.end(), is_skipped);
      separator = separator_of(line);
      header = fields_of(line, separator);
      if (next != lines.end() && is_title(header, fields_of(*next, separator_of(*next)))) header.clear();
      continue;
    }
    std::vector<std::string> fields = fields_of(line, separator);
    if (fields.size() != header.size() || std::ranges::count(fields, "") > 0) {
      fail_with_hint(
          Code::bad_usage, locate(csv, number),
          fmt::format("this row needs {} value(s), one for each name in the header", header.size()),
          fmt::format("the header is read as: {}", joined(header)));
    }
    for (const std::string& field : fields) {
      if (field.find(',') == std::string::npos) continue;
      fail_with_hint(Code::bad_usage, locate(csv, number),
                     fmt::format("'{}' has a comma, which may mark decimals or thousands", field),
                     "write numbers like 1234.5");
    }
    rows.push_back(std::move(fields));
  }
  add(header, std::move(rows), locate(csv, 1));
}

std::vector<std::string> SweepPoints::operator[](size_t index) const {
  std::vector<std::string> values;
  for (auto table = tables_.rbegin(); table != tables_.rend(); ++table) {
    const std::vector<std::string>& row = (*table)[index % table->size()];
    values.insert(values.begin(), row.begin(), row.end());
    index /= table->size();
  }
  return values;
}

std::vector<std::string> SweepPoints::values_of(const std::string& name) const {
  auto column = static_cast<size_t>(std::ranges::find(names_, name) - names_.begin());
  std::vector<std::string> values;
  std::set<std::string> seen;
  for (const Rows& table : tables_) {
    for (size_t row = 0; column < table[0].size() && row < table.size(); ++row) {
      if (seen.insert(table[row][column]).second) values.push_back(table[row][column]);
    }
    if (column < table[0].size()) break;
    column -= table[0].size();
  }
  return values;
}

std::string SweepPoints::text() const {
  std::string result = joined(names_);
  for (const Rows& table : tables_) {
    for (const std::vector<std::string>& row : table) result += "\n" + joined(row);
  }
  return result;
}

}  // namespace cairo
