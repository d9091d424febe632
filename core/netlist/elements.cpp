#include "core/netlist/elements.hpp"

#include <algorithm>

#include "core/netlist/arguments.hpp"
#include "core/technology/device_class.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr double most_copies = 100'000;

Length implied_width(const DeviceType& type, std::string_view model) {
  for (const auto& [alias, width] : type.aliases) {
    if (equal_ignoring_case(alias, model)) return width;
  }
  return 0;
}

class ElementReader : CardReader {
 public:
  ElementReader(const Card& card, const ElementContext& context, Circuit& circuit)
      : card_(card), context_(context), circuit_(circuit), own_(card.parameters, &context.scope) {
    element_.name = card.words[0].text;
    element_.where = card.words[0].where;
    element_.reading.card = &card;
  }

  Element read() {
    const char letter = card_.kind;
    if (letter == '.')
      fail(Code::netlist_syntax, element_.where, "'{}' is not supported inside a cell", element_.name);
    if (card_.words.size() < 3)
      fail(Code::netlist_syntax, element_.where, "'{}' lacks its nets or its model", element_.name);
    const Word& last = card_.words.back();
    size_t net_count = card_.words.size() - 2;

    const auto mapped = context_.deck.options.models.find(lower_case(last.text));
    const bool is_mapped = mapped != context_.deck.options.models.end();
    const std::string& model = is_mapped ? mapped->second : last.text;
    element_.type = find_model(context_.tech, model);
    if (letter == 'x' && !is_mapped && context_.tech.generic_devices.contains(lower_case(last.text)) &&
        context_.deck.find(last.text) != nullptr) {
      element_.type = nullptr;  // The user's own subcircuit, which happens to be called "nmos".
    }
    if (element_.type != nullptr) {
      read_sized(model, is_mapped);
    } else if ((letter == 'r' || letter == 'c') && net_count <= 2) {
      read_valued(letter);
      net_count = 2;
    } else if (letter == 'm' || letter == 'r' || letter == 'c') {
      reject_model(last, context_.tech);
    } else {
      read_instance(last, net_count);
    }
    for (size_t i = 1; i <= net_count; ++i) element_.nets.push_back(circuit_.add_net(card_.words[i].text));
    if (element_.type != nullptr) finish_device();
    return std::move(element_);
  }

 private:
  std::optional<double> number(const std::string& parameter) override { return take(parameter); }
  int count(const std::string& parameter) override { return take_count(parameter); }
  const Technology& tech() const override { return context_.tech; }
  void warn(Diagnostic warning) override { circuit_.warnings.push_back(std::move(warning)); }

  void read_width_and_length() override {
    const DeviceType& type = *element_.type;
    if (element_.width == 0) element_.width = take_length(type.width_parameter, "w", element_.reading.unit);
    taken_.push_back(type.width_parameter);
    element_.length = take_length(type.length_parameter, "l", element_.reading.unit);
  }

  std::optional<double> override_of(const std::string& name) const {
    for (const auto& [key, value] : context_.sizes) {
      const size_t dot = key.rfind('.');
      if (dot == std::string::npos || !equal_ignoring_case(key.substr(dot + 1), name)) continue;
      const std::string owner = key.substr(0, dot);
      if (equal_ignoring_case(owner, element_.name) || equal_ignoring_case("X" + owner, element_.name))
        return value;
    }
    return std::nullopt;
  }

  /// A parameter's value: from the overrides, else from the card.
  std::optional<double> take(const std::string& name) {
    taken_.push_back(name);
    if (const std::optional<double> value = override_of(name)) return value;
    const auto written = std::ranges::find(card_.parameters, name, &Parameter::name);
    if (written == card_.parameters.end()) return std::nullopt;
    // A name on the right means the subcircuit's parameter first, and only then the card's own. But ngspice
    // calls
    // an X device like any subcircuit, whose plain numbers are assigned first.
    if (card_.kind == 'x' && context_.deck.dialect == Dialect::ngspice &&
        !parse_spice_number(written->expression)) {
      const std::vector<Parameter> none;
      ParameterScope numbers(none, &context_.scope);
      for (const Parameter& other : card_.parameters) {
        if (const auto number = parse_spice_number(other.expression))
          numbers.set(other.name, override_of(other.name).value_or(*number));
      }
      std::optional<double> value;
      if (DiagnosticLog().attempt([&] { value = numbers.evaluate(written->expression, written->where); }))
        return value;
    }
    try {
      return context_.scope.evaluate(written->expression, written->where);
    } catch (const Failure&) {
      return own_.evaluate(name, written->where);
    }
  }

  Location place_of(const std::string& name) const {
    const auto written = std::ranges::find(card_.parameters, name, &Parameter::name);
    return written == card_.parameters.end() ? element_.where : written->where;
  }

  int take_count(const std::string& name) {
    return whole_count(take(name).value_or(1), name, element_.name, place_of(name));
  }

