// Bootstrapped sampling switch: a column of transistors, with the bootstrap capacitor beside it.
import logic
import styles

module bootstrap_switch() {
  use compact

  slice {
    transistor(MNSW)
    chained([MN1, MN3, MN5, MNT5, MN6, MN6S])
    transistor(MP7) with orient: flip_y
    chained([MP2, MP4]) with orient: flip_y      // their well is on the capacitor's top plate
  }
  capacitor(CB) with orient: flip_y

  rail vss south
  rail vdd north
}
