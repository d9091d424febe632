#include "core/text/strings.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;
namespace fs = std::filesystem;

namespace {

std::string formatted(const std::string& text) { return format_template({"t.cairo", text}); }

std::string without_blanks(std::string text) {
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  return text;
}

std::vector<std::string> shipped_texts() {
  std::vector<std::string> texts;
  for (const char* folder : {"templates", "stdlib", "examples"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source_path(folder))) {
      if (entry.path().extension() == ".cairo") texts.push_back(read_bytes(entry.path()));
    }
  }
  std::ranges::sort(texts);
  return texts;
}

}  // namespace

TEST_CASE("fmt sets indentation and spacing, and keeps comments and line breaks") {
  CHECK(
      formatted("\n\n// head  \nmodule   m (a=-1 ,b = [ 1,2 ]){\n\n"
                "device a=mirror (M1,M2,dummies :a<0?x^2:y [0])//one\n"
                "      device long=f(1,\n2) /* in\n  two */ //two\n\n\n\n"
                "if not(a){let s=\"a  // b\"}\nelse{\n//own line\nwire a . d{\nvertical m3 to b.x- 1um\n}}\n"
                "let sum=1\n+2\nslice{ }\n\n}//end") ==
      "// head\nmodule m(a = -1, b = [1, 2]) {\n"
      "  device a    = mirror(M1, M2, dummies: a < 0 ? x^2 : y[0])  //one\n"
      "  device long = f(1,\n                  2) /* in\n  two */  //two\n\n"
      "  if not (a) { let s = \"a  // b\" }\n  else {\n    //own line\n    wire a.d {\n      vertical   m3 "
      "to b.x - 1um\n    } }\n"
      "  let sum = 1\n      + 2\n  slice {}\n}  //end\n");
  CHECK(formatted("My µ title; (1)\nMODULE M{TRANSISTOR(M1)}") ==
        "My µ title; (1)\nMODULE M { TRANSISTOR(M1) }\n");
  CHECK(formatted("") == "");
}

TEST_CASE("shipped templates are in the standard style, and come back to it however they are spaced") {
  Random random(1);
  for (const std::string& text : shipped_texts()) {
    CHECK(formatted(text) == text);
    std::string spaced;
    std::string commented;
    for (const std::string& line : split(text, '\n')) {
      const bool is_prose = contains(line, "//") || contains(line, "\"");
      for (const char c : trimmed(line)) {
        const bool is_a_gap = !is_prose && (c == ' ' || c == '(' || c == ',');
        spaced += (is_a_gap && random.chance(30) ? " \t" : "") + std::string(1, c);
        commented +=
            (is_a_gap && random.chance(20) ? random.pick<std::string>({"\n", " /* } */", " // {\n"}) : "") +
            c;
      }
      spaced += random.chance(50) ? "  \n" : "\n     ";
      commented += '\n';
    }
    CHECK(formatted(spaced) == text);
    const std::string once = formatted(commented);
    CHECK(without_blanks(once) == without_blanks(commented));
    CHECK(formatted(once) == once);
  }
}

TEST_CASE("fmt rewrites a file through its link, keeps its line endings, and leaves a faulty one alone") {
  const TemporaryFolder folder;
  const std::string real = folder.write("real.cairo", "let a=1\r\n");
  const std::string faulty = folder.write("faulty.cairo", "let a=1\nmodule {\n");
  fs::permissions(real, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(real, folder / "link.cairo");
  CHECK(run_cairo({"fmt", "--check", real}).status == 1);
  CHECK(run_cairo({"fmt", "--print", real}).output == "let a = 1\r\n");
  CHECK(folder.read("real.cairo") == "let a=1\r\n");

  const Finished run = run_cairo({"fmt", faulty, folder / "link.cairo"});
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.output, "faulty.cairo:2:");
  CHECK(folder.read("faulty.cairo") == "let a=1\nmodule {\n");
  CHECK(folder.read("real.cairo") == "let a = 1\r\n");
  CHECK(fs::is_symlink(folder / "link.cairo"));
  CHECK(fs::status(real).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(run_cairo({"fmt", "--check", real}).status == 0);
  CHECK_CONTAINS(run_cairo({"fmt", folder.write("old.cairo", "let a=1 // \xD1\xF3\n")}).output,
                 "is not in UTF-8");
}
