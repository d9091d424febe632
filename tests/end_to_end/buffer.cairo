// A five-transistor OTA wired as a follower, with long channels and a low-threshold load.
module buffer() {
  slice {
    transistor(M5)
    diffpair(M1, M2, pattern: mirrored)
    mirror(M3, M4, pattern: mirrored) with orient: flip_y
  }

  rail vss south
  rail vdd north
  pin input, vbias west
  pin output east
}
