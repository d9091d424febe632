#include "flows/draft/print.hpp"

#include <algorithm>

#include "core/text/strings.hpp"
#include "interpreter/parse/amend.hpp"
#include "interpreter/parse/parse.hpp"

namespace cairo {
namespace {

/// A container or a device, as it is written.
struct Item {
  std::string text;  ///< Of a device.
  Axis axis = Axis::x;
  std::string name;
  std::string settings;
  std::vector<Item> children;
};

void write_item(const Item& item, size_t indent, std::string& out) {
  constexpr size_t longest_line = 100;
  out.append(indent, ' ');
  if (item.children.empty()) {
    out += item.text + "\n";
    return;
  }
  const std::string head = fmt::format("{}{}{} {{", item.axis == Axis::x ? "group" : "slice",
                                       item.name.empty() ? "" : " " + item.name, item.settings);
  std::vector<std::string> parts;
  for (const Item& child : item.children) {
    // A setting runs on past a comma, so a device that has one must come last on its line.
    if (child.children.empty() &&
        (child.text.find(" with ") == std::string::npos || &child == &item.children.back()))
      parts.push_back(child.text);
  }
  if (const std::string line = head + " " + joined(parts) + " }\n";
      parts.size() == item.children.size() && indent + line.size() <= longest_line) {
    out += line;
    return;
  }
  out += head + "\n";
  for (const Item& child : item.children) write_item(child, indent + 2, out);
  out += std::string(indent, ' ') + "}\n";
}

class BodyWriter {
 public:
  BodyWriter(const ModulePrinter& printer, const std::vector<Block>& blocks, const Arrangement& tree,
             std::set<std::string> taken)
      : printer_(printer), blocks_(blocks), tree_(tree), taken_(std::move(taken)), names_(blocks.size()) {}

  std::string declarations() {
    std::vector<std::array<std::string, 3>> lines;
    for (size_t i = 0; i < blocks_.size(); ++i) {
      const Block& block = blocks_[i];
      if (block.name.empty()) continue;
      const bool is_twinned = variant(i).role == SymmetryRole::paired;
      names_[i][0] = claim_name(block.name + (is_twinned ? "_left" : ""), taken_);
      lines.push_back({names_[i][0], printer_.call(variant(i), drawn_by(block, variant(i))), block.remark});
      if (block.is_kept_clear)
        intents_ += fmt::format("  keepout {}  // no wires over its gates\n", names_[i][0]);
      if (!is_twinned) continue;
      names_[i][1] = claim_name(block.name + "_right", taken_);
      lines.push_back({names_[i][1], printer_.call(variant(i), block.images)});
    }
    constexpr size_t widest_aligned = 48;
    std::array<size_t, 2> widths{};
    for (const auto& line : lines)
      widths = {std::max(widths[0], line[0].size()),
                std::max(widths[1], std::min(widest_aligned, line[1].size()))};
    std::string text;
    for (const auto& [name, call, remark] : lines)
      text += fmt::format("  device {:<{}} = {}\n", name, widths[0],
                          remark.empty() ? call : fmt::format("{:<{}}  // {}", call, widths[1], remark));
    return text.empty() ? text : text + "\n";
  }

  std::string placement() {
    Item root = item_for(tree_.root);
    if (root.axis == Axis::y && root.children.size() > 1) {
      // The outer rows keep to their rails.
      for (Item* row : {&root.children.front(), &root.children.back()}) {
        if (!row->children.empty())
          row->settings = row == root.children.data() ? " with align: bottom" : " with align: top";
      }
    }
    std::string text;
    for (const Item& item :
         root.axis == Axis::x && !root.children.empty() ? root.children : std::vector{root})
      write_item(item, 2, text);
    return text + twins_;
  }

  const std::string& intents() const { return intents_; }

 private:
  const Variant& variant(size_t block) const { return blocks_[block].variants[tree_.nodes[block].variant]; }

  bool is_half(size_t id) const {
    const Arrangement::Node& node = tree_.nodes[id];
    return node.is_leaf() ? variant(id).role == SymmetryRole::paired
                          : is_half(node.children[0]) && is_half(node.children[1]);
  }

  static void append(Item& container, Item child) {
    if (child.children.empty() || child.axis != container.axis || !child.name.empty())
      return container.children.push_back(std::move(child));
    std::ranges::move(child.children, std::back_inserter(container.children));
  }

  Item plain_item(size_t id, size_t side) {
    const Arrangement::Node& node = tree_.nodes[id];
    if (node.is_leaf()) {
      const std::string text = names_[id].at(side).empty() ? printer_.call(variant(id), blocks_[id].elements)
                                                           : names_[id].at(side);
      return {blocks_[id].is_flipped ? text + " with orient: flip_y" : text};
    }
    Item item{.axis = node.axis};
    for (const size_t child : node.children)
      append(item, is_half(id) ? plain_item(child, side) : item_for(child));
    return item;
  }

  /// A row of a half, anything in the middle, and the half's image.
  Item mirrored(size_t half, std::optional<size_t> middle) {
    std::array sides{plain_item(half, 0), plain_item(half, 1)};
    std::array<std::string, 2> names;
    for (size_t side = 0; side < 2; ++side) {
      if (tree_.nodes[half].is_leaf()) {
        names.at(side) = names_[half].at(side);
      } else {
        names.at(side) = sides.at(side).name = claim_name(side == 0 ? "left_half" : "right_half", taken_);
      }
    }
    twins_ += fmt::format("  twins {}, {}\n", names[0], names[1]);
    Item row{.children = {sides[0]}};
    if (middle) append(row, item_for(*middle));
    row.children.push_back(sides[1]);
    return row;
  }

