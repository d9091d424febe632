// Sizes the bootstrapped switch to charge `cload` through the whole supply, to within `error` of it, in `time`.
import plans

plan bootstrap_switch(time = 100ns, error = 0.0001, cload = 2pF, vdd = process.supply, l = process.min_length) {
  let width = vary(process.min_width, 1mm)

  // The gate gets about nine tenths of the boost, and is slowest with the input at the supply.
  let drive = 0.9 * vdd
  let main  = operate(MNSW, w: width, l: l, vgs: drive, vsb: vdd, vds: 10mV)
  let gate  = 5 * main.cgg + wiring(g) + wiring(b)
  let boost = max(10 * gate, 100fF)
  set_value(CB, boost)

  // These turn the main switch on and off within a tenth of its time. Two in series each get half of that.
  least_switch(MP2, l, drive, 0V, gate, vdd, time / 20)
  least_switch(MN1, l, drive, vdd, gate + wiring(a), vdd, time / 20)
  least_switch([MN5, MNT5], l, vdd, 0V, gate, vdd, time / 20)
  least_switch([MN6, MN6S], l, drive, 0V, gate / 5, vdd, time / 10)
  least_switch(MP7, l, vdd, 0V, gate / 5, vdd, time / 10)
  // These recharge the capacitor, in series, within all of it.
  least_switch(MN3, l, vdd, 0V, boost, vdd, time / 2)
  least_switch(MP4, l, vdd, 0V, boost, vdd, time / 2)

  bench("bootstrap_switch.bench.spice", supply: vdd, cload: cload, phase: time, error: error)
  let settling = measured(settling: charging_time(MNSW, main.w, l, drive, vdd, cload, vdd, error))
  require(settling: settling, at_most: time, by: width)
  report(boost: boost)
}
