#include <nlohmann/json.hpp>
#include <numbers>
#include <string>
#include <vector>

#include "core/geometry/islands.hpp"
#include "support/extraction.hpp"
#include "support/gds_builder.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

using nlohmann::json;

GdsBuilder new_masks(const std::string& tech = "sky130") { return GdsBuilder(technology(tech)); }

Extraction extraction_of(const GdsBuilder& masks, const std::string& tech = "sky130",
                         const Sizing& options = {}) {
  return {{"m.gds", masks.bytes()}, {tech}, "top", options};
}

json report_of(const GdsBuilder& masks, const std::string& tech = "sky130") {
  return json::parse(extraction_of(masks, tech).report());
}

/// From m1 through li to the diffusion or tap under it.
void add_contact(GdsBuilder& masks, Point at) {
  const Box cut = Box::at(at).grown(85);
  masks.box("licon", cut).box("li", cut.grown(80)).box("mcon", cut).box("m1", cut.grown(80));
}

/// Two fingers of 2 by 0.5 um, whose gates and outer junctions are joined, and a tap.
void add_two_fingers(GdsBuilder& masks) {
  masks.box("diff", {{0, 4000}, {0, 2000}}).box("nsdm", {{-200, 4200}, {-200, 2200}});
  masks.path("poly", {{1250, -200}, {1250, 2600}, {2750, 2600}, {2750, -200}}, 500);
  for (const Length x : {500, 2000, 3500}) add_contact(masks, {x, 1000});
  masks.box("tap", {{0, 4000}, {-1500, -1000}}).box("psdm", {{-200, 4200}, {-1700, -800}});
  add_contact(masks, {500, -1250});
  masks.path("m1", {{500, 1000}, {500, -1250}, {3500, -1250}, {3500, 1000}}, 300);
}

/// The resistance of a wire of m1 from its label to a tap at its other end, less that of the contact.
double ohms_along(const GdsBuilder& masks, Point from, Point to) {
  const auto ohms_from = [&](GdsBuilder copy, Point pin) {
    add_contact(copy.box("tap", Box::at(to).grown(200)).label("m1", pin, "a"), to);
    return extraction_of(copy).net("a").max_ohms;
  };
  return ohms_from(masks, from) - ohms_from(masks, to);
}

}  // namespace

TEST_CASE("extraction finds a transistor in any orientation, with its nets and junctions") {
  for (size_t index = 0; index < orientation_names.size(); ++index) {
    const Transform turn{Orientation::from_index(index), {7000, -3000}};
    GdsBuilder masks = new_masks();
    masks.place("fet", turn.offset, {90.0 * turn.orientation.quarters, turn.orientation.reflected});
    masks.label("m1", turn(Point{2000, 1000}), "out").label("poly", turn(Point{2000, 2600}), "in");
    masks.label("m1", turn(Point{500, 0}), "vss");
    add_two_fingers(masks.cell("fet"));
    INFO(orientation_names.at(index));
    CHECK(extraction_of(masks).warnings() == "");
    const json report = report_of(masks);
    REQUIRE(report["devices"].size() == 1);
    const json& device = report["devices"]["M1"];
    CHECK(device["model"] == "sky130_fd_pr__nfet_01v8");
    CHECK(device["nets"] == json{{"d", "out"}, {"g", "in"}, {"s", "vss"}, {"b", "vss"}});
    CHECK(json{device["fingers"], device["w_um"], device["l_um"]} == json{2, 4, 0.5});
    CHECK(json{device["ad_um2"], device["as_um2"], device["pd_um"], device["ps_um"]} == json{2, 4, 6, 12});
    CHECK(report["substrate"] == "vss");
    CHECK(report["nets"].size() == 3);
  }
}

