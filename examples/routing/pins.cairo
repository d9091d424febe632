// Two pins that claim one place. --set mended=true mends it.
module ota5(mended = false) {
  device input = diffpair(M1, M2)
  slice { mirror(M6, M5), input, mirror(M3, M4) with orient: flip_y }
  rail vss south
  rail vdd north

  pin inp west at input.y with layer: m2
  if mended {
    pin inn west at input.y + pitch with layer: m2
  } else {
    pin inn west at input.y with layer: m2
  }
}
