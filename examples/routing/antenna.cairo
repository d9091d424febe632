// A long wire on a small gate. --set mended=true mends it.
module antenna(mended = false) {
  transistor(M1)
  transistor(M2) with left: 100um

  let jumper = mended ? M2.g.left - 3 * pitch : M1.d.right + 3 * pitch
  wire M2.g {
    horizontal m2 to jumper
    vertical   m3 to M1.d
    horizontal m2 to M1.d
  }
}
