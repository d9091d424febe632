// Two-stage Miller amplifier: the transistors on the left, the compensation on the right.
module miller_opamp(matched = true) {
  device input = diffpair(M1, M2, dummies: matched)

  slice {
    group { mirror(M3, M4), transistor(M6, minimize: drain) }
    input
    mirror(M8, M5, M7) with orient: flip_y
  }
  slice {
    resistor(RZ)
    capacitor(CC)
  }

  rail vss south
  rail vdd north
  pin inp, inn, ibias west
  pin out east

  keepout input
}
