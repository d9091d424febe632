// Folded-cascode OTA with a PMOS input pair. The folding nodes are mirror images, and the output is drawn
// here, since it sets the first pole; the rest is routed automatically.
import pairs
import styles

module folded_cascode(matched = true) {
  use compact
  device input    = diffpair(MP1, MP2, dummies: matched, clear_gates: matched, equal_stress: matched)
  device cascodes = cascode_pair(MN1C, MN2C)
  device loads    = flanked(transistor(MP3, clear_gates: matched), transistor(MP5), transistor(MP4, clear_gates: matched))

  slice {
    biaspair(MN5, MN6, dummies: matched, clear_gates: matched, equal_stress: matched)
    input with orient: flip_y
    cascodes
    pair(MP3C, MP4C)
    loads with orient: flip_y
  }

  wire MN2C.d {
    vertical   m3 to MP4C.d width current
  }

  rail vss south
  rail vdd north
  pin inp, vbn, vcn, vcp, vbp west
  pin inn, out east

  symmetric inp, inn
  if matched { symmetric f1, f2 }
  keepout input
}
