// Two-stage Miller amplifier: the transistors on the left, the compensation on the right.
module miller_opamp(matched = true) {
  device load    = mirror(M3, M4, dummies: matched, clear_gates: matched)
  device driver  = transistor(M6, minimize: drain)
  device input   = diffpair(M1, M2, dummies: matched, clear_gates: matched, equal_stress: matched)
  device sources = mirror(M8, M5, M7, clear_gates: matched)
  device nulling = resistor(RZ)
  device miller  = capacitor(CC)

  // A resistor given by value folds freely. One given by length mostly stays whole, so it runs along the longer side.
  if RZ.l == 0um {
    slice { group { load, driver }, input, sources with orient: flip_y }
    slice { nulling, miller }
  } else if aspect < 1 {
    slice { miller, group { load, driver }, input, sources with orient: flip_y }
    nulling
  } else {
    slice {
      nulling with orient: r90
      group {
        slice { group { load, driver }, input, sources with orient: flip_y }
        miller
      }
    }
  }

  rail vss south
  rail vdd north
  pin inp, inn, ibias west
  pin out east

  keepout input
  if matched { keepout load, sources }
}
