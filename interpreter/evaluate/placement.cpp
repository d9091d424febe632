#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {

void Evaluator::apply_settings(NodeId node, const Settings& with) {
  const std::vector<std::string> sides{"left", "bottom", "right", "top"};
  with.allow({"left", "bottom", "right", "top", "around", "orient", "align", "stretch"}, "a placement");
  if (const Operand* turn = with.find("orient"); turn != nullptr && to_word(*turn)) {
    const size_t index =
        choose(*to_word(*turn), turn->where, {orientation_names.begin(), orientation_names.end()});
    builder_->orient(node, Orientation::from_index(index), turn->where);
  }
  Node& block = builder_->node(node);
  for (const Side side : all_sides) {
    const Operand* space = with.find(sides[static_cast<size_t>(side)]);
    if (space == nullptr) space = with.find("around");
    if (space == nullptr) continue;
    const Length length = to_length(*space).value_or(0);
    block.surround[side] += is_check() ? length : tech().even(length);
  }
  if (const Operand* stretch = with.find("stretch")) block.stretches = to_flag(*stretch).value_or(false);
  if (const Operand* align = with.find("align"); align != nullptr && to_word(*align)) {
    const bool is_row = block.axis == Axis::x;
    const size_t index = choose(*to_word(*align), align->where,
                                {"center", is_row ? "bottom" : "left", is_row ? "top" : "right", "centre"});
    block.alignment = static_cast<Alignment>(index % 3);
  }
}

void Evaluator::run(const syntax::Container& container, const Location& where) {
  ModuleBuilder& cell = builder(where);
  Node node{.where = where, .axis = container.keyword == "slice" ? Axis::y : Axis::x};
  if (container.keyword == "guard_ring") {
    if (container.ring.size() != 1 || !container.ring[0].name.text.empty())
      fail(Code::bad_arguments, where, "'guard_ring' takes one net, as in guard_ring(vss) {{ ... }}");
    node.ring = cell.net(operand(container.ring[0].value));
  }
  const NodeId id = cell.add_node(std::move(node));
  const size_t wires_before = cell.module().wires.size();
  cell.place(id, where);
  if (!container.name.text.empty()) define(container.name, {value::Block{id}});
  cell.open(id);
  // The names of nested groups stay visible afterwards, for wires to refer to.
  if (!log_.attempt([&] { run(container.body); })) cell.doubt_completeness();
  cell.close();
  if (cell.module().wires.size() > wires_before) cell.note_wires_in(id);
  apply_settings(id, settings(container.settings));
}

void Evaluator::run(const syntax::Place& placement, const Location& /*where*/) {
  place(operand(placement.block), settings(placement.settings));
}

void Evaluator::place(const Operand& block, const Settings& with) {
  constexpr int deepest_list = 1000;
  const Override<int> deeper(depth_, depth_ + 1);
  count_step(block.where);
  // A function called for its statements.
  if (block.value.as<value::None>() != nullptr || in_plan_) return;
  ModuleBuilder& cell = builder(block.where);
  if (block.value.is_unknown()) return cell.doubt_completeness();
  if (const auto* list = block.value.as<value::List>(); list != nullptr && depth_ < deepest_list) {
    for (const Value& item : **list) place({item, block.where}, with);
    return;
  }
  if (block.value.as<value::Block>() == nullptr) reject(block, "a device to place");
  cell.place(block.value.as<value::Block>()->node, block.where);
  apply_settings(block.value.as<value::Block>()->node, with);
}

}  // namespace cairo
