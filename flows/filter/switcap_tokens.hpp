#pragma once

#include "core/netlist/deck.hpp"

namespace cairo::sc {

/// The words and signs of a SWITCAP deck, with the small steps that its reader takes over them.
class Tokens {
 public:
  explicit Tokens(const Source& file);

  /// The next token; its text is empty at the end of the file.
  const Word& peek(size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  bool is_at(std::string_view text) const;
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// Takes "END;" if it is next.
  bool accept_end();
  Word word(std::string_view what);
  /// A plain number or a fraction such as 3/8.
  double number(std::string_view what);
  int count(std::string_view what, int most);
  void skip_statement();
  [[noreturn]] void reject(std::string_view wanted) const;

  const std::string& title() const { return title_; }

 private:
  std::vector<Word> tokens_;
  size_t next_ = 0;
  std::string title_;
};

/// Nothing unless the text is a number.
std::optional<double> number_in(std::string_view text);

}  // namespace cairo::sc
