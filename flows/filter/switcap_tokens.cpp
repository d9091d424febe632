#include "flows/filter/switcap_tokens.hpp"

#include <charconv>
#include <cmath>

#include "core/text/strings.hpp"

namespace cairo::sc {
namespace {

bool is_in_a_word(std::string_view rest) {
  return is_word_character(rest[0]) ||
         (std::string_view(".+-/").find(rest[0]) != std::string_view::npos && !rest.starts_with("/*"));
}

}  // namespace

std::optional<double> number_in(std::string_view text) {
  if (const size_t slash = text.find('/'); slash != std::string_view::npos) {
    const std::optional<double> above = number_in(text.substr(0, slash));
    const std::optional<double> below =
        text.rfind('/') == slash ? number_in(text.substr(slash + 1)) : std::nullopt;
    return above && below && std::isfinite(*above / *below) ? std::optional(*above / *below) : std::nullopt;
  }
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value)
             ? std::optional(value)
             : std::nullopt;
}

Tokens::Tokens(const Source& file) {
  const std::string_view text = file->text;
  for (size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    size_t length = 0;
    while (length < rest.size() && is_in_a_word(rest.substr(length))) ++length;
    const Location where{file, static_cast<uint32_t>(at), static_cast<uint32_t>(std::max<size_t>(length, 1))};
    const size_t line_end = std::min(rest.find('\n'), rest.size());
    if (rest.starts_with("/*")) {
      if (rest.find("*/", 2) == std::string_view::npos)
        fail(Code::filter_syntax, where, "this comment is not closed");
      length = rest.find("*/", 2) + 2;
    } else if (equal_ignoring_case(rest.substr(0, length), "title") &&
               trimmed(rest.substr(length, line_end - length)).starts_with(':')) {
      title_ = trimmed(rest.substr(rest.find(':') + 1, line_end - rest.find(':') - 1));
      if (title_.ends_with(';')) title_.pop_back();
      length = line_end;
    } else if (length > 0 || std::string_view("();#:").find(rest[0]) != std::string_view::npos) {
      tokens_.push_back({std::string(rest.substr(0, where.length)), where});
    } else if (std::isspace(static_cast<unsigned char>(rest[0])) == 0 && rest[0] != ',') {
      fail(Code::filter_syntax, where, "this character is not part of a deck");
    }
    at += std::max<size_t>(length, 1);
  }
  tokens_.push_back({"", {file, static_cast<uint32_t>(text.size())}});
}

bool Tokens::is_at(std::string_view text) const { return equal_ignoring_case(peek().text, text); }

bool Tokens::accept(std::string_view text) {
  if (!is_at(text)) return false;
  ++next_;
  return true;
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) reject(fmt::format("'{}'", text));
}

bool Tokens::accept_end() { return peek(1).text == ";" && accept("END") && accept(";"); }

Word Tokens::word(std::string_view what) {
  if (peek().text.empty() || !is_in_a_word(peek().text)) reject(what);
  return tokens_[next_++];
}

double Tokens::number(std::string_view what) {
  const std::optional<double> value = number_in(peek().text);
  if (!value) reject(what);
  ++next_;
  return *value;
}

int Tokens::count(std::string_view what, int most) {
  const double value = number_in(peek().text).value_or(0);
  if (value < 1 || value > most || value != std::floor(value))
    reject(fmt::format("{}, from 1 to {}", what, most));
  ++next_;
  return static_cast<int>(value);
}

void Tokens::skip_statement() {
  for (; !accept(";"); ++next_) {
    if (peek().text.empty()) reject("';'");
  }
}

void Tokens::reject(std::string_view wanted) const {
  fail(Code::filter_syntax, peek().where, "expected {}, but found {}", wanted,
       peek().text.empty() ? "the end of the file" : "'" + peek().text + "'");
}

}  // namespace cairo::sc
