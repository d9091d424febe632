// Sizes the low-voltage differential amplifier. The cascodes' gates are on the supply, so the supply must be low;
// by default it is the least that suits both them and the inputs.
import plans

function least_supply(common, headroom) {
  let input   = probe(M1, w: 5um, l: 1um, gm_id: 11, vds: 0.5V)
  let cascode = probe(M3, w: 5um, l: 1um, gm_id: 9, vds: 0.5V, vsb: headroom)
  return max(common + input.vgs, cascode.vgs) + headroom
}

plan differential_opamp(gbw = 10MHz, pm = 60deg, cload = 1pF, common = 0V, headroom = 0.25V,
                        vdd = least_supply(common, headroom), longest = 1um, compensation = max(0.6 * cload, 1pF)) {
  let length  = vary(longest, process.min_length)
  let current = vary(100nA, 10mA)
  let branch  = current / 2

  let input = operate([M1, M2], current: branch, l: length, gm_id: 11, vds: vdd - 2 * headroom)
  let tail  = vdd - common - input.vgs
  assert tail > 0.12V, "the supply leaves no room for the tail"

  let sink    = operate([M51, M52, M61, M62], current: branch, l: length, gm_id: 9, vds: headroom)
  let cascode = operate([M3, M4], current: branch, l: length, vgs: vdd - headroom, vds: sink.vgs - headroom, vsb: headroom)
  assert cascode.gm > 5 * cascode.gds, "at this supply the cascodes are out of saturation"

  let feed = operate([M8, M9], current: branch, l: 0.5um, gm_id: 9, vds: vdd - sink.vgs)
  mirror_output(M7, feed, 2, tail)

  let driver  = operate([M11, M13], current: 3 * current, l: length, vgs: sink.vgs, vds: vdd / 2)
  let pull_up = operate([M10, M12], current: 3 * current, l: 0.5um, gm_id: 8, vds: vdd / 2)
  set_value([CCP, CCN], compensation)
  set_value([RCP, RCN], 1.5 / driver.gm)

  bias(vdd: vdd, inp: common, vbias: vdd - feed.vgs, vcmfb: vdd - pull_up.vgs)
  meet_bandwidth(open_loop(inp, inn, outp, outn, load: cload, level: vdd / 2, common_mode: vcmfb), gbw, pm)
}
