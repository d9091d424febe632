// A current mirror with outputs in any whole ratios.
module mirror137(matched = true) {
  mirror(M1, M2, M3, dummies: matched, clear_gates: matched)

  rail vss south
  pin iin west
  pin out3, out7 east
}
