// An NMOS under a PMOS, with their gates facing and their taps outwards, towards the rails.
module complementary(n, p) {
  slice {
    transistor(n)
    transistor(p) with orient: flip_y
  }
}

module inverter(n = MN, p = MP) {
  complementary(n, p)
}

// The two halves pass the same signal, so each keeps its drain inside for the least charge injection.
module transmission_gate(n = MN, p = MP) {
  slice {
    transistor(n, minimize: drain)
    transistor(p, minimize: drain) with orient: flip_y
  }
}

// Transistors on one bulk. They share diffusion if they are of one model, and else stand in a column.
module chained(devices) {
  if len([each for each in devices if each.model != devices[0].model]) == 0 {
    stack(devices)
  } else {
    slice { for each in devices { transistor(each) } }
  }
}
