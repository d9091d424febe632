#pragma once

#include <doctest/doctest.h>

#include <random>

#include "cairo_layout/cairo_layout.hpp"
#include "core/layout/flatten.hpp"
#include "core/netlist/deck.hpp"
#include "core/text/diagnostic.hpp"
#include "support/process.hpp"
#include "support/skip.hpp"

namespace cairo {

inline doctest::String toString(const Length& length) { return fmt::format("{} nm", length.nm()).c_str(); }
inline doctest::String toString(const Point& p) {
  return fmt::format("({}, {})", p.x.nm(), p.y.nm()).c_str();
}
inline doctest::String toString(const Box& b) {
  return fmt::format("[{} {} {} {}]", b.x.low.nm(), b.y.low.nm(), b.x.high.nm(), b.y.high.nm()).c_str();
}

namespace testing {

const std::vector<std::string>& technology_names();
const std::vector<std::string>& circuit_names();
const Technology& technology(const std::string& name);

inline Deck deck_of(const std::string& text) { return read_deck(make_source("n.spice", text)); }

/// A design from text. The files are called t.cairo and n.spice.
Design design_of(const std::string& netlist, const std::string& layout_template,
                 const std::string& tech = "sky130");
/// A design with no template. A netlist given as text is called n.spice.
Design drafted(const Input& netlist, const std::string& tech = "sky130");
inline Design draft_of(const std::string& netlist, const std::string& tech = "sky130") {
  return drafted({"n.spice", netlist}, tech);
}
Design example(const std::string& circuit, const std::string& tech = "sky130");

/// The symbolic layout of a result that passes every check.
Layout checked_layout(const Result& result, const std::string& tech = "sky130");

/// The diagnostics of whatever `step` throws, or else nothing.
template <class Step>
std::string error_of(Step&& step) {
  try {
    step();
  } catch (const Error& error) {
    return error.what();
  } catch (const Failure& failure) {
    return failure.what();
  }
  return {};
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The same numbers on every machine, which the standard distributions do not promise.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  int between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  bool chance(int percent) { return between(1, 100) <= percent; }
  /// Evenly spread in its logarithm.
  double scale(double low, double high) { return low * std::pow(high / low, between(0, 1000) / 1000.0); }
  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[static_cast<size_t>(between(0, static_cast<int>(items.size()) - 1))];
  }

 private:
  std::mt19937 engine_;
};

/// How many cases a property test runs: `usual`, times CAIRO_TEST_SCALE for a longer hunt.
int case_count(int usual);

/// A path from the environment. Skips, and returns nothing if it is not set.
std::optional<std::string> path_from_environment(const char* variable);

/// Sets PDK_ROOT while it lives.
class PdkRoot {
 public:
  explicit PdkRoot(const std::string& folder);
  ~PdkRoot();
  PdkRoot(const PdkRoot&) = delete;
  PdkRoot& operator=(const PdkRoot&) = delete;

 private:
  std::optional<std::string> before_;
};

}  // namespace testing
}  // namespace cairo

#define CHECK_CONTAINS(text, part)                     \
  do {                                                 \
    const std::string whole_text = (text);             \
    INFO(whole_text);                                  \
    CHECK(cairo::testing::contains(whole_text, part)); \
  } while (false)
