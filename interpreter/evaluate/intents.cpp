#include <algorithm>

#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

std::optional<NodeId> node_of(const Operand& operand) {
  if (operand.value.is_unknown()) return std::nullopt;
  if (operand.value.as<value::Block>() == nullptr) reject(operand, "a device or a named group");
  return operand.value.as<value::Block>()->node;
}

std::optional<double> positive(const Operand* operand, const Dimension& dimension) {
  const std::optional<double> number = operand == nullptr ? std::nullopt : to_number(*operand, dimension);
  if (number && *number <= 0) fail(Code::bad_value, operand->where, "this must be above zero");
  return number;
}

}  // namespace

void Evaluator::run(const syntax::Intent& intent, const Location& where) {
  ModuleBuilder& cell = builder(where);
  std::vector<Operand> subjects;
  for (const syntax::Expression& subject : intent.subjects) subjects.push_back(operand(subject));
  if (intent.keyword == "symmetric") return declare_symmetric(subjects, where);
  if (intent.keyword == "twins") {
    if (subjects.size() != 2) fail(Code::bad_arguments, where, "'twins' takes two devices");
    const std::optional<NodeId> leader = node_of(subjects[0]);
    const std::optional<NodeId> follower = node_of(subjects[1]);
    if (leader && follower) cell.make_twins(*leader, *follower, where);
    return;
  }
  const Settings with = settings(intent.settings);
  for (const Operand& subject : subjects) {
    if (intent.keyword == "net") {
      describe_net(subject, with, where);
    } else if (const std::optional<NodeId> node = node_of(subject)) {
      cell.module().keep_outs.push_back(*node);
    }
  }
}

void Evaluator::declare_symmetric(const std::vector<Operand>& nets, const Location& where) {
  if (nets.size() > 2)
    fail(Code::bad_arguments, where,
         "'symmetric' takes a left and a right net, or one net that is its own image");
  const NetId left = builder_->net(nets.front());
  const NetId right = builder_->net(nets.back());
  for (const auto& [net, partner] : {std::pair{right, left}, {left, right}}) {
    NetIntent& facts = builder_->intent(net);
    if (facts.mirror != no_net && facts.mirror != partner) {
      fail(Code::bad_value, where, "'{}' is already the image of '{}'", builder_->circuit().net_name(net),
           builder_->circuit().net_name(facts.mirror));
    }
    facts.mirror = partner;
    facts.on_left = net == left;
    facts.symmetry_where = where;
  }
}

void Evaluator::describe_net(const Operand& subject, const Settings& with, const Location& where) {
  constexpr double largest_amps = 10;
  with.allow({"class", "current", "width", "shield", "underlay", "max_capacitance", "max_resistance",
              "max_coupling", "max_mismatch", "bulk", "mesh", "max_drop"},
             "a net");
  const NetId net = builder_->net(subject);
  const auto shield_in = [&](const char* option) {
    const NetId other = with.find(option) != nullptr ? builder_->net(*with.find(option)) : no_net;
    if (other == net) fail(Code::bad_value, with.find(option)->where, "a net cannot shield itself");
    return other;
  };
  const NetId shield = shield_in("shield");
  const NetId underlay = shield_in("underlay");
  if (const Operand* bulk = with.find("bulk"); bulk != nullptr && to_word(*bulk)) {
    const bool is_substrate = choose(*to_word(*bulk), bulk->where, {"substrate", "deep_well"}) == 0;
    builder_->choose_net(is_substrate ? &WellChoices::substrate : &WellChoices::supply, net, where);
  }
  NetIntent& facts = builder_->intent(net);
  facts.where = where;
  if (shield != no_net) facts.shield = shield;
  if (underlay != no_net) facts.underlay = underlay;
  if (const Operand* chosen = with.find("class"); chosen != nullptr && to_word(*chosen)) {
    facts.net_class = static_cast<NetClass>(
        choose(*to_word(*chosen), chosen->where, {"plain", "sensitive", "noisy", "supply"}));
  }
  if (const Operand* width = with.find("width")) facts.width = to_length(*width).value_or(0);
  facts.amps = positive(with.find("current"), dimension::current).value_or(facts.amps);
  if (facts.amps > largest_amps)
    fail(Code::bad_value, with.find("current")->where, "a current may be at most {:g}A", largest_amps);
  if (const auto farads = positive(with.find("max_capacitance"), dimension::capacitance))
    facts.max_farads = farads;
  if (const auto ohms = positive(with.find("max_resistance"), dimension::resistance)) facts.max_ohms = ohms;
  if (const auto volts = positive(with.find("max_drop"), dimension::voltage)) facts.max_drop_volts = volts;
  if (const Operand* mesh = with.find("mesh")) facts.has_mesh = to_flag(*mesh).value_or(false);
  for (const char* option : {"max_coupling", "max_mismatch"}) {
    const Operand* given = with.find(option);
    if (given == nullptr || given->value.is_unknown()) continue;
    const auto* list = given->value.as<value::List>();
    if (list == nullptr || (*list)->size() != 2) reject(*given, "a net and a capacitance, as in [out, 2fF]");
    const NetId other = builder_->net({(*list)->front(), given->where});
    const Operand limit{(*list)->back(), given->where};
    if (const auto farads = positive(&limit, dimension::capacitance))
      builder_->intent(net).pair_bounds.push_back(
          {where, other, *farads, given == with.find("max_mismatch")});
  }
}

}  // namespace cairo
