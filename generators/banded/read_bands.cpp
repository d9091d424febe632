#include <algorithm>

#include "core/technology/technology_keys.hpp"
#include "generators/banded/bands.hpp"

namespace cairo {
namespace {

Point growth(TomlTable& table, const std::string& key, const Technology& tech) {
  const std::vector<double> by = table.signed_numbers(key, 2);
  return {technology_keys::on_grid(table, key, by[0], tech),
          technology_keys::on_grid(table, key, by[1], tech)};
}

Role role_or(TomlTable& table, Role fallback) {
  return table.has("role") ? static_cast<Role>(table.choice("role", role_names())) : fallback;
}

Band read_band(TomlTable& table, bool is_contacted, const Technology& tech, const DeviceType& type) {
  Band band{.layer = technology_keys::layer(table, "layer", tech), .is_contacted = is_contacted};
  if (table.has("from")) band.from = growth(table, "from", tech);
  if (table.has("to")) band.to = growth(table, "to", tech);
  if (band.from && band.to.x <= band.from->x && band.to.y <= band.from->y)
    table.reject("to", "must lie beyond 'from'");
  if (table.has("side"))
    band.side = static_cast<Side>(table.choice("side", {"west", "south", "east", "north"}));
  if (is_contacted || table.has("terminal"))
    band.terminal = TerminalId(table.choice("terminal", names_of(type.terminals)));
  band.role = role_or(table, is_contacted ? type.terminals[*band.terminal].role : Role::wiring);
  band.has_lead = table.flag_or("lead", false);
  if (is_contacted && tech[band.layer].level < 0) table.reject("layer", "must be a conductor");
  table.finish();
  return band;
}

}  // namespace

std::optional<TerminalId> unringed_deep_well(const Technology& tech, const DeviceType& type) {
  const auto well = std::ranges::find(type.banded.bands, tech.isolation.deep_well, &Band::layer);
  const bool has_a_ring = std::ranges::count(type.terminals, Bulk::substrate, &TerminalType::bulk) > 0;
  if (!tech.isolation.needs_guard_ring || has_a_ring || well == type.banded.bands.end()) return std::nullopt;
  return well->terminal;
}

void read_bands(TomlTable& table, const Technology& tech, DeviceType& type) {
  for (TomlTable& terminal : table.tables("terminals")) {
    const auto bulk = static_cast<Bulk>(
        terminal.has("bulk") ? terminal.choice("bulk", {"none", "p_well", "n_well", "substrate"}) : 0);
    type.terminals.push_back(
        {terminal.text("name"), role_or(terminal, bulk == Bulk::none ? Role::junction : Role::tap), bulk});
    terminal.finish();
  }
  if (type.terminals.size() < 2) table.reject("terminals", "must list two or more");
  std::vector<Band>& bands = type.banded.bands;
  for (const std::string key : {"contacts", "masks", "more_masks"}) {
    for (TomlTable& band : table.tables(key)) bands.push_back(read_band(band, key == "contacts", tech, type));
  }
  for (const TerminalId terminal : type.terminals.ids()) {
    if (std::ranges::none_of(
            bands, [&](const Band& band) { return band.is_contacted && band.terminal == terminal; }))
      table.reject("contacts", "lacks the terminal '" + type.terminals[terminal].name + "'");
  }
  type.avoids_deep_wells = std::ranges::count(bands, tech.isolation.deep_well, &Band::layer) > 0;
  if (type.identity().empty()) table.reject("masks", "must hold a layer that covers the core");
}

}  // namespace cairo
