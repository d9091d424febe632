// Low-dropout regulator. The pass transistor has a ring of its own, away from the error amplifier and the divider,
// and a mesh feeds each of its rows.
module ldo(matched = true) {
  device input   = diffpair(M1, M2, dummies: matched, clear_gates: matched)
  device tail    = mirror(M6, M5, clear_gates: matched)
  device load    = mirror(M3, M4, dummies: matched, clear_gates: matched)
  device divider = resistor_array(R1, R2, dummies: matched)
  device pass    = transistor(MP)

  slice {
    group {
      slice { tail, input, load with orient: flip_y }
      divider
    }
    group {
      capacitor(CC) with right: 3 * pitch  // no trunk may come near its plates
      guard_ring(vdd) with top: 4 * pitch { pass with orient: flip_y }
    }
  }

  rail vss south
  rail vdd north
  net vdd, vout with mesh: true
  pin vref, ibias west
  pin vout north  // beside the pass transistor, so that its trunk does not cross the divider

  keepout input
  if matched { keepout tail, load, divider }
}
