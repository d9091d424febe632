// StrongARM comparator. Its offset comes from any difference between the halves, so all are mirror images.
import pairs
import styles

// The two reset switches of one half share their gate and source.
module resets(outer, inner) {
  biaspair(outer, inner, pattern: mirrored)
}

module strongarm(matched = true) {
  use compact

  slice {
    transistor(MT, dummies: matched)
    diffpair(M1, M2, dummies: matched, clear_gates: matched, equal_stress: matched, bulk: ring) with orient: flip_y
    cross_coupled_pair(M3, M4, dummies: matched, clear_gates: matched) with orient: flip_y
    flanked(resets(M9, M7), cross_coupled_pair(M5, M6, dummies: matched, clear_gates: matched), resets(M10, M8)) with orient: flip_y
  }

  rail vss south
  rail vdd north
  pin inp, outn west
  pin inn, outp east
  pin clk north

  symmetric inp, inn
  symmetric a, b
  symmetric outn, outp
}
