#pragma once

#include <string>

// What the lexer sees of a template. Every character keeps its place, so messages quote the file as written.
namespace cairo {

/// How the words of a template are read.
enum class LetterCase {
  as_written,
  folded,  ///< Words are read in lower case. Quoted text and units stay as they are.
};

/// `text` with a title line blanked, and its words in the given case.
std::string text_for_lexer(const std::string& text, LetterCase letter_case);

}  // namespace cairo
