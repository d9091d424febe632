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

struct Argument {
  Word name;  ///< Empty for an argument given by position.
  Expression value;
};
using Arguments = std::vector<Argument>;

struct Statement;
using Block = std::vector<Statement>;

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

struct Style {
  Word name;
  std::vector<std::pair<Word, Arguments>> defaults;
};

struct Use {
  Word name;
};

struct Let {
  Word name;
  bool is_device = false;
  Expression value;
};

struct Alias {
  Word name;
  Expression target;
};

struct If {
  Expression condition;
  Block then;
  Block otherwise;
};

struct For {
  Word variable;
  Expression list;
  Block body;
};

struct Assert {
  Expression condition;
  std::optional<Expression> message;
};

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

struct Rail {
  Expression net;
  Word side;
  Arguments settings;
};

struct Pin {
  std::vector<Expression> nets;
  Word side;
  std::optional<Expression> at;
  bool through = false;
  Arguments settings;
};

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

struct Place {
  Expression block;
  Arguments settings;
};

struct Statement {
  Location where;
  std::variant<Import, Definition, Style, Use, Let, Alias, If, For, Assert, Return, Container, Rail, Pin,
               Wire, Intent, Place>
      form;
};

}  // namespace cairo::syntax
