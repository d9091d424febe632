import pairs

// A 1:1 mirror with a cascode on each branch. The cascodes are the upper row, as suits NMOS;
// `supply: north` puts them below, as suits PMOS.
module cascode_mirror(reference, output, reference_cascode, output_cascode, supply = south) {
  assert supply == south or supply == north, "supply must be south or north"
  slice with orient: supply == south ? r0 : flip_y {
    mirror(reference, output)
    cascode_pair(reference_cascode, output_cascode)
  }
}
