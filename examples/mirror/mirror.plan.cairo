// The shortest 1:3:7 mirror whose largest output is within `error` of its ratio at half the supply.
plan mirror(current = 10uA, error = 0.1) {
  let length = vary(process.min_length, 4um)
  let output = process.supply / 2

  let diode = operate(M1, current: current, l: length, gm_id: 10)
  operate(M2, w: 3 * diode.w, l: length, vgs: diode.vgs, vds: output)
  let large = operate(M3, w: 7 * diode.w, l: length, vgs: diode.vgs, vds: output)

  bench("mirror.bench.spice", current: current, output: output)
  let excess = measured(excess: large.current / (7 * current) - 1)
  require(excess: excess, at_most: error, by: length)
}
