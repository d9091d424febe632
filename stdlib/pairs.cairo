// Two equal transistors as mirror images. Each module takes the left device first.

// Side by side, as for the cascodes of a differential path or a pair of reset switches.
module cascode_pair(left, right, dummies = false) {
  device a = transistor(left, dummies: dummies)
  device b = transistor(right, dummies: dummies)
  group { a, b }
  twins a, b
}

// Each gate on the other's drain. They form one device, so the crossing loads both sides alike.
module cross_coupled_pair(left, right, dummies = false, clear_gates = false) {
  pair(left, right, dummies: dummies, clear_gates: clear_gates)
}

// Two devices of any kind, as mirror images on either side of a third.
module flanked(left, middle, right) {
  group { left, middle, right }
  twins left, right
}
