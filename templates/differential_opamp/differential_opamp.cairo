// Fully differential two-stage amplifier: the transistors on one axis, with the compensation on either side.
import pairs

module compensation(r, c) {
  slice {
    resistor(r)
    capacitor(c)
  }
}

module amplifier(matched) {
  device input = diffpair(M1, M2, dummies: matched, clear_gates: matched, equal_stress: matched)
  keepout input

  slice {
    diffpair(M11, M13, clear_gates: matched, equal_stress: matched)
    diffpair(M51, M61, clear_gates: matched, equal_stress: matched) with orient: flip_y
    diffpair(M52, M62, clear_gates: matched, equal_stress: matched) with orient: flip_y
    pair(M3, M4, pattern: mirrored, clear_gates: matched)
    input with orient: flip_y, left: 5 * pitch, right: 5 * pitch
    biaspair(M10, M12, clear_gates: matched, equal_stress: matched) with orient: flip_y
    biaspair(M8, M9, clear_gates: matched, equal_stress: matched) with orient: flip_y
    transistor(M7) with orient: flip_y
  }
}

module differential_opamp(matched = true) {
  flanked(compensation(RCP, CCP), amplifier(matched), compensation(RCN, CCN))

  rail vss south
  rail vdd north
  pin inp, inn south
  pin outp west
  pin outn east
  pin vbias, vcmfb north

  symmetric inp, inn
  symmetric n1, n2
  symmetric n3, n4
  symmetric zp, zn
  symmetric outp, outn
}
