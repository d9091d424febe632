#include <algorithm>

#include <set>
#include <utility>
#include "cairo_layout/data_files.hpp"
#include "core/netlist/circuit_tree.hpp"
#include "core/netlist/elements.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "generators/device_classes.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

const Subcircuit& choose_subcircuit(const Deck& deck, const Program& program, const std::string& wanted) {
  const std::string& file = deck.files[0]->name;
  if (!wanted.empty() && deck.find(wanted) != nullptr) return *deck.find(wanted);
  std::vector<const Subcircuit*> tops = top_cells(deck);
  if (deck.subcircuits.empty() ||
      (deck.subcircuits.size() == 1 && deck.subcircuits[0].is_file_level && tops.empty()))
    fail_with_hint(Code::unknown_subcircuit, {}, fmt::format("'{}' has no .subckt and no devices", file),
                   "put the devices between .subckt NAME ports... and .ends");
  if (!wanted.empty())
    fail_with_hint(Code::unknown_subcircuit, {}, fmt::format("'{}' has no subcircuit '{}'", file, wanted),
                   suggestion(wanted, names_of(deck.subcircuits)));
  if (!program.files.empty()) {
    if (const Subcircuit* found = deck.find(top_module(program, {}).name.text)) return *found;
    if (tops.size() > 1) std::erase_if(tops, [](const Subcircuit* cell) { return cell->is_file_level; });
  }
  if (tops.size() == 1) return *tops[0];
  // Cells that call each other in a ring leave no top.
  for (size_t i = 0; tops.empty() && i < deck.subcircuits.size(); ++i)
    check_hierarchy(deck, deck.subcircuits[i]);
  fail_with_hint(Code::unknown_subcircuit, {},
                 fmt::format("it is not clear which subcircuit of '{}' to lay out", file),
                 "name one with --subckt; " + suggestion({}, names_of(deck.subcircuits)));
}

ReadOptions read_options(const Setup& setup) {
  if (setup.scale && !(*setup.scale > 0 && std::isfinite(*setup.scale)))
    fail(Code::bad_usage, {}, "a scale must be above zero");
  ReadOptions options{.scale = setup.scale, .width_is_per_finger = setup.width_per_finger};
  for (const auto& [from, to] : setup.models) options.models[lower_case(from)] = to;
  return options;
}

/// Whether the design lacks a parameter or a cell, which a library might hold.
bool lacks_something(const Design::State& design, const Subcircuit& cell, std::set<const Subcircuit*>& seen) {
  if (!seen.insert(&cell).second) return false;
  try {
    return std::ranges::any_of(elaborate(design.deck, cell, design.tech).elements, [&](const Element& e) {
      return e.kind == DeviceKind::cell && design.libraries->library_of(e.cell) == nullptr &&
             (e.definition == nullptr || lacks_something(design, *e.definition, seen));
    });
  } catch (const Failure& failure) {
    return std::ranges::count(failure.diagnostics(), Code::bad_expression, &Diagnostic::code) > 0;
  }
}

void choose_cell(Design::State& design, const Setup& setup) {
  const auto choose = [&] {
    check_hierarchy(design.deck,
                    *(design.subcircuit = &choose_subcircuit(design.deck, design.program, setup.subcircuit)));
  };
  std::set<const Subcircuit*> seen;
  if (design.deck.has_unread_libraries) {
    if (DiagnosticLog().attempt(choose) && !lacks_something(design, *design.subcircuit, seen)) return;
    ReadOptions options = design.deck.options;
    options.reads_libraries = true;
    design.deck = read_deck(Source(design.deck.files[0]), options);
  }
  choose();
}

/// Declares the PDK's cells that the design calls and the netlist does not define.
void declare_library_cells(Design::State& design) {
  std::vector<const Subcircuit*> cells{design.subcircuit};
  std::map<std::string, Subcircuit> declared;
  for (size_t next = 0; next < cells.size(); ++next) {
    for (const Card& card : cells[next]->cards) {
      const Word& name = card.words.back();
      if (const Subcircuit* called = callee(design.deck, card)) {
        if (std::ranges::count(cells, called) == 0) cells.push_back(called);
      } else if (const LibraryCell* cell = card.kind == 'x' ? design.libraries->find(name.text) : nullptr) {
        declared.try_emplace(cell->cell.name, Subcircuit{.name = cell->cell.name,
                                                         .where = name.where,
                                                         .ports = cell->cell.nets,
                                                         .is_from_the_pdk = true});
      }
    }
  }
  const std::string top = design.subcircuit->name;
  for (auto& entry : declared) design.deck.add(std::move(entry.second));
  design.subcircuit = design.deck.find(top);
}

