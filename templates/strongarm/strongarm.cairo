// StrongARM comparator. Its offset comes from any difference between the halves, so all are mirror images.
import pairs

// The two reset switches of one half.
module resets(outer, inner) {
  transistor(outer) with orient: flip_y
  transistor(inner) with orient: flip_y
}

module strongarm(matched = true) {
  device input = diffpair(M1, M2, dummies: matched)

  slice {
    transistor(MT)
    input
    cross_coupled_pair(M3, M4)
    flanked(resets(M9, M7), cross_coupled_pair(M5, M6), resets(M10, M8))
  }

  rail vss south
  rail vdd north
  pin inp, outn west
  pin inn, outp east
  pin clk south

  symmetric inp, inn
  symmetric a, b
  symmetric outn, outp
  net clk with class: noisy
  net inp, inn with class: sensitive
}
