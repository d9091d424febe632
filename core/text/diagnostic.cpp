#include "core/text/diagnostic.hpp"

#include <algorithm>
#include <array>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

enum class Kind { warning, design, input };

struct Entry {
  std::string_view name;
  Kind kind;
  std::string_view hint;
};

constexpr std::array table{
#define CAIRO_DIAGNOSTIC(name, kind, hint) Entry{#name, Kind::kind, hint},
#include "core/text/diagnostic_codes.def"
#undef CAIRO_DIAGNOSTIC
};

const Entry& entry(Code code) { return table.at(static_cast<size_t>(code)); }

std::string excerpt(const Location& where) {
  constexpr size_t longest_shown = 400;
  const std::string line = on_one_line(where.line_text());
  if (line.size() > longest_shown) return {};
  const auto indent = static_cast<size_t>(where.column() - 1);
  const size_t room = line.size() > indent ? line.size() - indent : 1;
  const size_t marked = std::clamp<size_t>(where.length, 1, room);
  return fmt::format("{:>5} | {}\n      | {}^{}\n", where.line(), line, std::string(indent, ' '),
                     std::string(marked - 1, '~'));
}

}  // namespace

std::string_view name_of(Code code) { return entry(code).name; }
bool is_warning(Code code) { return entry(code).kind == Kind::warning; }

std::string render(const Diagnostic& diagnostic) {
  const Location& where = diagnostic.where;
  std::string text = where ? fmt::format("{}:{}: ", where.file_and_line(), where.column()) : "cairo: ";
  text += fmt::format("{}: {} [{}]\n", is_warning(diagnostic.code) ? "warning" : "error",
                      on_one_line(diagnostic.message), name_of(diagnostic.code));
  if (where) text += excerpt(where);
  for (const std::string& line : diagnostic.details) text += fmt::format("  | {}\n", on_one_line(line));
  const std::string hint =
      diagnostic.hint.empty() ? std::string(entry(diagnostic.code).hint) : diagnostic.hint;
  return text + fmt::format("  hint: {}\n", on_one_line(hint));
}

Failure::Failure(Diagnostics diagnostics) : diagnostics_(std::move(diagnostics)) {
  for (const Diagnostic& diagnostic : diagnostics_) text_ += render(diagnostic);
}

int Failure::exit_status() const {
  const auto is_bad_input = [](const Diagnostic& d) { return entry(d.code).kind == Kind::input; };
  return std::ranges::any_of(diagnostics_, is_bad_input) ? 2 : 1;
}

void fail_with_hint(Code code, const Location& where, std::string message, std::string hint) {
  throw Failure({{code, where, std::move(message), std::move(hint)}});
}

void DiagnosticLog::add(Diagnostic diagnostic) {
  constexpr size_t most_kept = 50;
  const bool repeated = std::ranges::any_of(entries_, [&](const Diagnostic& earlier) {
    return earlier.where.file == diagnostic.where.file && earlier.where.offset == diagnostic.where.offset &&
           earlier.message == diagnostic.message;
  });
  const bool first_error = !is_warning(diagnostic.code) && !has_errors();
  if (!repeated && (entries_.size() < most_kept || first_error)) entries_.push_back(std::move(diagnostic));
}

void DiagnosticLog::absorb(const Failure& failure) {
  for (const Diagnostic& diagnostic : failure.diagnostics()) add(diagnostic);
  // Going on past a limit would only run into it again.
  const auto is_limit = [](const Diagnostic& d) { return d.code == Code::limit_exceeded; };
  if (std::ranges::any_of(failure.diagnostics(), is_limit)) throw Failure(entries_);
}

bool DiagnosticLog::has_errors() const {
  return std::ranges::any_of(entries_, [](const Diagnostic& d) { return !is_warning(d.code); });
}

void DiagnosticLog::throw_if_errors() const {
  if (has_errors()) throw Failure(entries_);
}

}  // namespace cairo
