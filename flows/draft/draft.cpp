#include "flows/draft/draft.hpp"

#include <algorithm>

#include "core/netlist/circuit_tree.hpp"
#include "core/text/strings.hpp"
#include "flows/draft/draft_module.hpp"
#include "flows/draft/undrawable.hpp"
#include "generators/generator.hpp"
#include "interpreter/evaluate/evaluator.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {
namespace {

constexpr size_t most_elements = 500;
constexpr const char* header = "import styles\nuse compact  // switches may fold into narrow fingers\n";

Variant black_box_variant(const CellArtwork& binding) {
  Variant variant{"black_box", "file: " + in_quotes(binding.file)};
  std::vector<std::string> pins;
  pins.reserve(binding.pins.size());
  for (const std::string& label : binding.pins) pins.push_back(in_quotes(label));
  if (!pins.empty()) variant.options += ", pins: [" + joined(pins) + "]";
  if (!binding.well.empty()) variant.options += ", well: " + in_quotes(binding.well);
  if (!binding.substrate.empty()) variant.options += ", substrate: " + in_quotes(binding.substrate);
  return variant;
}

class Drafter {
 public:
  explicit Drafter(const DraftRequest& request)
      : request_(request),
        deck_(*request.inputs.deck),
        tech_(*request.inputs.tech),
        circuits_(deck_, tech_, request.inputs.sizes),
        planner_(tech_, circuits_, request.inputs.libraries) {
    for (const auto& names : {names_of(generator_kinds()), element_function_names()})
      names_.insert(names.begin(), names.end());
    names_.insert({"pitch", "grid", "aspect", "precise", "guarded", "fast", "compact", "flip_y", "mirrored"});
  }

  std::string draft() {
    const Subcircuit& top = *request_.inputs.subcircuit;
    DiagnosticLog log;
    find_undrawable(request_, log);
    circuits_.check(top, log, [&](const Element& instance) {
      return request_.black_boxes.contains(lower_case(instance.cell)) ||
             request_.inputs.libraries->has(instance.cell);
    });
    log.throw_if_errors();
    // The top module has first choice, since its name says which subcircuit the template is for.
    const std::string name = claim_name(top.name, names_);
    add_module(top, {request_.inputs.sizes}, name);
    std::string text = fmt::format(
        "// A draft for '{}', arranged for its sizes on {}. Edit it, and pass it back with -t.\n"
        "// A group runs from left to right, a slice from bottom to top. Ports with no 'pin' leave by the "
        "nearest side.\n{}",
        top.name, plain_name(tech_.name), header);
    for (const Drafted& module : modules_) text += "\n" + module.text;
    return text;
  }

 private:
  /// What one use of a subcircuit is given.
  struct Use {
    Sizes sizes;
    std::optional<Surroundings> surroundings;

    bool operator==(const Use&) const = default;
  };

  struct Drafted {
    const Subcircuit* subcircuit;
    std::string name;
    std::string text;
    std::vector<NetPair> symmetric_ports;
    std::set<size_t> needs;  ///< Every module under it.
    std::vector<Use> fits;   ///< Those that it is known to work with.
  };

  Trials trials_for(const Subcircuit& subcircuit, const Use& use, const std::set<size_t>& needs) const {
    Trials trials{request_.inputs, request_.load, header};
    trials.inputs.subcircuit = &subcircuit;
    trials.inputs.sizes = use.sizes;
    trials.inputs.is_a_trial = true;
    trials.inputs.is_under_a_caller = &subcircuit != request_.inputs.subcircuit;
    trials.inputs.surroundings = use.surroundings;
    for (const auto& [name, value] : request_.inputs.sizes) {
      const auto is_among = [lower = lower_case(name)](const std::vector<Parameter>& list) {
        return std::ranges::count(list, lower, &Parameter::name) > 0;
      };
      if (is_among(deck_.parameters) && !is_among(subcircuit.parameters))
        trials.inputs.sizes.try_emplace(name, value);
    }
    for (const size_t index : needs) trials.preamble += modules_[index].text;
    return trials;
  }

