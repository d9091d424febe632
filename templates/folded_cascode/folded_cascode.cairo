// Folded-cascode OTA with a PMOS input pair. The folding nodes and the output are drawn here, since
// they set its poles; the rest is routed automatically.
import pairs
import styles

// Each folding node comes down its own side, from its cascode's source past the input to its sink.
function fold(cascode, input, sink, side) {
  wire cascode {
    horizontal m2 to side
    vertical   m3 to input
    horizontal m2 to input
  }
  wire input {
    horizontal m2 to side
    vertical   m3 to sink
    horizontal m2 to sink
  }
}

module folded_cascode(matched = true) {
  use compact
  device input    = diffpair(MP1, MP2, dummies: matched, clear_gates: matched)
  device cascodes = cascode_pair(MN1C, MN2C)

  slice {
    biaspair(MN5, MN6, dummies: matched)
    input with orient: flip_y
    cascodes
    pair(MP3C, MP4C)
    flanked(transistor(MP3), transistor(MP5), transistor(MP4)) with orient: flip_y
  }

  fold(MN1C.s, MP1.d, MN5.d, min(input.left, cascodes.left) - pitch / 2)
  fold(MN2C.s, MP2.d, MN6.d, max(input.right, cascodes.right) + pitch / 2)

  wire MN2C.d {
    vertical   m3 to MP4C.d width current
  }

  rail vss south
  rail vdd north
  pin inp, vbn, vcn, vcp, vbp west
  pin inn, out east

  symmetric inp, inn
  keepout input
}
