// What makes a tile one of Tiny Tapeout's: its size, the names of its pins and of its top cell, and its
// layers.
#include <algorithm>
#include <fstream>
#include <utility>

#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"
#include "formats/def/read_def.hpp"
#include "formats/exports/exports.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

constexpr const char* template_hint = "pass one of Tiny Tapeout's tt_analog_*.def for this process, unedited";

ShuttleFacts::TileSize size_of_tile(const Box& box, const Technology& tech, const Location& where) {
  const auto found =
      std::ranges::find(tech.shuttle.tiles, Point{box.width(), box.height()}, &ShuttleFacts::TileSize::size);
  if (found == tech.shuttle.tiles.end())
    fail_with_hint(Code::bad_tile, where,
                   fmt::format("{} has no analog tile of {:g} x {:g} um", tech.name, box.width().um(),
                               box.height().um()),
                   template_hint + std::string(", or add its size to the technology's tiny_tapeout.tiles"));
  return *found;
}

/// Takes the pins in the order of a project's module, so that whatever is left is none of a tile's.
void add_signal_pins(std::vector<FixedOutline::Pin> given, Tile& tile) {
  const auto take = [&](const std::string& name, Tile::Kind kind) {
    const auto found = std::ranges::find(given, name, &FixedOutline::Pin::port);
    if (found == given.end()) return false;
    // The comb that ties outputs low hangs from the top edge.
    const auto first = std::ranges::find(tile.pins, kind, &Tile::Pin::kind);
    if (kind == Tile::Kind::output &&
        (found->box.y.high != tile.size.size.y || (first != tile.pins.end() && first->layer != found->layer)))
      fail_with_hint(Code::bad_tile, found->where,
                     fmt::format("'{}' is not on the top edge, on the layer of the other outputs", name),
                     template_hint);
    tile.pins.push_back({name, kind, found->layer, found->box});
    given.erase(found);
    return true;
  };
  using enum Tile::Kind;
  for (const auto& [bus, kind] : {std::pair{"ui_in", input},
                                  {"uo_out", output},
                                  {"uio_in", input},
                                  {"uio_out", output},
                                  {"uio_oe", output},
                                  {"ua", analog}}) {
    for (int bit = 0; take(fmt::format("{}[{}]", bus, bit), kind);) ++bit;
  }
  for (const char* name : {"ena", "clk", "rst_n"}) take(name, input);
  if (!given.empty())
    fail_with_hint(Code::bad_tile, given[0].where,
                   fmt::format("pin '{}' is none of a tile's, or is repeated, or follows a gap in its bus",
                               given[0].port),
                   template_hint);
}

std::string top_module_name(const TinyTapeout& request, const Subcircuit& subcircuit) {
  constexpr std::string_view prefix = "tt_um_";
  const std::string& name = request.project.empty() ? subcircuit.name : request.project;
  if (!std::ranges::all_of(name, is_word_character))
    fail_with_hint(Code::bad_tile, request.project.empty() ? subcircuit.where : Location(),
                   fmt::format("'{}' cannot name a project", name),
                   "give --project a name of letters, digits and underscores");
  return name.starts_with(prefix) ? name : std::string(prefix) + name;
}

std::map<std::string, std::string> project_info(const TinyTapeout& request, const Subcircuit& subcircuit) {
  std::map<std::string, std::string> info{
      {"title", subcircuit.name}, {"author", ""}, {"description", ""}, {"discord", ""}};
  for (const auto& [key, text] : request.info) {
    if (!info.contains(key))
      fail_with_hint(Code::bad_usage, {}, fmt::format("a project's description has no '{}'", key),
                     suggestion(key, keys_of(info)));
    info[key] = text;
  }
  return info;
}

}  // namespace

void load_tile(const TinyTapeout& request, Design::State& design) {
  Technology& tech = design.tech;
  if (design.site.outline) fail(Code::bad_usage, {}, "give an outline or a tile, but not both");
  if (tech.shuttle.tiles.empty())
    fail_with_hint(Code::bad_tile, {}, fmt::format("the technology {} has no analog tiles", tech.name),
                   "docs/technology.md describes its table tiny_tapeout");
  load_outline({.def = request.def}, design);
  const FixedOutline given = *std::exchange(design.site.outline, std::nullopt);
  const Location file = locate(design.outline_file, 1);
  if (std::ranges::count(given.pins, "ua[0]", &FixedOutline::Pin::port) == 0)
    fail_with_hint(Code::bad_tile, file, "this tile has no analog pins", template_hint);

  Tile tile{.name = top_module_name(request, *design.subcircuit),
            .size = size_of_tile(given.box, tech, file),
            .pins = {{std::string(Tile::ground)}, {std::string(Tile::digital_supply)}},
            .connections = request.connections,
            .info = project_info(request, *design.subcircuit)};
  if (tile.size.has_analog_supply) tile.pins.push_back({std::string(Tile::analog_supply)});
  add_signal_pins(given.pins, tile);
  design.site.tile = std::move(tile);
  tech.rules.insert(tech.rules.end(), tech.shuttle.rules.begin(), tech.shuttle.rules.end());
}

void check_tile_layers(const Result::State& result) {
  const Technology& tech = result.design->tech;
  DiagnosticLog log;
  for (const Occurrence& occurrence : result.flat.occurrences) {
    const auto check = [&](const GdsLayer& gds, const Location& where) {
      if (std::ranges::count(tech.shuttle.forbidden, gds) == 0) return;
      const auto known = std::ranges::find(tech.layers, gds, &Layer::gds);
      log.add(
          {Code::forbidden_layer, where,
           fmt::format("this draws on {}, which the shuttle keeps for its own supplies",
                       known != tech.layers.end() ? known->name
                                                  : fmt::format("layer {}/{}", gds.number, gds.datatype))});
    };
    occurrence.each_shape(
        [&](const Shape& shape, const Location& where) { check(tech[shape.layer].gds, where); });
    if (const std::optional<BlackBox>& box = occurrence.cell->black_box) {
      for (const auto& polygon : box->artwork) check(polygon.first, occurrence.where);
    }
  }
  log.throw_if_errors();
}

void spare_project_info(const std::filesystem::path& folder, const Files& files) {
  const std::filesystem::path path = folder / "info.yaml";
  std::error_code ignored;
  if (!files.contains("info.yaml") || !std::filesystem::is_regular_file(path, ignored)) return;
  std::string first_line;
  std::getline(std::ifstream(path), first_line);
  if (trimmed(first_line) != trimmed(project_info_mark))
    fail_with_hint(Code::unwritable_file, {},
                   fmt::format("'{}' is your own, so it is not replaced", path.string()),
                   "send the output to another folder");
}

}  // namespace cairo
