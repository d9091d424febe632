#include "flows/filter/specification.hpp"

#include <algorithm>

#include "core/technology/toml_table.hpp"
#include "core/text/quantity.hpp"

namespace cairo::sc {
namespace {

constexpr int format_version = 1;
constexpr int highest_order = 15;

double hertz(TomlTable& table, const std::string& key) {
  const std::optional<Quantity> value = parse_quantity(table.node(key).value_or(std::string()));
  if (!value || value->dimension != dimension::frequency || value->value < 0)
    table.reject(key, "must be a frequency in quotes, such as \"6kHz\"");
  return value->value;
}

double above_zero(TomlTable& table, const std::string& key) {
  if (table.number(key) == 0) table.reject(key, "must be above zero");
  return table.number(key);
}

Band read_band(TomlTable table, const std::string& limit, double clock_hertz) {
  Band band{table.where(limit), table.has("from") ? hertz(table, "from") : 0,
            table.has("to") ? hertz(table, "to") : clock_hertz / 2, above_zero(table, limit)};
  if (band.from_hertz >= band.to_hertz || band.to_hertz > clock_hertz / 2)
    table.reject(table.has("to") ? "to" : "from", "must leave a band between 0 Hz and half the clock");
  table.finish();
  return band;
}

std::vector<double> list(TomlTable& table, const std::string& key) {
  const toml::array* array = table.node(key).as_array();
  if (array == nullptr) table.reject(key, "must be a list");
  return table.numbers(key, array->size());
}

Ladder read_ladder(TomlTable table) {
  Ladder ladder{above_zero(table, "source_ohms"), above_zero(table, "load_ohms")};
  const std::vector<double> shunts = list(table, "shunt_farads");
  const std::vector<double> series = list(table, "series_henries");
  if (shunts.empty() || series.size() > shunts.size() || series.size() + 1 < shunts.size() ||
      shunts.size() + series.size() > highest_order)
    table.reject(
        "series_henries",
        fmt::format("must have as many entries as 'shunt_farads', or one fewer, and {} at most in all",
                    highest_order));
  for (size_t i = 0; i < shunts.size() + series.size(); ++i) {
    ladder.elements.push_back((i % 2 == 0 ? shunts : series)[i / 2]);
    if (ladder.elements.back() == 0)
      table.reject(i % 2 == 0 ? "shunt_farads" : "series_henries", "must all be above zero");
  }
  if (table.has("bridge_farads")) ladder.bridges = list(table, "bridge_farads");
  if (!ladder.bridges.empty() && ladder.bridges.size() != shunts.size() - 1)
    table.reject("bridge_farads", "must have one entry between each two shunts");
  table.finish();
  return ladder;
}

}  // namespace

Specification read_specification(const Source& file) {
  const toml::table document = parse_toml(file, Code::filter_syntax);
  TomlTable root(file, document, "", Code::filter_syntax);
  if (root.number("format") != format_version)
    root.reject("format", "must be 1", "a later format needs a later cairo");
  Specification wanted{root.where("clock"), hertz(root, "clock")};
  if (wanted.clock_hertz == 0) root.reject("clock", "must be above zero");
  if (root.has("ladder")) {
    wanted.ladder = read_ladder(root.table("ladder"));
  } else {
    wanted.family =
        static_cast<Specification::Family>(root.choice("response", {"butterworth", "chebyshev", "elliptic"}));
    root.node("passband");
  }
  if (root.has("passband"))
    wanted.passband = read_band(root.table("passband"), "ripple_db", wanted.clock_hertz);
  if (wanted.passband &&
      (wanted.passband->to_hertz > 0.4 * wanted.clock_hertz || (wanted.ladder && wanted.is_bandpass())))
    root.reject("passband", "must end below 0.4 of the clock, and for a ladder start at 0 Hz");
  for (TomlTable& table : root.tables("stopbands")) {
    const Band& band = wanted.stopbands.emplace_back(read_band(table, "loss_db", wanted.clock_hertz));
    if (!wanted.passband) root.reject("stopbands", "needs a passband to count its loss from");
    if (band.from_hertz <= wanted.passband->to_hertz && band.to_hertz >= wanted.passband->from_hertz)
      fail_with_hint(Code::impossible_mask, band.where, "this stopband meets the passband",
                     "leave a gap between them");
  }
  if (!wanted.ladder && root.has("order")) {
    const double order = root.number("order");
    const bool is_elliptic = wanted.family == Specification::Family::elliptic;
    if (order < 1 || order > highest_order || order != std::floor(order) ||
        (is_elliptic && std::fmod(order, 2) == 0))
      root.reject("order", fmt::format("must be a whole number from 1 to {}, and odd for an elliptic filter",
                                       highest_order));
    wanted.order = static_cast<int>(order);
  }
  if (!wanted.ladder && wanted.stopbands.empty() &&
      (!wanted.order || wanted.family == Specification::Family::elliptic))
    root.reject("response", "needs stopbands, or for an all-pole filter an order");
  root.finish();
  return wanted;
}

}  // namespace cairo::sc
