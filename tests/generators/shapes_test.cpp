#include "interpreter/evaluate/evaluate.hpp"
#include "support/random_circuit.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

void check_shape(const Generator& generator, size_t shape, const Technology& tech) {
  const Cell cell = generator.draw(shape);
  INFO(cell.choice);
  CHECK(Point{cell.box.width(), cell.box.height()} == generator.outline().sizes[shape]);
  CHECK(tech.even(cell.box.width()) == cell.box.width());
  CHECK(tech.even(cell.box.height()) == cell.box.height());
  Faces drawn;
  expose(drawn, cell, tech);
  for (const Side side : all_sides) {
    for (const LayerId layer : tech.layers.ids()) {
      const Length promised = generator.outline().faces[side].depth(layer);
      if (drawn[side].depth(layer) < promised)
        FAIL_CHECK(tech[layer].name, " is at ", drawn[side].depth(layer), " of side ", static_cast<int>(side),
                   ", not ", promised);
    }
  }
}

}  // namespace

TEST_CASE("every shape is drawn at the size, and behind the faces, that its generator promised") {
  for (const std::string& name : technology_names()) {
    for (int seed = 0; seed < case_count(40); ++seed) {
      const RandomCircuit circuit(technology(name), static_cast<unsigned>(seed), 2);
      INFO(name, " seed ", seed, "\n", circuit.netlist, circuit.layout_template);
      const Deck deck = read_deck(make_source("n.spice", circuit.netlist));
      const Program program = load_program(make_source("t.cairo", circuit.layout_template), {});
      const Evaluation evaluation = evaluate(program, {&deck, deck.subcircuits.data(), &technology(name)});
      for (const Device& device : evaluation.top->devices) {
        for (size_t shape = 0; shape < device.generator->outline().sizes.size(); shape += 1 + shape / 3)
          check_shape(*device.generator, shape, technology(name));
      }
    }
  }
}
