#include "core/technology/signoff_decks.hpp"

#include <algorithm>
#include <filesystem>

#include "core/technology/toml_table.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// A deck is a program, so a technology file may name only those that the PDK installed.
std::string file_of_the_pdk(TomlTable& table, const std::string& key) {
  const std::filesystem::path path = table.text(key);
  if (!path.string().starts_with("libs.tech/") || std::ranges::count(path, "..") > 0)
    table.reject(key, "must be a file under libs.tech/");
  return path.string();
}

}  // namespace

std::vector<SignoffDeck> read_signoff_decks(TomlTable& root, const std::vector<std::string>& pdk_folders) {
  using Kind = SignoffDeck::Kind;
  std::vector<SignoffDeck> decks;
  for (TomlTable& table : root.tables("signoff")) {
    SignoffDeck deck{
        table.text("name"),
        static_cast<Kind>(table.choice("kind", {"magic_drc", "netgen_lvs", "klayout_drc", "klayout_lvs"}))};
    if (deck.name.empty() || deck.name != plain_name(deck.name) ||
        std::ranges::count(decks, deck.name, &SignoffDeck::name) > 0)
      table.reject("name", "must be a plain word that no other check has");
    if (deck.kind != Kind::magic_drc) deck.deck = file_of_the_pdk(table, "deck");
    if (deck.kind == Kind::magic_drc || deck.kind == Kind::netgen_lvs) {
      deck.magicrc = file_of_the_pdk(table, "magicrc");
    } else {
      deck.arguments = table.texts("arguments");
    }
    table.finish();
    decks.push_back(std::move(deck));
  }
  const auto leaves_the_root = [](const std::string& folder) {
    return folder == ".." || folder.find('/') != std::string::npos;
  };
  if (!decks.empty() && std::ranges::any_of(pdk_folders, leaves_the_root))
    root.reject("signoff", "needs every one of pdk_folders to be a folder directly under PDK_ROOT");
  return decks;
}

}  // namespace cairo