  Length take_length(const std::string& name, const std::string& short_name, double unit) {
    std::optional<double> value = take(short_name);
    if (!value) value = take(name);
    taken_.push_back(name);
    if (!value) fail(Code::bad_size, element_.where, "{} has no {}", element_.name, name);
    const double metres = *value * unit;
    if (metres < 1e-9 || metres > largest_length.metres()) {
      // Far outside any real size, so the other common unit is the likely one.
      const bool looks_like_metres = *value > 0 && *value < 1e-3;
      log_.add({Code::bad_size, place_of(name),
                fmt::format("{} of {} comes to {:g} um", name, element_.name, metres * 1e6),
                fmt::format("here a length of 1 means {:g} um; if this netlist gives {}, pass --scale {}",
                            unit * 1e6, looks_like_metres ? "metres" : "micrometres",
                            looks_like_metres ? "1" : "1u")});
      return 0;
    }
    return Length::from_metres(metres);
  }

  void read_sized(const std::string& model, bool is_mapped) {
    const Technology& tech = context_.tech;
    const Deck& deck = context_.deck;
    const DeviceType& type = *element_.type;
    const bool generic = is_mapped || tech.generic_devices.contains(lower_case(model));
    Reading& reading = element_.reading;
    if (deck.options.scale) {
      reading = {&card_, *deck.options.scale, deck.is_scale_assumed ? "the only one possible" : "--scale"};
    } else if (deck.scale) {
      reading = {&card_, context_.scope.evaluate(deck.scale->expression, deck.scale->where),
                 "the netlist's scale"};
    } else {
      reading = generic ? Reading{&card_, 1, "SPICE's own"} : Reading{&card_, tech.spice_unit, "the model's"};
    }
    reading.width_is_per_finger = deck.options.width_is_per_finger || (tech.width_is_per_finger && !generic);
    element_.width = implied_width(type, model);
    type.device_class->read_sizes(*this, element_);
  }

  void read_valued(char letter) {
    const std::string generic = letter == 'r' ? "resistor" : "capacitor";
    if (!context_.tech.generic_devices.contains(generic)) {
      fail(Code::unknown_model, element_.where, "{} has no {}", context_.tech.name, generic);
    }
    element_.type = &context_.tech.generic(generic);
    std::optional<double> value = take(std::string(1, letter));
    if (!value && card_.words.size() == 4) {
      const Word& word = card_.words[3];
      if (own_.defines("w") || own_.defines("l")) {
        reject_model(word, context_.tech);
      }
      value = context_.scope.evaluate(word.text, word.where);
    }
    if (!value || *value <= 0)
      fail(Code::bad_size, element_.where, "{} needs a value above zero", element_.name);
    element_.value = *value;
  }

  void read_instance(const Word& cell, size_t net_count) {
    element_.cell = cell.text;
    element_.definition = context_.deck.find(cell.text);
    if (element_.definition != nullptr && element_.definition->ports.size() != net_count) {
      fail(Code::netlist_syntax, element_.where, "{} has {} nets, but '{}' has {} ports", element_.name,
           net_count, cell.text, element_.definition->ports.size());
    }
    if (element_.definition != nullptr) {
      Sizes overrides;
      std::vector<std::string> names = names_of(card_.parameters);
      names.emplace_back("m");
      for (const std::string& name : names) {
        if (const std::optional<double> value = override_of(name)) overrides[name] = *value;
      }
      return pass_arguments(card_, context_, overrides, element_, circuit_.warnings);
    }
    element_.copies = take_count("m");
    for (const Parameter& parameter : card_.parameters) {
      // A test bench may leave the parameters of an undefined cell open.
      if (parameter.name != "m")
        DiagnosticLog().attempt([&] { element_.arguments[parameter.name] = *take(parameter.name); });
    }
  }

  /// Schematics give some counts twice, and the models multiply by only one of them.
  void warn_of_differing_counts() {
    for (const std::string& name : context_.tech.count_parameters) {
      const double count = take(name).value_or(1);
      if (count == 1 || count == element_.copies) continue;
      warn({Code::count_ignored, place_of(name),
            fmt::format("{} has {}={:g}, but is drawn with m={}, as it simulates", element_.name, name, count,
                        element_.copies)});
    }
  }

  void finish_device() {
    const DeviceType& type = *element_.type;
    element_.kind = type.kind;
    double copies = 1;
    for (const std::string& multiplier : context_.tech.multipliers) copies *= take_count(multiplier);
    if (copies > most_copies)
      fail(Code::bad_size, element_.where, "{} has more than {} copies", element_.name, most_copies);
    element_.copies = static_cast<int>(copies);
    warn_of_differing_counts();

    const size_t wanted = type.terminal_count();
    if (type.terminals.back().bulk == Bulk::either && element_.nets.size() + 1 == wanted)
      element_.nets.push_back(no_net);  // It lies over the substrate.
    // Some symbols repeat a terminal that is the substrate as a pin of its own.
    if (element_.nets.size() == wanted + 1 && type.terminals.front().bulk == Bulk::substrate &&
        element_.nets.back() == element_.nets.front())
      element_.nets.pop_back();
    if (element_.nets.size() != wanted) {
      fail(Code::netlist_syntax, element_.where, "{} has {} nets, but a {} has {}", element_.name,
           element_.nets.size(), type.model, wanted);
    }
    for (const Parameter& parameter : card_.parameters) {
      if (std::ranges::count(taken_, parameter.name) +
              std::ranges::count(context_.tech.ignored_parameters, parameter.name) >
          0)
        continue;
      log_.add({Code::unknown_parameter, parameter.where,
                fmt::format("{} has the unknown parameter '{}'", element_.name, parameter.name)});
    }
    log_.throw_if_errors();
    check_size(element_, context_.tech);
  }

