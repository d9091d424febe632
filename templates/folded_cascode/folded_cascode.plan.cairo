// Sizes the folded cascode. Every current source has `headroom` across it, and each cascode branch carries as
// much current as one input transistor.
import plans

plan folded_cascode(gbw = 10MHz, pm = 60deg, cload = 1pF, vdd = process.supply, headroom = vdd / 9, gm_id = 13,
                    longest = 2um) {
  let length  = vary(longest, process.min_length)
  let current = vary(100nA, 10mA)
  let branch  = current / 2

  let tail   = operate(MP5, current: current, l: length, gm_id: 10, vds: headroom)
  let input  = input_pair([MP1, MP2], current, length, gm_id, headroom, vdd - headroom, bulk_on_source: true)
  let common = vdd - input.gate
  let sink   = operate([MN5, MN6], current: current, l: length, gm_id: 12, vds: headroom)
  let lower  = operate([MN1C, MN2C], current: branch, l: length, gm_id: 14, vds: common - headroom, vsb: headroom)
  let mirror = operate([MP3, MP4], current: branch, l: length, gm_id: 10, vds: headroom)
  let upper  = operate([MP3C, MP4C], current: branch, l: length, gm_id: 8, vds: mirror.vgs - headroom, vsb: headroom)

  bias(vdd: vdd, inp: common, vbp: vdd - tail.vgs, vcp: vdd - headroom - upper.vgs, vcn: headroom + lower.vgs,
       vbn: sink.vgs)
  meet_bandwidth(open_loop(inp, inn, out, load: cload), gbw, pm)
}
