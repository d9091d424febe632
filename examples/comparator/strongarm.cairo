// A first try at a StrongARM comparator: the devices are placed in mirror image, but nothing is said of the wiring.
import pairs

module strongarm {
  slice {
    transistor(MT)
    diffpair(M1, M2) with orient: flip_y
    pair(M3, M4) with orient: flip_y
    flanked(biaspair(M9, M7, pattern: mirrored), pair(M5, M6), biaspair(M10, M8, pattern: mirrored)) with orient: flip_y
  }
  rail vss south
  rail vdd north
}
