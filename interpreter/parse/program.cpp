#include "interpreter/parse/program.hpp"

#include <algorithm>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "interpreter/parse/parse.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

fs::path identity(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(path, ignored);
}

class Loader {
 public:
  Loader(const std::vector<fs::path>& folders, LetterCase letter_case)
      : folders_(folders), letter_case_(letter_case) {}

  void load(const Source& file, Program& program) {
    open_.push_back(identity(file->name));
    seen_.push_back(open_.back());
    syntax::Block block = parse(file, letter_case_);
    DiagnosticLog log;
    for (const syntax::Statement& statement : block) {
      if (const auto* import = std::get_if<syntax::Import>(&statement.form))
        log.attempt([&] { follow(import->name, program); });
    }
    open_.pop_back();
    log.throw_if_errors();
    program.files.push_back(std::move(block));
    program.sources.push_back(file);
  }

 private:
  void follow(const Word& name, Program& program) {
    constexpr size_t deepest_import = 32;
    const fs::path path = find(name);
    if (std::ranges::count(open_, identity(path)) > 0)
      fail_with_hint(Code::bad_import, name.where, fmt::format("'{}' imports itself", name.text),
                     "move what both files need into a third");
    if (open_.size() > deepest_import)
      fail(Code::limit_exceeded, name.where, "imports are nested more than {} deep", deepest_import);
    if (std::ranges::count(seen_, identity(path)) == 0) load(read_source(path, name.where), program);
  }

  fs::path find(const Word& name) const {
    const std::string file = name.text.ends_with(".cairo") ? name.text : name.text + ".cairo";
    std::vector<fs::path> candidates{fs::path(name.where.file->name).parent_path() / file};
    for (const fs::path& folder : folders_)
      candidates.insert(candidates.end(), {folder / file, folder / name.text / file});
    std::error_code ignored;
    for (const fs::path& candidate : candidates) {
      // A template may build on the library module whose name it shares.
      const bool is_importer = &candidate == candidates.data() && identity(candidate) == open_.back();
      if (!is_importer && fs::is_regular_file(candidate, ignored)) return candidate;
    }
    std::vector<std::string> known;
    for (const fs::path& folder : folders_) {
      for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
        known.push_back(entry.path().stem().string());
    }
    std::ranges::sort(known);
    fail_with_hint(Code::bad_import, name.where, fmt::format("cannot find '{}'", file),
                   suggestion(name.text, known));
  }

  const std::vector<fs::path>& folders_;
  LetterCase letter_case_;
  std::vector<fs::path> open_;
  std::vector<fs::path> seen_;
};

std::vector<const syntax::Definition*> definitions(const syntax::Block& file,
                                                   bool syntax::Definition::*kind) {
  std::vector<const syntax::Definition*> found;
  for (const syntax::Statement& statement : file) {
    const auto* definition = std::get_if<syntax::Definition>(&statement.form);
    if (definition != nullptr && definition->*kind) found.push_back(definition);
  }
  return found;
}

}  // namespace

std::vector<const syntax::Definition*> Program::own_modules() const {
  return definitions(files.back(), &syntax::Definition::is_module);
}

std::vector<const syntax::Definition*> Program::own_plans() const {
  return definitions(files.back(), &syntax::Definition::is_plan);
}

Program load_program(const Source& file, const std::vector<fs::path>& folders, LetterCase letter_case) {
  Program program;
  Loader(folders, letter_case).load(file, program);
  return program;
}

}  // namespace cairo
