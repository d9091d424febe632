#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/netlist/deck.hpp"
#include "core/text/quantity.hpp"

// The syntax tree of a template. grammar/Cairo.g4 defines the text that gives each node.
namespace cairo::syntax {

struct Argument;

/// One node of an expression, whose kind says what its parts mean.
struct Expression {
  enum class Kind {
    number,
    text,
    boolean,
    name,
    list,
    comprehension,  ///< `text` is the variable; the operands are the item, the list and any filter.
    unary,          ///< `text` is the operator.
    binary,
    conditional,
    call,    ///< The one operand is what is called.
    member,  ///< `text` is the member's name.
    index,
  };
  Kind kind = Kind::name;
  Location where;
  std::string text;
  Quantity number;
  std::vector<Expression> operands;
  std::vector<Argument> arguments;
};

/// One argument of a call, or one setting after `with`.
struct Argument {
  Word name;  ///< Empty for an argument given by position.
  Expression value;
};
using Arguments = std::vector<Argument>;

struct Statement;
using Block = std::vector<Statement>;

/// `import NAME`
struct Import {
  Word name;
};

/// A module, a function or a sizing plan. `function f() = x` has a body that returns x.
struct Definition {
  struct Parameter {
    Word name;
    std::optional<Expression> fallback;
  };
  Word name;
  bool is_module = false;
  std::vector<Parameter> parameters;
  Block body;
  bool is_plan = false;
};

/// `style NAME { ... }`, with default options for each generator.
struct Style {
  Word name;
  std::vector<std::pair<Word, Arguments>> defaults;
};

/// `use NAME`
struct Use {
  Word name;
};

/// `let` or `device`.
struct Let {
  Word name;
  bool is_device = false;
  Expression value;
};

/// A template's name for something in the netlist.
struct Alias {
  Word name;
  Expression target;
};

/// `if`, with or without `else`.
struct If {
  Expression condition;
  Block then;
  Block otherwise;
};

/// `for NAME in LIST`
struct For {
  Word variable;
  Expression list;
  Block body;
};

/// `assert`, with its message if it has one.
struct Assert {
  Expression condition;
  std::optional<Expression> message;
};

/// `return VALUE`
struct Return {
  Expression value;
};

/// A slice, a group or a guard ring.
struct Container {
  std::string keyword;
  Word name;
  Arguments ring;
  Arguments settings;
  Block body;
};

/// `rail NET SIDE`
struct Rail {
  Expression net;
  Word side;
  Arguments settings;
};

/// `pin NETS SIDE`
struct Pin {
  std::vector<Expression> nets;
  Word side;
  std::optional<Expression> at;
  bool through = false;
  Arguments settings;
};

/// `wire`, with its legs in order.
struct Wire {
  struct Leg {
    Location where;
    Word direction;
    Expression layer;
    Expression target;
    std::optional<Expression> width;
  };
  Expression start;
  std::optional<Expression> at;
  std::vector<Leg> legs;
};

/// `symmetric`, `twins`, `keepout` or `net`.
struct Intent {
  std::string keyword;
  std::vector<Expression> subjects;
  Arguments settings;
};

/// An expression that stands alone, and so is placed.
struct Place {
  Expression block;
  Arguments settings;
};

/// Any one of the above, with its place.
struct Statement {
  Location where;
  std::variant<Import, Definition, Style, Use, Let, Alias, If, For, Assert, Return, Container, Rail, Pin,
               Wire, Intent, Place>
      form;
};

}  // namespace cairo::syntax
