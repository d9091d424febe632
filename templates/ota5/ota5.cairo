// Five-transistor OTA with its bias diode.
module ota5(matched = true) {
  device tail  = mirror(M6, M5, clear_gates: matched)
  device input = diffpair(M1, M2, dummies: matched, clear_gates: matched,
                          equal_stress: matched, contact_gap: pitch / 3)
  device load = mirror(M3, M4, dummies: matched, clear_gates: matched)

  slice {           // groups, bottom to top
    group { tail }  // devices, left to right
    group { input }
    group { load with orient: flip_y }
  }

  rail vss south
  rail vdd north
  pin inp, ibias west
  pin inn, out east

  symmetric inp, inn
  keepout input  // no wires over its gates
  if matched { keepout load }
}  // the rest is routed for you