  const Card& card_;
  const ElementContext& context_;
  Circuit& circuit_;
  ParameterScope own_;
  Element element_;
  std::vector<std::string> taken_;
  DiagnosticLog log_;
};

}  // namespace

Element read_element(const Card& card, const ElementContext& context, Circuit& circuit) {
  return ElementReader(card, context, circuit).read();
}

int whole_count(double count, const std::string& parameter, const std::string& element,
                const Location& where) {
  if (count < 1 || count > most_copies || std::abs(count - std::round(count)) > 1e-6) {
    fail(Code::bad_size, where, "{} of {} is {}; it must be a whole number from 1 to {}", parameter, element,
         count, most_copies);
  }
  return static_cast<int>(std::lround(count));
}

const DeviceType* find_model(const Technology& tech, std::string_view model) {
  for (const DeviceType& type : tech.devices) {
    const auto is_alias = [&](const auto& alias) { return equal_ignoring_case(alias.first, model); };
    if (equal_ignoring_case(type.model, model) || std::ranges::any_of(type.aliases, is_alias)) return &type;
  }
  const auto generic = tech.generic_devices.find(lower_case(model));
  return generic == tech.generic_devices.end() ? nullptr : &tech.devices[generic->second];
}

std::vector<std::string> model_names(const Technology& tech) {
  std::vector<std::string> names{"nmos", "pmos"};
  for (const DeviceType& type : tech.devices) names.push_back(type.model);
  return names;
}

void reject_model(const Word& model, const Technology& tech) {
  const std::optional<std::string> meant = nearest_word(model.text, model_names(tech));
  fail_with_hint(Code::unknown_model, model.where, fmt::format("{} has no model '{}'", tech.name, model.text),
                 fmt::format("{}say which model to draw with --model {}=MODEL; {}",
                             meant ? "did you mean '" + *meant + "'? If not, " : "", model.text,
                             suggestion({}, model_names(tech))));
}

std::string describe_reading(const Element& element) {
  const Reading& reading = element.reading;
  if (reading.card == nullptr || element.type->banded.has_fixed_size) return {};
  std::string text = reading.card->words.size() > 3 ? reading.card->words.back().text : "";
  for (const Parameter& parameter : reading.card->parameters) {
    const DeviceType& type = *element.type;
    for (const std::string& name : {type.width_parameter, type.length_parameter, type.fingers_parameter}) {
      if (parameter.name == name && name != "w" && name != "l" && name != "nf")
        text += fmt::format(" {}={}", name, parameter.expression);
    }
    for (const char* name : {"w", "l", "nf", "m", "r", "c"}) {
      if (parameter.name == name) text += fmt::format(" {}={}", name, parameter.expression);
    }
  }
  if (element.value > 0)
    return fmt::format("{}: {} x {:g} {}, in any shape", trimmed(text), element.copies, element.value,
                       element.kind == DeviceKind::resistor ? "ohms" : "F");
  text += fmt::format(": {} x W {:g} um, L {:g} um; the unit of {:g} m is {}", element.copies,
                      element.width.um(), element.length.um(), reading.unit, reading.unit_from);
  if (element.fingers > 1)
    text += fmt::format("; w is {} {} fingers",
                        reading.width_is_per_finger ? "for each of" : "the total over", element.fingers);
  return text;
}

void check_size(const Element& element, const Technology& tech) {
  if (element.value > 0) return;
  const auto check = [&](const char* name, Length size, Length least) {
    if (size < least) {
      fail(Code::bad_size, element.where, "{} of {} is {:g} um, below the minimum of {:g} um for {}", name,
           element.name, size.um(), least.um(), element.type->model);
    }
  };
  check("W", element.width, element.type->min_width);
  check("L", element.length, element.type->min_length);
  if (element.kind == DeviceKind::capacitor &&
      element.width.nm() * element.length.nm() < tech[element.type->capacitor.plate].area) {
    fail(Code::bad_size, element.where, "{} is below the minimum area of {:g} um2", element.name,
         static_cast<double>(tech[element.type->capacitor.plate].area) / 1e6);
  }
  if (200 * abs(tech.snap(element.length) - element.length) > element.length) {
    fail(Code::bad_size, element.where,
         "L of {} is {:g} um, which the {:g} um grid would change by more than 0.5%", element.name,
         element.length.um(), tech.grid.um());
  }
}

}  // namespace cairo
