#include <algorithm>

#include "core/netlist/elements.hpp"
#include "core/text/strings.hpp"
#include "generators/device_classes.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

constexpr int largest_count = 100'000;

std::optional<double> amount(const Operand& operand, const Dimension& dimension) {
  const std::optional<double> number = to_number(operand, dimension);
  if (number && *number < 0) fail(Code::bad_value, operand.where, "this cannot be negative");
  return number;
}

std::optional<OptionValue> option_value(const OptionSpec& spec, const Operand& operand) {
  if (operand.value.as<value::Unknown>() != nullptr) return std::nullopt;
  switch (spec.type) {
    case OptionType::flag: return to_flag(operand);
    case OptionType::count: return to_whole(operand, 1, largest_count);
    case OptionType::length: return to_length(operand);
    case OptionType::word: return spec.words[choose(*to_word(operand), operand.where, spec.words)];
    case OptionType::text:
    case OptionType::net: return to_word(operand);
    case OptionType::capacitance:
    case OptionType::weight:
      return amount(operand, spec.type == OptionType::weight ? dimension::none : dimension::capacitance);
    case OptionType::names: break;
  }
  if (operand.value.as<value::List>() == nullptr) reject(operand, "a list of names");
  std::vector<std::string> names;
  for (const Value& item : **operand.value.as<value::List>())
    names.push_back(to_word({item, operand.where}).value_or(""));
  return names;
}

void set_options(const GeneratorKind& kind, const Settings& given, Options& options) {
  given.allow(names_of(kind.options), "'" + kind.name + "'");
  for (const auto& [name, operand] : given.entries()) {
    const OptionSpec& spec = *std::ranges::find(kind.options, name.text, &OptionSpec::name);
    if (std::optional<OptionValue> value = option_value(spec, operand))
      options.set(spec.name, std::move(*value));
  }
}

Value from_technology(const StyleDefault& entry) {
  if (const bool* flag = std::get_if<bool>(&entry.value)) return {*flag};
  if (const double* number = std::get_if<double>(&entry.value)) return {Quantity{*number}};
  const std::optional<Quantity> quantity = parse_quantity(std::get<std::string>(entry.value));
  return quantity ? Value{*quantity} : Value{std::get<std::string>(entry.value)};
}

constexpr const char* instance_noun = "an instance of a cell";

/// Null for the generators of cells.
const DeviceClass* class_drawn_by(const GeneratorKind& kind) {
  for (const DeviceClass* candidate : device_classes()) {
    if (candidate->kind == kind.draws &&
        (kind.draws != DeviceKind::other || candidate->generator == kind.name))
      return candidate;
  }
  return nullptr;
}

std::string noun(const DeviceClass* device_class) {
  return device_class != nullptr ? device_class->noun : instance_noun;
}

}  // namespace

Options Evaluator::default_options(const GeneratorKind& kind) {
  Options options;
  Settings from_file;
  for (size_t i = 0; !is_check() && i < tech().style.size(); ++i) {
    const StyleDefault& entry = tech().style[i];
    if (find_generator(entry.generator) == nullptr) {
      fail_with_hint(Code::bad_technology, entry.where,
                     fmt::format("'style.{}' is not a generator", entry.generator),
                     suggestion(entry.generator, names_of(generator_kinds())));
    }
    if (entry.generator == kind.name)
      from_file.add({entry.option, entry.where}, {from_technology(entry), entry.where});
  }
  set_options(kind, from_file, options);
  for (const value::Style& style : std::vector(styles_)) {
    const Override<Scope*> inside(scope_, &global_scope_);
    for (const auto& [generator, arguments] : style.style->defaults) {
      if (generator.text == kind.name) set_options(kind, settings(arguments), options);
    }
  }
  return options;
}

void Evaluator::require_kind(const GeneratorKind& kind, size_t index, const Location& where) {
  const Element& element = builder_->circuit().elements[index];
  const DeviceClass* own = element.type != nullptr ? element.type->device_class : nullptr;
  if (is_check() || own == class_drawn_by(kind)) return;
  if (element.kind == DeviceKind::cell && element.definition == nullptr) {
    reject_model({element.cell, element.where}, tech());
  }
  fail(Code::wrong_type, where, "'{}' draws {}, but {} is {}", kind.name, noun(class_drawn_by(kind)),
       element.name, noun(own));
}

