// Bandgap reference: the bipolars round a common centroid, and all resistors as equal units of one array.
module bandgap(matched = true) {
  device diodes  = bipolar(Q1, Q2)
  device ladder  = resistor_array(R1, R2, R3, R0, R4, R5, R6, pattern: chained, dummies: matched)
  device sources = mirror(M4, M3, M5)
  device clamp   = pair(M1, M2)

  slice {
    diodes
    group { bipolar(Q3), transistor(M7), transistor(M8) }
  }
  ladder
  slice {
    clamp
    sources with orient: flip_y
    transistor(M6) with orient: flip_y
  }

  rail vss south
  rail vdd north
  pin vref east

  keepout clamp
}
