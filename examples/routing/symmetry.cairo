// Symmetric nets whose pins are on one side. --set mended=true mends it.
module ota5(mended = false) {
  device input = diffpair(M1, M2)
  slice { mirror(M6, M5), input, mirror(M3, M4) with orient: flip_y }
  rail vss south
  rail vdd north

  symmetric inp, inn
  pin inp west
  if mended { pin inn east } else { pin inn west }
}
