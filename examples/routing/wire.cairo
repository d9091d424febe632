// A wire on the layer of the straps that it crosses. --set mended=true mends it.
module ota5(mended = false) {
  device input = diffpair(M1, M2)
  slice { mirror(M6, M5), input, mirror(M3, M4) with orient: flip_y }
  rail vss south
  rail vdd north

  if mended {
    wire M2.d {
      horizontal m2 to input.right + pitch
      vertical   m3 to M4.d
      horizontal m2 to M4.d
    }
  } else {
    wire M2.d { vertical m2 to M4.d }
  }
}