TEST_CASE("extraction reads arrays, magnification and gzip, and no cell that the top leaves out") {
  GdsBuilder masks = new_masks();
  masks.array("fet", 3, 2, {6000, 6000}).place("fet", {-20'000, 0}, {.magnification = 2});
  add_two_fingers(masks.cell("fet"));
  const std::string sound = masks.bytes();
  masks.cell("broken").polygon("m1", {{0, 0}, {5, 5}}).path("m1", {{0, 0}, {5, 5}}, 2, 9);
  masks.place("broken", {}, {}).place("absent", {}, {});
  const json report = report_of(masks);
  REQUIRE(report["devices"].size() == 7);
  CHECK(json{report["devices"]["M1"]["w_um"], report["devices"]["M1"]["l_um"]} == json{8, 1});
  CHECK(report["nets"].size() == 15);
  CHECK(json::parse(Extraction({"m.gds.gz", gzipped(sound)}, {"sky130"}).report()) == report);
  CHECK_CONTAINS(error_of([&] {
                   Extraction({"m.gds", masks.bytes()}, {"sky130"}, "broken");
                 }),
                 "in cell 'broken'");
}

TEST_CASE("each type of path ends where it should") {
  for (const auto& [ends, reach] : {std::pair{0, 0}, {1, 200}, {2, 200}, {4, 700}}) {
    GdsBuilder masks = new_masks();
    masks.path("m1", {{0, 0}, {5000, 0}}, 400, ends, 700).label("m1", {5150, 150}, "corner");
    const std::string type = std::to_string(ends);
    INFO(type);
    CHECK(report_of(masks)["width_um"].get<double>() == doctest::Approx(5 + 0.002 * reach).epsilon(0.002));
    CHECK(contains(extraction_of(masks).warnings(), "[label_on_nothing]") == (ends < 2));
  }
}

TEST_CASE("slanted wires at the least width and space stay whole and apart") {
  for (int seed = 0; seed < case_count(10); ++seed) {
    Random random(static_cast<unsigned>(seed));
    const Point start{5 * random.between(-999, 999), 5 * random.between(-999, 999)};
    const Length run = 5 * random.between(200, 900);
    GdsBuilder masks = new_masks();
    for (int i = 0; i < 3; ++i) {
      const Point from{start.x + i * Length(400), start.y};
      const Point to{from.x + run, from.y + run};
      masks.path("m1", {from, to, {to.x, to.y + 1000}}, 140, 2);
      masks.label("m1", from, std::to_string(i + 1)).label("m1", {to.x, to.y + 1000}, std::to_string(i + 1));
    }
    INFO("seed ", seed);
    const Extraction extraction = extraction_of(masks);
    CHECK(extraction.warnings() == "");
    CHECK(extraction.net_names() == std::vector<std::string>{"1", "2", "3"});
  }
}

TEST_CASE("a bent gate and a chamfered plate keep their sizes") {
  GdsBuilder masks = new_masks();
  masks.box("diff", {{0, 4000}, {0, 3000}}).box("nsdm", {{-200, 4200}, {-200, 3200}});
  masks.path("poly", {{1000, -300}, {1000, 1000}, {2000, 2000}, {2000, 3300}}, 300);
  masks.box("m3", {{-500, 10'500}, {-500, 10'500}});
  masks.polygon("capm", {{0, 0}, {10'000, 0}, {10'000, 8000}, {8000, 10'000}, {0, 10'000}});
  const json devices = report_of(masks)["devices"];
  CHECK(devices["M1"]["w_um"].get<double>() == doctest::Approx(2 + std::numbers::sqrt2).epsilon(0.003));
  CHECK(devices["M1"]["l_um"] == 0.3);
  CHECK(devices["M1"]["nets"]["b"] == "0");
  CHECK(devices["C1"]["w_um"].get<double>() * devices["C1"]["l_um"].get<double>() ==
        doctest::Approx(98).epsilon(0.001));
}

TEST_CASE("a wire's resistance does not depend on how its polygons are cut") {
  const double sheet_ohms = technology("sky130")[technology("sky130").metal(1)].sheet_ohms;
  const auto squares = [&](const GdsBuilder& masks, Point to) {
    return ohms_along(masks, {0, 0}, to) / sheet_ohms;
  };
  GdsBuilder slivers = new_masks();
  slivers.box("m1", {{-3000, 50'000}, {-250, 0}}).box("m1", {{0, 53'000}, {0, 250}});
  CHECK(squares(slivers, {50'000, 0}) == doctest::Approx(100).epsilon(0.02));
  CHECK(squares(new_masks().path("m1", {{0, 0}, {25'000, 0}, {25'000, 25'000}}, 500, 2), {25'000, 25'000}) ==
        doctest::Approx(100).epsilon(0.02));
  // Current crosses a box for nothing, so the steps at a slanted wire's edges make it seem wider.
  const double slanted =
      squares(new_masks().path("m1", {{0, 0}, {35'355, 35'355}}, 500, 2), {35'355, 35'355});
  CHECK((slanted > 60 && slanted < 100));
}

TEST_CASE("strips cover just what the boxes do") {
  for (int seed = 0; seed < case_count(100); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::vector<Box> boxes;
    for (int i = random.between(1, 25); i > 0; --i) {
      const Point at{random.between(0, 30), random.between(0, 30)};
      boxes.push_back({{at.x, at.x + random.between(1, 12)}, {at.y, at.y + random.between(1, 12)}});
    }
    std::vector<Box> strips = widest_strips(boxes);
    INFO("seed ", seed);
    CHECK(union_area(strips) == union_area(boxes));
    strips.insert(strips.end(), boxes.begin(), boxes.end());
    CHECK(union_area(strips) == union_area(boxes));
  }
}

TEST_CASE("wiring alone has capacitance to ground, from the model, the solver or at a corner") {
  GdsBuilder masks = new_masks();
  masks.box("m2", {{0, 20'000}, {0, 500}}).box("m2", {{0, 20'000}, {1000, 1500}}).label("m2", {0, 0}, "a");
  const Extraction fast = extraction_of(masks);
  CHECK(fast.net_names() == std::vector<std::string>{"a", "m2_0_1000"});
  CHECK(fast.net("a").ground_ff > 0);
  CHECK(fast.net("a").coupling_ff.at("m2_0_1000") > 0);
  CHECK_CONTAINS(fast.files().at("top.pex.spice"), ".subckt top a\nCpar1 a 0 ");
  CHECK_CONTAINS(fast.files().at("top.spef"), "*CAP\n1 m2_0_1000:1 ");
  CHECK(extraction_of(masks, "sky130", {.corner = "hrhc"}).net("a").total_ff > fast.net("a").total_ff);
  CHECK(
      extraction_of(masks, "sky130", {.field = true, .field_error_percent = 5}).net("a").field_error_percent);
}

TEST_CASE("a label stays one name in every file") {
  const std::vector<std::string> texts{"a b", "a_b", "x\n.control", "w=1;$", "\"\\", "\xB5", "bus[3]"};
  GdsBuilder masks = new_masks();
  masks.cell("../my cell");
  for (size_t i = 0; i < texts.size(); ++i)
    masks.box("m1", Box::at({i * Length(1000), 0}).grown(300)).label("m1", {i * Length(1000), 0}, texts[i]);
  const Extraction extraction({"m.gds", masks.bytes()}, {"sky130"}, "../my cell");
  CHECK_CONTAINS(extraction.warnings(), "'a b' is written a_b_");
  const json nets = json::parse(extraction.report())["nets"];
  for (const char* name : {"a b", "a_b", "x .control", "w=1;$", "\"\\", "\xC2\xB5", "bus[3]"})
    CHECK(nets.contains(name));
  const Files files = extraction.files();
  CHECK_CONTAINS(files.at("_.._my_cell.pex.spice"),
                 ".subckt _./my_cell a_b_ a_b x_.control w_1__ __ ___ bus[3]\n");
  CHECK_CONTAINS(files.at("_.._my_cell.spef"), "*D_NET x_\\.control ");
}

TEST_CASE("a damaged file gives an extraction or a diagnostic, never anything else") {
  GdsBuilder masks = new_masks();
  add_two_fingers(masks.place("fet", {}, {}).label("m1", {500, 0}, "vss").cell("fet"));
  for (int seed = 0; seed < case_count(40); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::string bytes = seed % 8 == 0 ? gzipped(masks.bytes()) : masks.bytes();
    char& byte = bytes[static_cast<size_t>(random.between(0, static_cast<int>(bytes.size()) - 1))];
    byte = static_cast<char>(byte ^ (1 << random.between(0, 3)));
    INFO("seed ", seed);
    const std::string error = error_of([&] { Extraction({"m.gds", bytes}, {"sky130"}).files(); });
    CHECK((error.empty() || contains(error, "hint: ")));
  }
}

TEST_CASE("a net that has no metal gets a label too") {
  const Result result = example("bootstrap_switch", "gf180mcu").evaluate({.label_nets = true});
  CHECK(error_of([&] { checked_extraction(result, "gf180mcu").net("k"); }) == "");
}

TEST_CASE("our own layouts extract to their devices and their capacitances") {
  for (const auto& [circuit, tech] : {std::pair{"ota5", "generic"},
                                      {"miller_opamp", "sky130"},
                                      {"ota5", "sg13g2"},
                                      {"miller_opamp", "gf180mcu"},
                                      {"bandgap", "sky130"}}) {
    const std::string name = fmt::format("{} on {}", circuit, tech);
    INFO(name);
    const Result result = example(circuit, tech).evaluate({.label_nets = true});
    const Extraction extraction = checked_extraction(result, tech);
    for (const std::string& net : result.net_names()) {
      INFO(net);
      CHECK(extraction.net(net).total_ff == doctest::Approx(result.net(net).total_ff).epsilon(0.04).scale(0));
    }
  }
}
