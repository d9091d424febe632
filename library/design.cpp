#include <algorithm>

#include "cairo_layout/data_files.hpp"
#include "core/netlist/expression.hpp"
#include "core/text/strings.hpp"
#include "formats/pictures/pictures.hpp"
#include "interpreter/parse/format.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

std::vector<std::string> template_parameters(const Design::State& design) {
  std::vector<std::string> names;
  if (design.program.files.empty()) return names;  // It is still to be drafted.
  for (const auto& parameter : top_module(design.program, design.subcircuit->name).parameters)
    names.push_back(parameter.name.text);
  return names;
}

/// In another case, the name means the netlist's parameter if there is one.
std::optional<std::string> template_parameter(const Design::State& design, const std::string& name) {
  const std::vector<std::string> names = template_parameters(design);
  if (std::ranges::count(names, name) > 0) return name;
  for (const std::vector<Parameter>* parameters : {&design.subcircuit->parameters, &design.deck.parameters}) {
    if (std::ranges::count(*parameters, lower_case(name), &Parameter::name) > 0) return std::nullopt;
  }
  const auto found = std::ranges::find(names, lower_case(name), lower_case);
  return found == names.end() ? std::nullopt : std::optional(*found);
}

/// A size that nothing would read is a mistake, however plausible its name.
void require_known_size(const Design::State& design, const std::string& name) {
  const std::string lower = lower_case(name);
  std::vector<std::string> known = template_parameters(design);
  for (const std::vector<Parameter>* parameters : {&design.subcircuit->parameters, &design.deck.parameters}) {
    if (std::ranges::count(*parameters, lower, &Parameter::name) > 0) return;
    for (const Parameter& parameter : *parameters) known.push_back(parameter.name);
  }
  const size_t dot = lower.rfind('.');
  for (size_t i = 0; dot != std::string::npos && i < design.subcircuit->cards.size(); ++i) {
    const Card& card = design.subcircuit->cards[i];
    const std::string owner = lower_case(card.words[0].text);
    if (owner != lower.substr(0, dot) && owner != "x" + lower.substr(0, dot)) continue;
    known = names_of(card.parameters);
    std::erase_if(known, [&](const std::string& p) {
      return std::ranges::count(design.tech.ignored_parameters, p) > 0;
    });
    known.emplace_back("m");
    if (owner[0] == 'r' || owner[0] == 'c') known.emplace_back(1, owner[0]);
    if (card.words.size() == 6 && design.deck.find(card.words.back().text) == nullptr)
      known.emplace_back("nf");
    if (std::ranges::count(known, lower.substr(dot + 1)) > 0) return;
    for (std::string& parameter : known) parameter.insert(0, name.substr(0, dot + 1));
  }
  fail_with_hint(Code::unknown_name, {},
                 fmt::format("'{}' is not a parameter of the template or the netlist", name),
                 suggestion(name, known));
}

}  // namespace

void require_known_names(const Design::State& design, const Sizing& sizing) {
  for (const auto& [name, value] : sizing.sizes) {
    require_known_size(design, name);
    if (!std::isfinite(value)) fail(Code::bad_value, {}, "'{}' is not a finite number", name);
  }
  for (const auto& entry : sizing.parameters) {
    const std::vector<std::string> known = template_parameters(design);
    if (std::ranges::count(known, entry.first) > 0) continue;
    fail_with_hint(Code::unknown_name, {}, fmt::format("the template has no parameter '{}'", entry.first),
                   suggestion(entry.first, known));
  }
}

double read_size(const Design::State& design, const std::string& name, const std::string& value) {
  require_known_size(design, name);
  const std::optional<double> number = parse_spice_number(value);
  if (!number)
    fail_with_hint(Code::bad_value, {}, fmt::format("'{}' for {} is not a number", value, name),
                   "write it as in the netlist, such as 2.5u");
  return *number;
}

Result Design::evaluate(const Sizing& sizing) const {
  return guarded([&] {
    require_known_names(*state_, sizing);
    return Result(lay_out(state_, sizing));
  });
}

ShapeCurve Design::shape_curve(const Sizing& sizing) const {
  return guarded([&] {
    require_known_names(*state_, sizing);
    const Evaluation evaluation = cairo::evaluate(state_->program, inputs_for(*state_, sizing));
    Floorplan::Cache plans;
    const ShapeFunction& sizes = Floorplan::of(*evaluation.top, state_->tech, plans).curve();
    ShapeCurve curve{.svg = plot_shape_curve(sizes, state_->subcircuit->name + " on " + state_->tech.name)};
    for (const Point& size : sizes) curve.sizes_um.emplace_back(size.x.um(), size.y.um());
    return curve;
  });
}

void Design::set(Sizing& sizing, const std::string& name, const std::string& value) const {
  guarded([&] {
    if (const std::optional<std::string> parameter = template_parameter(*state_, name)) {
      // Spreadsheets write flags in capitals.
      const std::string lower = lower_case(value);
      sizing.parameters[*parameter] = lower == "true" || lower == "false" ? lower : value;
      return;
    }
    sizing.sizes[name] = read_size(*state_, name, value);
  });
}

const std::string& Design::template_text() const { return state_->program.sources.back()->text; }

std::vector<std::string> Design::net_names() const {
  return guarded([&] { return elaborate(state_->deck, *state_->subcircuit, state_->tech).nets; });
}

std::vector<std::string> Design::source_files() const {
  std::vector<std::string> names = state_->artwork.files();
  names.push_back(state_->technology_file->name);
  for (std::string& file : state_->libraries->files_read()) names.push_back(std::move(file));
  for (const Source& file : state_->deck.files) names.push_back(file->name);
  for (const Source& file : state_->program.sources) names.push_back(file->name);
  if (state_->outline_file) names.push_back(state_->outline_file->name);
  return names;
}

std::string Design::fingerprint() const {
  std::string text = state_->technology_file->text + state_->subcircuit->name;
  for (const Source& file : state_->deck.files) text += file->text;
  for (const Source& file : state_->program.sources) text += file->text;
  for (const auto& [from, to] : state_->aliases) text += fmt::format("{}={}\n", from, to);
  if (!state_->substrate_net.empty() || !state_->deep_well_net.empty())
    text += state_->substrate_net + " " + state_->deep_well_net;
  const ReadOptions& options = state_->deck.options;
  for (const auto& [from, to] : options.models) text += fmt::format("{}={}\n", from, to);
  if (options.scale || options.width_is_per_finger)
    text += fmt::format("{} {}", options.scale.value_or(0), options.width_is_per_finger);
  if (const std::optional<FixedOutline>& outline = state_->site.outline) {
    const auto corners = [](const Box& b) {
      return fmt::format(" {} {} {} {}", b.x.low.nm(), b.y.low.nm(), b.x.high.nm(), b.y.high.nm());
    };
    text += corners(outline->box);
    for (const FixedOutline::Pin& pin : outline->pins)
      text += pin.port + state_->tech[pin.layer].name + corners(pin.box);
  }
  if (const std::optional<Tile>& tile = state_->site.tile) {
    text += state_->outline_file->text + tile->name;
    for (const auto& [port, pin] : tile->connections) text += fmt::format("{}={}\n", port, pin);
  }
  return fmt::format("{:016x}", std::hash<std::string>()(text));
}

void check_template(const Input& layout_template) {
  guarded([&] { check_program(load_template(layout_template)); });
}

std::string format_template(const Input& layout_template) {
  return guarded([&] { return format_source(load_source(layout_template)); });
}

}  // namespace cairo
