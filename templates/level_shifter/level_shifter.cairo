// Level shifter between two domains. The digital side lies in a deep well, off the analog substrate.
import pairs

module level_shifter() {
  slice { transistor(M1), transistor(M2) with orient: flip_y }
  slice {
    group { cascode_pair(M3, M4), transistor(M7) }
    group {
      cascode_pair(M5, M6) with orient: flip_y
      transistor(M8) with orient: flip_y
    }
  }

  net avss with bulk: substrate
  net dvdd with bulk: deep_well

  rail avss south
  rail avdd north
  pin in, dvdd, dvss west
  pin out east
}
