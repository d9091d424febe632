// Defaults for the generators. Choose one with `use`.

// The best matching: dummies at the ends of every row, and pairs in two dimensions.
style precise {
  diffpair(pattern: common_centroid, dummies: true)
  pair(dummies: true)
  biaspair(dummies: true)
  mirror(dummies: true)
  resistor(dummies: true)
  resistor_array(dummies: true)
}

// A ring of taps round every transistor, against substrate noise and latch-up.
style guarded {
  transistor(bulk: ring)
  diffpair(bulk: ring)
  pair(bulk: ring)
  biaspair(bulk: ring)
  mirror(bulk: ring)
}

// Short fingers, for low gate resistance, with the drains inside, for low capacitance.
style fast {
  transistor(max_finger: 4um, minimize: drain)
  diffpair(max_finger: 4um, minimize: drain)
  pair(max_finger: 4um, minimize: drain)
  biaspair(max_finger: 4um)
  mirror(max_finger: 4um)
}

// Switches and latches may fold down to the narrowest finger that the process allows, so small ones can
// stretch across a row. Differential pairs and mirrors keep the technology's wider fingers, which match better.
style compact {
  transistor(min_finger: 0um)
  pair(min_finger: 0um)
}
