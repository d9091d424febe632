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
