#include "flows/sweep/rows.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/netlist/expression.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

using Json = nlohmann::ordered_json;

bool is_shape(const std::string& name) { return name == "aspect" || name == "height" || name == "width"; }

/// A spreadsheet would run text that starts like a formula, so such text gets an apostrophe.
std::string csv_field(std::string text) {
  if (text.find_first_of("=+-@\t") == 0 && !parse_spice_number(text)) text.insert(0, "'");
  if (text.find_first_of(",\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted += c == '"' ? "\"\"" : std::string(1, c == '\n' ? ' ' : c);
  return quoted + '"';
}

std::string csv_line(const std::vector<std::string>& fields) {
  std::vector<std::string> safe;
  std::ranges::transform(fields, std::back_inserter(safe), csv_field);
  return joined(safe, ",") + "\n";
}

double rounded(double value) { return std::round(value * 1e4) / 1e4; }

}  // namespace

RowMaker::RowMaker(const Sweep& sweep) : sweep_(sweep), nets_(sweep.nets) {
  std::vector<std::string> technologies = sweep.points.values_of("tech");
  if (technologies.empty()) technologies.push_back(sweep.setup.technology.name);
  if (technologies[0].empty()) fail(Code::bad_usage, {}, "a sweep needs --tech, or 'tech' among its points");
  for (const std::string& technology : technologies) {
    Setup setup = sweep.setup;
    if (technology != setup.technology.name) setup.technology = {technology};
    designs_.emplace(technology, Design(setup));
  }
  const Design& design = designs_.at(technologies[0]);
  Sizing trial;
  for (const auto& [name, value] : sweep.settings) design.set(trial, name, value);
  for (const std::string& name : sweep.points.names()) {
    meanings_.push_back(name);
    try {
      if (name != "tech" && !is_shape(name)) design.set(trial, name, "1");
    } catch (const Error&) {
      // WIDTH is the cell's, unless the design has a parameter of that name.
      if (!is_shape(meanings_.back() = lower_case(name))) throw;
    }
  }
  const std::vector<std::string> known = design.net_names();
  for (const std::string& net : nets_) {
    const auto is_it = [&](const std::string& name) { return equal_ignoring_case(name, net); };
    if (net.find('/') == std::string::npos && std::ranges::none_of(known, is_it))
      fail_with_hint(Code::missing_net, {}, fmt::format("there is no net '{}'", net), suggestion(net, known));
  }
  if (nets_.empty()) nets_ = known;
}

Result RowMaker::evaluate(const std::vector<std::string>& values) const {
  const std::vector<std::string>& names = meanings_;
  const auto technology = std::ranges::find(names, "tech");
  const Design& design = technology == names.end()
                             ? designs_.begin()->second
                             : designs_.at(values[static_cast<size_t>(technology - names.begin())]);
  Sizing sizing = sweep_.base;
  for (const auto& [name, value] : sweep_.settings) design.set(sizing, name, value);
  for (size_t i = 0; i < names.size(); ++i) {
    if (is_shape(names[i])) {
      const bool is_plain = values[i].find_first_not_of("0123456789.eE+-") == std::string::npos;
      const std::optional<double> number = is_plain ? parse_spice_number(values[i]) : std::nullopt;
      if (!number) throw Error(fmt::format("{} '{}' is not a plain number", names[i], values[i]), 2);
      (names[i] == "aspect"   ? sizing.aspect
       : names[i] == "height" ? sizing.height_um
                              : sizing.width_um) = number;
    } else if (names[i] != "tech") {
      design.set(sizing, names[i], values[i]);
    }
  }
  Result result = design.evaluate(sizing);
  if (sweep_.verify) result.layout_files();
  return result;
}

std::string RowMaker::header() const {
  if (sweep_.json_lines) return {};
  std::vector<std::string> fields{"point", "status"};
  fields.insert(fields.end(), sweep_.points.names().begin(), sweep_.points.names().end());
  fields.insert(fields.end(), {"width_um", "height_um", "area_um2"});
  for (const std::string& net : nets_) fields.insert(fields.end(), {net + ".total_ff", net + ".max_ohms"});
  fields.emplace_back("error");
  return csv_line(fields);
}

std::string RowMaker::row(size_t point) const {
  const std::vector<std::string> values = sweep_.points[point];
  Json entry{{"point", point + 1}, {"status", "ok"}, {"inputs", Json::object()}};
  for (size_t i = 0; i < values.size(); ++i) entry["inputs"][sweep_.points.names()[i]] = values[i];
  std::vector<double> figures;
  std::string error;
  try {
    const Result result = evaluate(values);
    figures = {result.width_um(), result.height_um(), rounded(result.area_um2())};
    for (const std::string& name : nets_) {
      const NetFigures net = result.net(name);
      figures.insert(figures.end(), {rounded(net.total_ff), rounded(net.max_ohms)});
    }
  } catch (const Error& failure) {
    error = split(failure.what(), '\n')[0];
    entry["status"] = "failed";
    figures.clear();
  }

  if (!sweep_.json_lines) {
    std::vector<std::string> fields{std::to_string(point + 1), entry["status"]};
    fields.insert(fields.end(), values.begin(), values.end());
    for (size_t i = 0; i < 3 + 2 * nets_.size(); ++i)
      fields.push_back(figures.empty() ? "" : fmt::format("{}", figures[i]));
    fields.push_back(error);
    return csv_line(fields);
  }
  if (figures.empty()) {
    entry["error"] = error;
  } else {
    entry.update({{"width_um", figures[0]}, {"height_um", figures[1]}, {"area_um2", figures[2]}});
    for (size_t i = 0; i < nets_.size(); ++i)
      entry["nets"][nets_[i]] = {{"total_ff", figures[3 + 2 * i]}, {"max_ohms", figures[4 + 2 * i]}};
  }
  return entry.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

bool RowMaker::is_failure(const std::string& row) const {
  return row.substr(row.find(',') + 1).starts_with(sweep_.json_lines ? R"("status":"failed")" : "failed");
}

std::string RowMaker::fingerprint() const {
  const Sizing& base = sweep_.base;
  std::string text =
      fmt::format("{} {}/{} {} {} {} {} {} {}\n", joined(nets_), sweep_.shard, sweep_.shards,
                  sweep_.json_lines, sweep_.verify,
                  base.refold         ? "refold"
                  : base.keep_fingers ? "true"
                                      : "false",
                  base.aspect.value_or(0), base.height_um.value_or(0), base.width_um.value_or(0));
  for (const auto& entry : designs_) text += entry.second.fingerprint();
  for (const auto& [name, value] : sweep_.settings) text += fmt::format("{}={}\n", name, value);
  return fmt::format("{:016x}", std::hash<std::string>()(text + sweep_.points.text()));
}

}  // namespace cairo
