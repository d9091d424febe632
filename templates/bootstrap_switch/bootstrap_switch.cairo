// Bootstrapped sampling switch: a column of transistors, with the bootstrap capacitor beside it.
import styles

module bootstrap_switch() {
  use compact

  slice {
    for nmos_switch in [MN5, MNT5, MN3, MNSW, MN1] { transistor(nmos_switch) }
    transistor(MN6) with orient: flip_y
    transistor(MN6S)
    group { transistor(MP2), transistor(MP4) }   // these share the well on the capacitor's top plate
    transistor(MP7) with orient: flip_y
  }
  capacitor(CB) with orient: flip_y

  rail vss south
  rail vdd north
  pin in, out, clk, clkb west
}
