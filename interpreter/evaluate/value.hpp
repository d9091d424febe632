#pragma once

#include <map>
#include <memory>
#include <variant>

#include "core/text/quantity.hpp"
#include "interpreter/evaluate/module.hpp"
#include "interpreter/parse/syntax.hpp"

namespace cairo {

struct Value;

namespace value {

/// What a call gives that returns nothing.
struct None {};
/// What a check without a netlist cannot know. An unknown number is instead a NaN with its unit.
struct Unknown {};
/// A word that nothing defines. Whatever receives it reads it as a device, a net or an option's value.
struct Name {
  std::string text;
};
/// A layer, by the name that a template uses.
struct Layer {
  std::string name;
  LayerId id = no_layer;
};
/// An element of the module's circuit.
struct Element {
  size_t index = 0;
};
/// A device, a group, a slice or a module.
struct Block {
  NodeId node = 0;
  bool abutment = false;
};
/// A point that is known once the devices are placed.
struct Corner {
  Position x;
  Position y;
};
/// A module, function or plan, not yet called.
struct Callable {
  const syntax::Definition* definition = nullptr;
};
/// A style, not yet used.
struct Style {
  const syntax::Style* style = nullptr;
};
using Fields = std::map<std::string, Value>;
using Record = std::shared_ptr<const Fields>;
using List = std::shared_ptr<const std::vector<Value>>;

}  // namespace value

/// Anything that an expression can give.
struct Value {
  std::variant<value::None, value::Unknown, bool, Quantity, std::string, value::Name, value::List,
               value::Layer, value::Element, value::Block, Terminal, Position, value::Corner, value::Callable,
               value::Style, value::Record>
      data;

  template <class Type>
  const Type* as() const {
    return std::get_if<Type>(&data);
  }
  bool is_unknown() const {
    return as<value::Unknown>() != nullptr ||
           (as<Quantity>() != nullptr && std::isnan(as<Quantity>()->value));
  }
  /// The text of a string or a bare word.
  const std::string* spelling() const {
    return as<value::Name>() != nullptr ? &as<value::Name>()->text : as<std::string>();
  }
};

/// A value with the expression that gave it, for errors.
struct Operand {
  Value value;
  Location where;
  const std::string* word = nullptr;  ///< Set if the expression is a single name.
};

/// The names of one block, which hide those of the blocks round it.
struct Scope {
  Scope* outer = nullptr;
  std::map<std::string, Value, std::less<>> values;

  const Value* find(std::string_view name) const;
  std::vector<std::string> visible_names() const;
};

/// Each makes a value of that kind.
Value make_list(std::vector<Value> items, const Location& where);
Value make_length(Length length);
Value make_record(value::Fields fields);
/// A number, a flag or else text, as typed on a command line.
Value typed_value(const std::string& text);

/// "a list", "a length", ... for messages.
std::string describe(const Value& value);
/// As it appears when joined to text.
std::string to_text(const Operand& operand);

/// Fails at an operand that is not what is `wanted`.
[[noreturn]] void reject(const Operand& operand, std::string_view wanted);

/// Each of these fails unless the operand is of that kind. Unknown values give nothing.
std::optional<bool> to_flag(const Operand& operand);
std::optional<double> to_number(const Operand& operand, const Dimension& dimension);
std::optional<int> to_whole(const Operand& operand, int least, int most);
/// Not negative.
std::optional<Length> to_length(const Operand& operand);
/// A string or a bare word, even one that also names a device or a layer.
std::optional<std::string> to_word(const Operand& operand);
/// The word's position among `choices`.
size_t choose(const std::string& word, const Location& where, const std::vector<std::string>& choices);

}  // namespace cairo
