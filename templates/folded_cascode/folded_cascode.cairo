// Folded-cascode OTA with a PMOS input pair. The folding nodes and the output are drawn here, since
// they set its poles; the rest is routed automatically.
import pairs
import mirrors

// Each folding node comes down its own side, past its cascode's source, to its sink.
function fold(from, cascode, sink, side) {
  wire from {
    horizontal m2 to side
    vertical   m3 to sink
    horizontal m2 to sink
  }
  wire cascode {
    horizontal m2 to side
  }
}

module folded_cascode(matched = true) {
  device sinks = biaspair(MN5, MN6)
  device input = diffpair(MP1, MP2, dummies: matched)

  slice core {
    sinks
    group cascodes { cascode_pair(MN1C, MN2C) }
    group load { cascode_mirror(MP3, MP4, MP3C, MP4C, supply: north) }
    input
    transistor(MP5) with orient: flip_y
  }

  fold(MP1.d, MN1C.s, MN5.d, core.left - pitch / 2)
  fold(MP2.d, MN2C.s, MN6.d, core.right + pitch / 2)

  wire MN2C.d {
    vertical m3 to MP4C.d width current
  }

  rail vss south
  rail vdd north
  pin inp, vbn, vcn, vcp, vbp west
  pin inn, out east

  symmetric inp, inn
  keepout input
}
