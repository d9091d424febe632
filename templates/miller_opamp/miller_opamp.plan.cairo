// Sizes the Miller amplifier. The output stage has three times the tail's current. The compensation stays far above
// the capacitance at the driver's gate, so that the bandwidth does not hang on parasitics.
import plans

plan miller_opamp(gbw = 10MHz, pm = 60deg, cload = 1pF, vdd = process.supply, headroom = vdd / 7, gm_id = 11,
                  longest = 1um, compensation = max(0.6 * cload, 1pF)) {
  let length  = vary(longest, process.min_length)
  let current = vary(100nA, 10mA)

  let source = current_source(M8, M5, 2, current, headroom, l: 0.5um, gm_id: 8)
  let tail   = source.output.current
  let load   = operate([M3, M4], current: tail / 2, l: length, gm_id: 10)
  let input  = input_pair([M1, M2], tail, length, gm_id, headroom, vdd - load.vgs)
  let common = vdd - input.gate

  // With its gate at the mirror's voltage, the driver adds no offset.
  let pull_up = mirror_output(M7, source.diode, 6, vdd - common)
  let driver  = operate(M6, current: pull_up.current, l: length, vgs: load.vgs, vds: common)

  // 1 / gm would cancel the zero. A little more moves it to the left, where it adds phase.
  set_value(CC, compensation)
  set_value(RZ, 1.5 / driver.gm)

  bias(vdd: vdd, inp: common, ibias: -source.diode.current)
  meet_bandwidth(open_loop(inp, inn, out, load: cload), gbw, pm)
}
