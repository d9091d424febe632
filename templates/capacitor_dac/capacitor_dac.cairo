// Binary capacitor DAC. Capacitor Cn, of 2^n units, lies between 'top' and its bit's net bn. One more unit,
// CT on 'term', makes the total a power of two.
module capacitor_dac(bits = 8) {
  assert bits >= 1, "a DAC needs a bit"
  capacitor_array(CT, ["C" + bit for bit in range(bits)], shield: vss)

  rail vss south
  pin top north
  pin term, ["b" + bit for bit in range(bits)] west
}
