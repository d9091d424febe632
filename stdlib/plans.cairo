// Parts of sizing plans. Voltages count from the rail that the sources are on, so each serves either channel.

// A bias diode, and an output `ratio` times as wide that carries about `current`. Returns the diode's current too.
plan current_source(diode, output, ratio, current, vds, l = 1um, gm_id = 12) {
  let reference = operate(diode, current: current / ratio, l: l, gm_id: gm_id)
  return record(diode: reference, output: mirror_output(output, reference, ratio, vds))
}

plan mirror_output(output, reference, ratio, vds) {
  return operate(output, w: ratio * reference.w, l: reference.l, vgs: reference.vgs, vds: vds)
}

// A differential pair whose tail carries `current` at `tail` volts. `gate` is the common mode that this needs.
plan input_pair(pair, current, l, gm_id, tail, drain, bulk_on_source = false) {
  let point = operate(pair, current: current / 2, l: l, gm_id: gm_id, vds: drain - tail, vsb: bulk_on_source ? 0V : tail)
  return record(gate: tail + point.vgs, gm: point.gm, w: point.w)
}

// The two loops of an amplifier: the longest transistors that keep the phase margin, and for each length the least
// current that gives the bandwidth.
plan meet_bandwidth(response, gbw, pm) {
  require(gbw: response.gbw, at_least: gbw, by: "current")
  require(pm: response.pm, at_least: pm, by: "length")
}

// The time that a switch of width `w` takes to charge `load` through `drop`, to within the share `error` of it.
function charging_time(switch, w, l, vgs, vsb, load, drop, error) {
  let closed    = probe(switch, w: w, l: l, vgs: vgs, vsb: vsb, vds: 10mV)
  let start     = probe(switch, w: w, l: l, vgs: vgs, vsb: vsb, vds: drop)
  let saturated = start.gds < closed.gds / 4
  return (saturated ? drop * load / start.current : 0s) + load / closed.gds * ln(1 / error)
}

// The narrowest switch that does so in `time`.
plan least_switch(switch, l, vgs, vsb, load, drop, time, error = 0.01) {
  let w = 1um * charging_time(switch, 1um, l, vgs, vsb, load, drop, error) / time
  return operate(switch, w: w, l: l, vgs: vgs, vsb: vsb, vds: 10mV)
}
