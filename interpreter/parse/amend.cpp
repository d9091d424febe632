#include "interpreter/parse/amend.hpp"

#include "core/text/strings.hpp"
#include "interpreter/parse/parse.hpp"

namespace cairo {

Program amended(const Program& program, const syntax::Definition& module,
                const std::vector<std::string>& lines) {
  // The comment keeps the first line from being taken for a title.
  const syntax::Block added =
      parse(make_source("(added)", "//\n" + joined(lines, "\n")), LetterCase::as_written);
  Program result = program;
  for (syntax::Statement& statement : result.files.back()) {
    auto* definition = std::get_if<syntax::Definition>(&statement.form);
    if (definition != nullptr && definition->name.text == module.name.text)
      definition->body.insert(definition->body.begin(), added.begin(), added.end());
  }
  return result;
}

std::string amended_text(const syntax::Definition& module, const std::vector<std::string>& lines) {
  std::string text = module.name.where.file->text;
  if (module.body.empty() || lines.empty()) return text;
  return text.insert(module.body.front().where.offset, joined(lines, "\n  ") + "\n\n  ");
}

std::string in_quotes(const std::string& name) {
  std::string text = "\"";
  for (const char c : name) text += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return text + '"';
}

}  // namespace cairo