  /// One module serves all instances of a subcircuit, unless their sizes break its pairs or mirrors.
  size_t module_for(const Element& instance, const Use& use) {
    for (size_t index = 0; index < modules_.size(); ++index) {
      Drafted& known = modules_[index];
      if (known.subcircuit != instance.definition) continue;
      if (std::ranges::count(known.fits, use) > 0) return index;
      if (!trials_for(*known.subcircuit, use, known.needs).lay_out(known.text, {})) continue;
      known.fits.push_back(use);
      return index;
    }
    return add_module(*instance.definition, use, claim_name(instance.definition->name, names_));
  }

  size_t add_module(const Subcircuit& subcircuit, const Use& use, const std::string& name) {
    Circuit circuit = elaborate(deck_, subcircuit, tech_, use.sizes, request_.inputs.sizes);
    const size_t named_ports = circuit.port_count;
    const bool is_top = &subcircuit == request_.inputs.subcircuit;
    const WellPlan wells =
        use.surroundings ? planner_.plan_within(circuit, *use.surroundings)
                         : planner_.plan_alone(
                               circuit, is_top ? well_choices_in(circuit, request_.inputs) : WellChoices{});
    NetGraph graph(circuit, named_ports);
    graph.wells = wells;
    graph.tech = &tech_;
    if (circuit.elements.empty())
      fail_with_hint(Code::unplaced_device, subcircuit.where,
                     fmt::format("'{}' has no devices", subcircuit.name), "name another with --subckt");
    if (circuit.elements.size() > most_elements) {
      fail_with_hint(Code::limit_exceeded, subcircuit.where,
                     fmt::format("'{}' has {} devices, and a draft takes at most {} in one subcircuit",
                                 subcircuit.name, circuit.elements.size(), most_elements),
                     "split it into subcircuits, or write its template");
    }
    Drafted drafted{.subcircuit = &subcircuit, .name = name, .fits = {use}};
    InstanceVariants instances;
    std::map<size_t, std::vector<NetPair>> symmetric_ports;
    for (size_t index = 0; index < circuit.elements.size(); ++index) {
      const Element& element = circuit.elements[index];
      if (element.kind != DeviceKind::cell) continue;
      if (const auto binding = request_.black_boxes.find(lower_case(element.cell));
          binding != request_.black_boxes.end()) {
        instances[index] = black_box_variant(binding->second);
        continue;
      }
      if (const LibraryCell* cell = request_.inputs.libraries->find(element.cell)) {
        instances[index] = {"logic_row"};
        graph.logic_cells[index] = row_key(*cell, element);
        continue;
      }
      if (request_.inputs.libraries->find_device(element.cell)) {
        instances[index] = {"finger_capacitor"};
        continue;
      }
      if (element.definition == nullptr)
        fail(Code::undefined_cell, element.where, "{} calls '{}', which is not defined", element.name,
             element.cell);
      const size_t inner = module_for(
          element, {element.arguments,
                    planner_.surroundings_of(element, planner_.port_nets(element, circuit), wells)});
      instances[index] = {modules_[inner].name + "() on "};
      if (!modules_[inner].symmetric_ports.empty()) symmetric_ports[index] = modules_[inner].symmetric_ports;
      drafted.needs.insert(inner);
      drafted.needs.insert(modules_[inner].needs.begin(), modules_[inner].needs.end());
    }

    DraftedModule module =
        draft_module(graph, discover_symmetry(graph, symmetric_ports), instances,
                     ModulePrinter(graph, name, names_), trials_for(subcircuit, use, drafted.needs));
    drafted.text = std::move(module.text);
    std::ranges::copy_if(module.symmetric, std::back_inserter(drafted.symmetric_ports),
                         [&](const NetPair& pair) {
                           return circuit.tied_ports.empty() &&
                                  std::max(pair.left, pair.right).index() < circuit.declared_port_count;
                         });
    modules_.push_back(std::move(drafted));
    return modules_.size() - 1;
  }

  const DraftRequest& request_;
  const Deck& deck_;
  const Technology& tech_;
  CircuitTree circuits_;
  WellPlanner planner_;
  std::set<std::string> names_;   ///< Of the modules, and of all that the language or the draft's text uses.
  std::vector<Drafted> modules_;  ///< Each after those that it calls.
};

}  // namespace

std::string draft_template(const DraftRequest& request) { return Drafter(request).draft(); }

}  // namespace cairo
