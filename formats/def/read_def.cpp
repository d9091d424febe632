#include "formats/def/read_def.hpp"

#include <algorithm>
#include <charconv>

#include "core/geometry/transform.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

struct DefWord {
  std::string text;
  Location where;

  bool is(std::string_view keyword) const { return equal_ignoring_case(text, keyword); }
};

/// Words stand between blanks. A backslash only protects the character after it.
std::vector<DefWord> def_words(const Source& file) {
  const std::string& text = file->text;
  std::vector<DefWord> words;
  const auto add = [&](size_t start, size_t end) {
    std::string word = text.substr(start, end - start);
    std::erase(word, '\\');
    words.push_back({word, {file, static_cast<uint32_t>(start), static_cast<uint32_t>(end - start)}});
  };
  for (size_t at = 0; (at = text.find_first_not_of(" \t\n\f", at)) != std::string::npos;) {
    const char* ends = text[at] == '#' ? "\n" : text[at] == '"' ? "\"" : " \t\n\f";
    const size_t end = std::min(text.find_first_of(ends, at + 1), text.size());
    if (text[at] != '#') {
      const bool holds_the_semicolon = text[at] != '"' && end - at > 1 && text[end - 1] == ';';
      add(at, end - (holds_the_semicolon ? 1 : 0));
      if (holds_the_semicolon) add(end - 1, end);
    }
    at = end + 1;
  }
  return words;
}

class DefReader {
 public:
  DefReader(const Source& file, const Technology& tech) : file_(file), tech_(tech), words_(def_words(file)) {}

  FixedOutline read() {
    std::optional<Box> die;
    std::string section;
    while (next_ < words_.size()) {
      const DefWord& word = take();
      if (word.is("END")) {
        take();
        section.clear();
      } else if (word.is("-")) {
        section == "pins" ? read_pin() : read_other_item(section, word);
      } else {
        if (word.is("UNITS")) read_units();
        if (word.is("DIEAREA")) die = read_die_area(word);
        section = lower_case(word.text);
        while (!word.is(";") && !take().is(";")) {
        }
      }
    }
    if (!die) fail(Code::bad_outline, locate(file_, 1), "this file has no DIEAREA");
    if (section == "pins") fail(Code::bad_outline, words_.back().where, "the file ends before END PINS");
    outline_.box = *die;
    return std::move(outline_);
  }

 private:
  const DefWord& peek() const {
    if (next_ == words_.size())
      fail(Code::bad_outline, words_.back().where, "the file ends in the middle of a statement");
    return words_[next_];
  }
  const DefWord& take() {
    const DefWord& word = peek();
    ++next_;
    return word;
  }
  void expect(std::string_view keyword) {
    if (!take().is(keyword)) fail(Code::bad_outline, words_[next_ - 1].where, "expected '{}' here", keyword);
  }

  double number() {
    const DefWord& word = take();
    double value = 0;
    const char* end = word.text.data() + word.text.size();
    const std::from_chars_result read = std::from_chars(word.text.data(), end, value);
    if (read.ptr != end || read.ec != std::errc() || !std::isfinite(value))
      fail(Code::bad_outline, word.where, "expected a number here");
    return value;
  }

  Length coordinate() {
    if (!(units_ > 0))
      fail(Code::bad_outline, peek().where, "UNITS DISTANCE MICRONS must come first, and be above zero");
    const double micrometres = number() / units_;
    if (!(std::abs(micrometres) <= largest_length.um()))
      fail(Code::limit_exceeded, words_[next_ - 1].where, "this lies more than {:g} mm out",
           largest_length.um() / 1e3);
    return Length::from_um(micrometres);
  }

  Point point() {
    expect("(");
    const Point at{coordinate(), coordinate()};
    expect(")");
    return at;
  }

  Box rectangle() {
    const Box first = Box::at(point());
    return first.hull(Box::at(point()));
  }

  void read_units() {
    expect("DISTANCE");
    expect("MICRONS");
    units_ = number();
  }

