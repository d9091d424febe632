#pragma once

#include <filesystem>

#include "interpreter/parse/spelling.hpp"
#include "interpreter/parse/syntax.hpp"

namespace cairo {

/// A template with everything that it imports.
struct Program {
  std::vector<syntax::Block> files;  ///< Each after those that it imports, so the template itself is last.
  std::vector<Source> sources;       ///< In the same order.

  /// Those of the template itself, in order.
  std::vector<const syntax::Definition*> own_modules() const;
  std::vector<const syntax::Definition*> own_plans() const;
};

/// `import x` looks for x.cairo beside the importing file, then for x.cairo or x/x.cairo in each of
/// `folders`.
Program load_program(const Source& file, const std::vector<std::filesystem::path>& folders,
                     LetterCase letter_case = LetterCase::as_written);

}  // namespace cairo
