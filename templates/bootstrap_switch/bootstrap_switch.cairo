// Bootstrapped sampling switch: the transistors in rows on the left, the bootstrap capacitor on the right.
import logic

module bootstrap_switch() {
  slice {
    group { transistor(MNSW, minimize: drain), transistor(MN1) }
    group { transistor(MN3), transistor(MN5), transistor(MNT5) }
    group { transistor(MN6), transistor(MN6S) }
    group { transistor(MP2), transistor(MP4) }
    transistor(MP7) with orient: flip_y
  }
  capacitor(CB)

  rail vss south
  rail vdd north
  pin in, out, clk, clkb west

  net clk, clkb with class: noisy
  net in, out with class: sensitive
}