Value Evaluator::call_generator(const GeneratorKind& kind, const Call& call) {
  ModuleBuilder& cell = builder(call.where);
  PendingDevice pending{.kind = &kind, .options = default_options(kind)};
  set_options(kind, call.named, pending.options);
  for (const OptionSpec& spec : kind.options) {
    if (spec.type != OptionType::net) continue;
    const Operand* given = call.named.find(spec.name);
    const std::string name = pending.options.word(spec.name);
    pending.option_nets[spec.name] =
        name.empty() ? no_net : cell.net({{name}, given != nullptr ? given->where : call.where});
  }
  if (kind.takes_a_file() && call.named.find("file") == nullptr) {
    fail(Code::bad_arguments, call.where, "'{}' needs a file, as in file: \"cell.gds\"", kind.name);
  }

  DiagnosticLog missing;
  bool count_known = true;
  for (const Operand& argument : call.positional) {
    count_known = count_known && !argument.value.is_unknown();
    const auto* list = argument.value.as<value::List>();
    for (const Value& item : list != nullptr ? **list : std::vector{argument.value}) {
      missing.attempt([&] {
        pending.elements.push_back(cell.element({item, argument.where}));
        require_kind(kind, pending.elements.back(), argument.where);
      });
    }
  }
  missing.throw_if_errors();
  const size_t count = pending.elements.size();
  if (count_known && (count < kind.fewest_elements || count > kind.most_elements)) {
    fail(Code::bad_arguments, call.where, "'{}' takes {}{} device(s), but has {}", kind.name,
         kind.most_elements > kind.fewest_elements ? "at least " : "", kind.fewest_elements, count);
  }
  for (const size_t element : pending.elements) {
    for (auto [entry, end] = cell.preferences.equal_range(element); entry != end; ++entry)
      set_options(kind, entry->second, pending.options);
  }
  const std::string name = cell.circuit().elements[pending.elements[0]].name;
  return {value::Block{cell.add_device({.name = name, .where = call.where}, std::move(pending))}};
}

Value Evaluator::prefer(const Call& call) {
  ModuleBuilder& cell = builder(call.where);
  for (const Operand& subject : call.positional) {
    const size_t element = cell.element(subject);
    if (cell.owner(element))
      fail_with_hint(Code::misplaced_statement, subject.where,
                     fmt::format("{} is already drawn", cell.circuit().elements[element].name),
                     "put 'prefer' before the generator's call");
    cell.preferences.emplace(element, call.named);
  }
  return {};
}

const std::vector<std::string>& element_function_names() {
  static const std::vector<std::string> names{"nmos", "pmos", "res", "cap"};
  return names;
}

Value Evaluator::make_element(const std::string& function, const Call& call) {
  ModuleBuilder& cell = builder(call.where);
  const bool is_mos = function.ends_with("mos");
  const std::vector<std::string> terminals =
      is_mos ? std::vector<std::string>{"d", "g", "s", "b"} : std::vector<std::string>{"p", "n"};
  std::vector<std::string> allowed = terminals;
  allowed.insert(allowed.end(), {"w", "l", "m", "model", is_mos ? "nf" : "value"});
  call.named.allow(allowed, "'" + function + "'");
  const auto needed = [&](const std::string& name) -> const Operand& {
    if (call.named.find(name) == nullptr)
      fail(Code::bad_arguments, call.where, "'{}' needs '{}:'", function, name);
    return *call.named.find(name);
  };
  if (call.positional.size() != 1)
    fail(Code::bad_arguments, call.where,
         "'{}' takes the new element's name, then its nets and sizes by name", function);

  Element element{.name = to_word(call.positional[0]).value_or(""), .where = call.where};
  if (!is_check() &&
      (element.name != plain_name(element.name) || cell.circuit().find_element(element.name) >= 0)) {
    fail(Code::duplicate_name, call.positional[0].where, "'{}' is taken, or is not a plain name",
         element.name);
  }
  for (const std::string& name : terminals) element.nets.push_back(cell.net(needed(name)));
  if (const Operand* value = call.named.find("value")) {
    element.value =
        to_number(*value, function == "res" ? dimension::resistance : dimension::capacitance).value_or(1);
    if (element.value <= 0) fail(Code::bad_value, value->where, "the value must be above zero");
  } else {
    element.width = to_length(needed("w")).value_or(0);
    element.length = to_length(needed("l")).value_or(0);
  }
  if (const Operand* copies = call.named.find("m"))
    element.copies = to_whole(*copies, 1, largest_count).value_or(1);
  if (const Operand* fingers = call.named.find("nf"))
    element.fingers = to_whole(*fingers, 1, largest_count).value_or(1);
  element.states_fingers = call.named.find("nf") != nullptr;
  if (is_check()) return {value::Element{cell.add_element(std::move(element))}};

  const Operand* chosen = call.named.find("model");
  const std::string model = chosen != nullptr   ? *to_word(*chosen)
                            : is_mos            ? function
                            : function == "res" ? "resistor"
                                                : "capacitor";
  element.kind = is_mos ? DeviceKind::mos : function == "res" ? DeviceKind::resistor : DeviceKind::capacitor;
  element.type = find_model(tech(), model);
  if (element.type == nullptr || element.type->kind != element.kind) {
    fail_with_hint(Code::unknown_model, call.where,
                   fmt::format("{} has no model '{}' for '{}'", tech().name, model, function),
                   suggestion(model, model_names(tech())));
  }
  if (element.kind == DeviceKind::resistor && element.type->resistor.has_bulk) element.nets.push_back(no_net);
  check_size(element, tech());
  return {value::Element{cell.add_element(std::move(element))}};
}

}  // namespace cairo
