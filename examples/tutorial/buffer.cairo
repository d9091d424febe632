// A unity-gain buffer with its load capacitor.
module buffer(matched = true) {
  device input = diffpair(M1, M2, dummies: matched)

  slice {
    mirror(M6, M5)
    input
    mirror(M3, M4) with orient: flip_y
  }
  capacitor(C1)

  rail vss south
  rail vdd north
  pin vin, ibias west
  pin vout east
  keepout input
}
