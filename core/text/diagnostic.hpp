#pragma once

#include <fmt/core.h>

#include <exception>
#include <string>
#include <vector>

#include "core/text/source.hpp"

namespace cairo {

/// One value for each line of diagnostic_codes.def.
enum class Code {
#define CAIRO_DIAGNOSTIC(name, kind, hint) name,
#include "core/text/diagnostic_codes.def"
#undef CAIRO_DIAGNOSTIC
};

/// An error or a warning, with its place in a user's file if it has one.
struct Diagnostic {
  Code code;
  Location where;
  std::string message;
  std::string hint;                  ///< Empty for the code's usual hint.
  std::vector<std::string> details;  ///< Lines to quote, as from another program's log.
};
using Diagnostics = std::vector<Diagnostic>;

/// The name that is printed in brackets.
std::string_view name_of(Code code);
/// Whether the run may go on.
bool is_warning(Code code);

/// "file:line:column: error: message", the source line, a caret and a hint.
std::string render(const Diagnostic& diagnostic);

/// How every stage gives up. It holds at least one error.
class Failure : public std::exception {
 public:
  explicit Failure(Diagnostics diagnostics);
  const char* what() const noexcept override { return text_.c_str(); }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  int exit_status() const;

 private:
  Diagnostics diagnostics_;
  std::string text_;
};

/// Throws a `Failure` of one diagnostic, with a hint in place of the code's own.
[[noreturn]] void fail_with_hint(Code code, const Location& where, std::string message, std::string hint);

/// Throws a `Failure` of one diagnostic.
template <class... Arguments>
[[noreturn]] void fail(Code code, const Location& where, fmt::format_string<Arguments...> format,
                       Arguments&&... arguments) {
  fail_with_hint(code, where, fmt::format(format, std::forward<Arguments>(arguments)...), {});
}

/// Gathers diagnostics so that one run reports several. Repeats, as from a loop, are dropped.
class DiagnosticLog {
 public:
  void add(Diagnostic diagnostic);

  /// Runs `step` and keeps its failure, if any. Returns whether it succeeded.
  template <class Step>
  bool attempt(Step&& step) {
    try {
      step();
      return true;
    } catch (const Failure& failure) {
      absorb(failure);
      return false;
    }
  }

  bool has_errors() const;
  void throw_if_errors() const;
  const Diagnostics& entries() const { return entries_; }

 private:
  void absorb(const Failure& failure);

  Diagnostics entries_;
};

}  // namespace cairo
