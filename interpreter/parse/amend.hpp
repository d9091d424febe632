// Adding statements to the start of a module, as sizing and budgets do to steer a layout.
#pragma once

#include "interpreter/parse/program.hpp"

namespace cairo {

/// `module` must be one of the program's own. Every line of the template keeps its number.
Program amended(const Program& program, const syntax::Definition& module,
                const std::vector<std::string>& lines);

/// The text of a template that means the same.
std::string amended_text(const syntax::Definition& module, const std::vector<std::string>& lines);

/// A name as a template must write it, whatever it holds and whatever the template defines.
std::string in_quotes(const std::string& name);

}  // namespace cairo
