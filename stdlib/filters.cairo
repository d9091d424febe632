// The parts of a switched-capacitor filter, as `cairo filter` uses them.

// Common centroids in a ring of dummies, or each capacitor in one piece with no ring.
style matched_arrays { capacitor_array(pattern: common_centroid) }
style compact_arrays { capacitor_array(pattern: compact) }

// Switches have their clocks at the top and their signals at the bottom, so clocks never enter the channel below.
function switch_pins(throws) {
  pin common south
  for n in range(1, throws + 1) {
    pin "t" + n south
    pin "c" + n north
  }
}

// Joins nodes that all stay near the signal's ground, so one channel will do.
module ground_switch(throws) {
  stack(["MN" + n for n in range(1, throws + 1)], rows: 1)
  switch_pins(throws)
  pin vss north
}

module signal_switch(throws) {
  slice {
    stack(["MN" + n for n in range(1, throws + 1)], rows: 1)
    stack(["MP" + n for n in range(1, throws + 1)], rows: 1) with orient: flip_y
  }
  switch_pins(throws)
  pin ["c" + n + "b" for n in range(1, throws + 1)], vdd, vss north
}

function input_stage(switches) {
  slice with stretch: true, left: pitch {
    group with bottom: pitch, top: pitch { switches }
  }
}

// An array under the switches of its top plates.
module switched(array, switches) {
  slice with align: left, right: pitch {
    array with top: 3 * pitch
    if len(switches) > 0 { group with align: top, top: pitch { switches } }
  }
}

// One column. The switches on the amplifier's output stand over the gap on the right, down which their wires go.
function integrator(amplifier, arrays, output_switches) {
  slice with stretch: true, align: left, left: 6 * pitch {
    amplifier with top: 4 * pitch, left: 2 * pitch
    group with align: top {
      arrays
      if len(output_switches) > 0 { group with align: top, top: pitch { output_switches } }
    }
  }
}

// The summing node goes down the left of the array to the amplifier, over a shield that all crossings pass under.
function summing_line(top_plate, amplifier, array, shield) {
  net top_plate with underlay: shield
  wire top_plate {
    horizontal m2 to array.left - 3 * pitch
    vertical   m4 to amplifier.top - pitch
  }
}