  Box read_die_area(const DefWord& keyword) {
    const Box box = rectangle();
    if (!peek().is(";") || box.x.low != 0 || box.y.low != 0)
      fail(Code::bad_outline, keyword.where,
           "the die area must be a rectangle from ( 0 0 ), given by two corners");
    return box;
  }

  Orientation orientation() {
    // In the order of `Orientation::index`.
    const std::vector<std::string> names{"n", "w", "s", "e", "fs", "fw", "fn", "fe"};
    const DefWord& word = take();
    const auto found = std::ranges::find(names, lower_case(word.text));
    if (found == names.end())
      fail(Code::bad_outline, word.where, "expected an orientation here, such as N or FS");
    return Orientation::from_index(static_cast<size_t>(found - names.begin()));
  }

  void read_pin() {
    const DefWord& name = take();
    const size_t first = outline_.pins.size();
    std::string port = name.text;
    std::vector<FixedOutline::Pin> shapes;
    std::optional<Transform> place;
    const auto end_port = [&] {
      if (!shapes.empty() && !place) fail(Code::bad_outline, name.where, "pin '{}' is not placed", name.text);
      for (const FixedOutline::Pin& shape : shapes)
        outline_.pins.push_back({{}, shape.layer, (*place)(shape.box), name.where});
      shapes.clear();
      place.reset();
    };
    for (const DefWord* word = &take(); !word->is(";"); word = &take()) {
      if (!word->is("+")) continue;
      const DefWord& key = take();
      if (key.is("PORT")) end_port();
      if (key.is("NET")) port = take().text;
      if (key.is("POLYGON") || key.is("VIA"))
        fail(Code::bad_outline, key.where, "only rectangles can be pins");
      if (key.is("LAYER")) {
        const DefWord& layer = take();
        while (!peek().is("(") && !peek().is(";")) take();
        shapes.push_back({{}, metal_named(layer.text, tech_, layer.where), rectangle()});
      } else if (key.is("PLACED") || key.is("FIXED") || key.is("COVER")) {
        const Point at = point();
        place = Transform{orientation(), at};
      }
    }
    end_port();
    if (outline_.pins.size() == first)
      fail(Code::bad_outline, name.where, "pin '{}' has no LAYER rectangle", name.text);
    for (size_t i = first; i < outline_.pins.size(); ++i) outline_.pins[i].port = port;
  }

  void read_other_item(const std::string& section, const DefWord& dash) {
    bool has_geometry = section == "components" || section == "blockages" || section == "fills";
    for (const DefWord* word = &take(); !word->is(";"); word = &take()) {
      if (word->is("+") && section.ends_with("nets"))
        has_geometry = has_geometry || std::ranges::any_of(std::array{"ROUTED", "FIXED", "COVER", "SHIELD",
                                                                      "RECT", "POLYGON"},
                                                           [&](const char* key) { return peek().is(key); });
    }
    if (has_geometry)
      fail_with_hint(Code::bad_outline, dash.where,
                     "only the die area and the pins can be kept, but this is geometry too",
                     "remove it from a copy of the file; give a supply stripe with --pin");
  }

  const Source& file_;
  const Technology& tech_;
  std::vector<DefWord> words_;
  size_t next_ = 0;
  double units_ = 0;
  FixedOutline outline_;
};

}  // namespace

LayerId metal_named(const std::string& name, const Technology& tech, const Location& where) {
  std::vector<std::string> known;
  for (const LayerId metal : tech.metals) {
    if (equal_ignoring_case(name, tech[metal].name) || equal_ignoring_case(name, tech[metal].lef_name))
      return metal;
    known.push_back(tech[metal].lef_name);
  }
  fail_with_hint(Code::bad_outline, where, fmt::format("{} has no metal '{}'", tech.name, name),
                 "it has " + joined(known));
}

FixedOutline read_def(const Source& file, const Technology& tech) { return DefReader(file, tech).read(); }

}  // namespace cairo