  Item item_for(size_t id) {
    const Arrangement::Node& node = tree_.nodes[id];
    if (is_half(id)) return mirrored(id, std::nullopt);
    for (size_t i = 0; i < 2 && !node.is_leaf() && node.axis == Axis::x; ++i) {
      if (is_half(node.children.at(i))) return mirrored(node.children.at(i), node.children.at(1 - i));
    }
    return plain_item(id, 0);
  }

  const ModulePrinter& printer_;
  const std::vector<Block>& blocks_;
  const Arrangement& tree_;
  std::set<std::string> taken_;
  std::vector<std::array<std::string, 2>> names_;  ///< By block: its own, and its image's.
  std::string twins_;
  std::string intents_;
};

}  // namespace

std::string as_word(const std::string& text) { return is_a_name(text) ? text : in_quotes(text); }

std::string claim_name(const std::string& wanted, std::set<std::string>& taken) {
  std::string stem = wanted;
  std::ranges::replace_if(
      stem, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; }, '_');
  if (!is_a_name(stem)) stem = "cell_" + stem;
  std::string name = stem;
  for (int copy = 2; !taken.insert(name).second; ++copy) name = fmt::format("{}_{}", stem, copy);
  return name;
}

std::vector<size_t> drawn_by(const Block& block, const Variant& variant) {
  std::vector<size_t> elements = block.elements;
  if (variant.role != SymmetryRole::paired)
    elements.insert(elements.end(), block.images.begin(), block.images.end());
  return elements;
}

ModulePrinter::ModulePrinter(const NetGraph& graph, std::string name, std::set<std::string> reserved)
    : graph_(graph), name_(std::move(name)), reserved_(std::move(reserved)) {}

std::string ModulePrinter::net(NetId id) const { return as_word(graph_.circuit().net_name(id)); }

std::string ModulePrinter::element(size_t index) const {
  const Element& own = graph_.element(index);
  // xschem puts an X before the name that the schematic shows.
  const std::string shown = own.name.substr(1);
  const bool has_a_prefix = own.kind != DeviceKind::cell && is_a_name(shown) &&
                            graph_.circuit().find_element(shown) == static_cast<int>(index);
  const std::string& name = has_a_prefix ? shown : own.name;
  return reserved_.contains(name) ? in_quotes(name) : as_word(name);
}

std::string ModulePrinter::call(const Variant& variant, const std::vector<size_t>& elements) const {
  if (variant.generator.ends_with(" on ")) return variant.generator + element(elements[0]);
  std::vector<std::string> arguments;
  arguments.reserve(elements.size() + 1);
  for (const size_t index : elements) arguments.push_back(element(index));
  if (!variant.options.empty()) arguments.push_back(variant.options);
  return fmt::format("{}({})", variant.generator, joined(arguments));
}

std::string ModulePrinter::statement(const NetPair& symmetric) const {
  return fmt::format("symmetric {}, {}", net(symmetric.left), net(symmetric.right));
}

std::string ModulePrinter::interface(const std::vector<NetPair>& symmetric,
                                     std::optional<Side> pin_side) const {
  std::string text;
  if (graph_.ground() != no_net) text += fmt::format("  rail {} south\n", net(graph_.ground()));
  if (graph_.power() != no_net) text += fmt::format("  rail {} north\n", net(graph_.power()));
  std::array<std::vector<std::string>, 2> pins;
  for (const NetPair& pair : symmetric) {
    if (!graph_.circuit().is_port(pair.left)) continue;
    pins[0].push_back(net(pair.left));
    pins[1].push_back(net(pair.right));
  }
  if (!pins[0].empty() && pin_side)
    text += fmt::format("  pin {}, {} {}\n", joined(pins[0]), joined(pins[1]),
                        pin_side == Side::north ? "north" : "south");
  if (!pins[0].empty() && !pin_side)
    text += fmt::format("  pin {} west\n  pin {} east\n", joined(pins[0]), joined(pins[1]));
  for (const NetPair& pair : symmetric) text += "  " + statement(pair) + "\n";
  return text;
}

std::string ModulePrinter::module(const std::vector<Block>& blocks, const Arrangement& arrangement,
                                  const std::vector<NetPair>& symmetric) const {
  std::set<std::string> taken = reserved_;
  for (size_t index = 0; index < graph_.circuit().elements.size(); ++index) taken.insert(element(index));
  BodyWriter body(*this, blocks, arrangement, std::move(taken));
  const std::string declarations = body.declarations();
  const std::string placement = body.placement();
  const std::string rest = interface(symmetric, arrangement.pin_side) + body.intents();
  return fmt::format("module {}() {{\n{}{}{}{}}}\n", name_, declarations, placement, rest.empty() ? "" : "\n",
                     rest);
}

std::string ModulePrinter::trial(const std::vector<std::pair<const Block*, const Variant*>>& variants,
                                 const std::vector<NetPair>& symmetric) const {
  std::string text = fmt::format("module {}() {{\n", name_);
  for (const auto& [block, variant] : variants)
    text += "  " + call(*variant, drawn_by(*block, *variant)) + "\n";
  return text + interface(symmetric) + "}\n";
}

}  // namespace cairo
