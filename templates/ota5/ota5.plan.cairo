// Sizes the five-transistor OTA. `headroom` is the tail's voltage, and the input's common mode follows from it.
import plans

plan ota5(gbw = 10MHz, pm = 60deg, cload = 1pF, vdd = process.supply, headroom = vdd / 7, gm_id = 12, longest = 1um) {
  let length  = vary(longest, process.min_length)
  let current = vary(100nA, 10mA)

  let source = current_source(M6, M5, 2, current, headroom)
  let tail   = source.output.current
  let load   = operate([M3, M4], current: tail / 2, l: length, gm_id: 6)
  let input  = input_pair([M1, M2], tail, length, gm_id, headroom, vdd - load.vgs)

  bias(vdd: vdd, inp: input.gate, ibias: source.diode.current)
  meet_bandwidth(open_loop(inp, inn, out, load: cload), gbw, pm)
}