bool has_an_impossible_size(const Design::State& design) {
  const Sizes as_written;
  DiagnosticLog log;
  CircuitTree(design.deck, design.tech, as_written).check(*design.subcircuit, log, [](const Element&) {
    return false;
  });
  return std::ranges::count(log.entries(), Code::bad_size, &Diagnostic::code) > 0;
}

/// No size is legal both in metres and in micrometres, so a netlist that fits only the other unit means that.
void settle_unit(Design::State& design) {
  Deck& deck = design.deck;
  if (deck.options.scale || deck.scale || !has_an_impossible_size(design)) return;
  for (const double scale : {1.0, 1e-6}) {
    deck.options.scale = scale;
    if (has_an_impossible_size(design)) continue;
    deck.is_scale_assumed = true;
    return deck.warnings.push_back(
        {Code::unit_assumed, design.subcircuit->where,
         fmt::format("the sizes in '{}' are read as {}, the only unit in which {} can draw them",
                     design.subcircuit->name, scale == 1 ? "metres" : "micrometres", design.tech.name)});
  }
  deck.options.scale.reset();
}

Program drafted_template(const Design::State& design, const Setup& setup, const TemplateWriter& drafter) {
  Sizing sizing{.keep_fingers = setup.draft_keeps_fingers, .refold = setup.draft_refolds};
  for (const auto& [name, value] : setup.draft_settings) sizing.sizes[name] = read_size(design, name, value);
  DraftRequest request{.inputs = inputs_for(design, sizing), .load = load_draft};
  request.inputs.aliases.clear();
  for (const auto& [cell, artwork] : setup.black_boxes) {
    // The draft may be saved anywhere, and a template's paths start from its own folder.
    const std::string file = fs::absolute(artwork.file).lexically_normal().string();
    request.black_boxes[lower_case(cell)] = {file, artwork.pins, artwork.well, artwork.substrate};
  }
  return load_draft(drafter(request));
}

}  // namespace

std::shared_ptr<const Design::State> load_design(const Setup& setup, const TemplateWriter& drafter) {
  const auto design = std::make_shared<Design::State>();
  const bool has_template = !setup.layout_template.name.empty() || setup.layout_template.text;
  if (has_template && !setup.black_boxes.empty())
    fail_with_hint(Code::bad_usage, {}, "--black-box is for drafts",
                   "a template binds its own with black_box(...)");
  if (!has_template && !setup.aliases.empty())
    fail_with_hint(Code::bad_usage, {}, "--map is for a template's names",
                   "a draft uses the netlist's own; to rename a model, use --model");
  DiagnosticLog log;
  log.attempt([&] { design->deck = read_deck(load_source(setup.netlist), read_options(setup)); });
  if (has_template) log.attempt([&] { lint(design->program = load_template(setup.layout_template)); });
  log.attempt([&] {
    design->tech =
        load_technology(setup.technology, design->technology_file = technology_source(setup.technology));
  });
  log.throw_if_errors();
  for (const auto& [from, to] : setup.models) {
    if (find_model(design->tech, to) == nullptr)
      fail_with_hint(Code::unknown_model, {},
                     fmt::format("{} has no model '{}' to draw '{}' with", design->tech.name, to, from),
                     suggestion(to, model_names(design->tech)));
  }
  const bool is_own_file = !setup.technology.text && design->technology_file->name == setup.technology.name;
  design->technology_reference =
      is_own_file ? fs::absolute(setup.technology.name).lexically_normal().string() : setup.technology.name;
  design->aliases = setup.aliases;
  design->libraries = std::make_unique<CellLibraries>(
      design->tech, [](const std::string& path) { return read_gds(read_bytes(path), path); });
  design->substrate_net = setup.substrate_net;
  design->deep_well_net = setup.deep_well_net;
  if (setup.outline) load_outline(*setup.outline, *design);
  try {
    choose_cell(*design, setup);
    declare_library_cells(*design);
    if (setup.tiny_tapeout) load_tile(*setup.tiny_tapeout, *design);
    settle_unit(*design);
    if (!has_template) design->program = drafted_template(*design, setup, drafter);
  } catch (const Failure& failure) {
    // A file that was not found may be why.
    for (const Diagnostics* list : {&std::as_const(design->deck.warnings), &failure.diagnostics()}) {
      for (const Diagnostic& diagnostic : *list) log.add(diagnostic);
    }
    log.throw_if_errors();
  }
  return design;
}

}  // namespace cairo
