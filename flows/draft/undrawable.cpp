#include "flows/draft/undrawable.hpp"

#include <algorithm>

#include "core/netlist/elements.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/netlist/joins.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

Diagnostic explain(const Card& card, const Subcircuit* empty_cell, const Technology& tech) {
  const std::string& name = card.words[0].text;
  const Word& cell = card.words.back();
  if (card.kind != 'x' && card.kind != 'd' && card.kind != 'q') {
    return {Code::undefined_cell, card.words[0].where,
            fmt::format("{} is not a device that can be laid out", name),
            "move sources and ideal parts out of the subcircuit, into the test bench"};
  }
  const size_t nets = card.words.size() - 2;
  const std::string as_artwork = fmt::format(
      "--black-box {}=FILE.gds{}", cell.text,
      empty_cell != nullptr ? "" : fmt::format(",pins=A:B:... (its {} labels, in this card's order)", nets));
  const bool is_sized = std::ranges::count(card.parameters, "l", &Parameter::name) > 0;
  return {Code::undefined_cell, cell.where,
          empty_cell != nullptr
              ? fmt::format("{} calls '{}', which has no devices", name, cell.text)
              : fmt::format("{} calls '{}', which the netlist does not define and cairo cannot draw on {}",
                            name, cell.text, tech.name),
          is_sized ? fmt::format("if this process has such a device, name it with "
                                 "--model {}=MODEL; else bind a layout of it with {}",
                                 cell.text, as_artwork)
                   : fmt::format("bind its layout with {}, or in a template with black_box({}, file: "
                                 "\"FILE.gds\", pins: [...])",
                                 as_artwork, name)};
}

}  // namespace

void find_undrawable(const DraftRequest& request, DiagnosticLog& log) {
  const Deck& deck = *request.inputs.deck;
  const Technology& tech = *request.inputs.tech;
  std::vector<const Subcircuit*> cells{request.inputs.subcircuit};
  for (size_t i = 0; i < cells.size(); ++i) {
    for (const Card& card : cells[i]->cards) {
      const std::string model = lower_case(card.words.back().text);
      const Subcircuit* called = callee(deck, card);
      const bool is_a_model =
          find_model(tech, model) != nullptr && (called == nullptr || !tech.generic_devices.contains(model));
      // Elaboration has more to say about cards that can only be devices.
      if (card.words.size() < 3 || std::string_view("mrc.").find(card.kind) != std::string_view::npos ||
          is_a_join(card, tech) || is_a_model || deck.options.models.contains(model) ||
          request.black_boxes.contains(model))
        continue;
      if (request.inputs.libraries->has(model)) continue;
      if (called == nullptr && request.inputs.libraries->library_of(model) != nullptr) {
        log.add(request.inputs.libraries->explain_missing(card.words.back().text, card.words.back().where));
      } else if (called == nullptr || called->cards.empty()) {
        log.add(explain(card, called, tech));
      } else if (std::ranges::count(cells, called) == 0) {
        cells.push_back(called);
      }
    }
  }
}

}  // namespace cairo
