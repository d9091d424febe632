// Bandgap reference: the bipolars round a common centroid, and all resistors as equal units of one array.
// The array stands at the side, so that no wire has to cross it.
module bandgap(matched = true) {
  device diodes  = bipolar(Q1, Q2)
  device ladder  = resistor_array(R1, R2, R3, R0, R4, R5, R6, pattern: chained, dummies: matched)
  device sources = mirror(M4, M3, M5, clear_gates: matched)
  device clamp   = pair(M1, M2, clear_gates: matched)

  slice {
    group with align: bottom, stretch: true { transistor(M7), transistor(M8), diodes, bipolar(Q3) }
    clamp
    sources with orient: flip_y
    transistor(M6) with orient: flip_y
  }
  ladder with orient: flip_x, left: 4 * pitch

  rail vss south
  rail vdd north
  pin vref east

  keepout clamp
  if matched { keepout sources, ladder }
}
