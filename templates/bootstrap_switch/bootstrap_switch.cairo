// Bootstrapped sampling switch. The transistors stand beside the bootstrap capacitor, or in a tall cell
// below and above it.
import logic
import styles

module bootstrap_switch() {
  use compact

  device sampler   = transistor(MNSW)
  device switches  = chained([MN1, MN3, MN5, MNT5, MN6, MN6S])
  device precharge = transistor(MP7)
  device boosted   = chained([MP2, MP4])  // their well is on the capacitor's top plate
  device store     = capacitor(CB)

  if aspect >= 0.9 {
    slice {
      sampler
      switches
      precharge with orient: flip_y
      boosted with orient: flip_y
    }
    store with orient: flip_y
  } else {
    slice {
      group with align: bottom { sampler, switches }
      store with orient: flip_y
      group with orient: flip_y, align: top { precharge, boosted }
    }
  }

  rail vss south
  rail vdd north
}
