// A keep-out that walls in a terminal. --set mended=true mends it.
module pnp(mended = false) {
  device pair = bipolar(Q1, Q2, rows: 3)
  if not mended { keepout pair }
  pair
}
