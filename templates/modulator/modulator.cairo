// Third-order delta-sigma modulator. The signal goes up one axis, through three integrators to the comparator and
// the latch, and its two halves are mirror images. The clock generator stands at the far end from the input.
import bootstrap_switch
import differential_opamp
import pairs
import strongarm
import styles

// Room beside the capacitors, which the supplies' mesh may not cross.
let lane = 4 * pitch

// The inputs are exchanged, so that each side holds an output and the input that it feeds back to.
module integrating_amplifier {
  device left  = compensation(RCP, CCP)
  device right = compensation(RCN, CCN)
  left
  amplifier(true) with left: lane, right: lane
  right
  twins left, right
  pin inn, outp west
  pin inp, outn east
  pin vss south
  pin vdd, vcmfb, vbias north  // From the south, the bias would run along one half.
  symmetric inn, inp
  symmetric n1, n2
  symmetric n3, n4
  symmetric zp, zn
  symmetric outp, outn
}

module dac {
  slice { stack(MN1, MN2), stack(MP1, MP2) with orient: flip_y }
}

// The left half. Its switches are at the far end, and its top plates go to the amplifier on the right.
module branch(is_first) {
  let switches = [bootstrap_switch() on name for name in (is_first ? [XF] : [XF, XS, XM])]
  slice {
    switches
    group { dac() on XDAC, stack(MRESET, MPASS) }
  }
  device array = is_first ? capacitor_array(CI, CF, unit: CF.value / 4) : capacitor_array(CI, CF, CS)
  array with left: 2 * pitch

  pin sum, out east
  pin in south
  pin low, phi1, phi1b, phi2, phi2b, vrefp, vrefn, vdd, vss west
  if not is_first { pin vcm west }
  net sum, top with class: sensitive
  net low, phi1, phi1b, phi2, phi2b with class: noisy
}

module common_mode {
  bootstrap_switch() on XREF
  bootstrap_switch() on XOUT with left: 2 * lane
  stack(MREF, MOUT) with left: 2 * lane, right: lane
  capacitor(CS)
  capacitor(CH)
  pin vcmfb, vbias, out east
  pin phi1, phi1b, phi2, phi2b, vcm, vdd, vss west
}

module integrator(is_first = false) {
  slice {
    flanked(branch(is_first) on XP, integrating_amplifier() on XAMP, branch(is_first) on XN)
    device left  = common_mode() on XCP
    device right = common_mode() on XCN
    group with bottom: lane { left, right }
    twins left, right
  }
  pin inp, inn south
  pin outp, outn north
  pin bitb west
  pin bit east
  symmetric inp, inn
  symmetric sump, sumn
  symmetric outp, outn
  symmetric bitb, bit
  net sump, sumn with class: sensitive
  net bit, bitb, phi1, phi1b, phi2, phi2b with class: noisy
}

module latch {
  use compact  // so that its switches can fold as their equals elsewhere do

  slice {
    diffpair(MSN, MRN, pattern: mirrored, min_finger: 0um)
    cross_coupled_pair(MQN, MBN)
    group with orient: flip_y { flanked(transistor(MSP), cross_coupled_pair(MQP, MBP), transistor(MRP)) }
    pair(MO1P, MO2P)
    pair(MO1N, MO2N) with orient: flip_y
  }
  pin vss north  // so that its wire does not cut across one half of the comparator
  pin set, bitb west
  pin reset, bit east
  symmetric set, reset
  symmetric ks, kr
  symmetric q, qb
  symmetric bitb, bit
}

module phase {
  slice {
    stack(MN1, MN2, MN3, MN4, MN5)
    stack(MP1, MP2, MP3, MP4, MP5) with orient: flip_y
  }
}

module clock_generator {
  guard_ring(vss) {
    slice { transistor(MN), transistor(MP) with orient: flip_y }
    phase() on X1
    phase() on X2
  }
  pin clk, dvdd, dvss north
}

// The comparator's dummies have their gates on vss, as do the arrays' shields. Where that breaks an antenna rule,
// as on sg13g2, larger dummies are added.
module modulator(matched = true, meshed = true) {
  slice {
    transistor(MBIAS)
    integrator(is_first: true) on X1
    integrator() on X2
    integrator() on X3
    strongarm(matched) on XCOMPARATOR with top: 2 * pitch
    latch() on XLATCH
    clock_generator() on XCLOCKS with bottom: 4 * pitch
  }

  rail vss south
  rail vdd south
  rail dvss north
  rail dvdd north
  net vss, vdd, dvss, dvdd with mesh: meshed
  pin inp, inn south
  pin bitb west
  pin bit east
  pin clk north

  symmetric inp, inn
  symmetric p1, n1
  symmetric p2, n2
  symmetric p3, n3
  symmetric set, reset
  symmetric bitb, bit
  net p1, n1, p2, n2, p3, n3, ibias with class: sensitive
  net bit, bitb, clk, phi1, phi1b, phi2, phi2b with class: noisy
  net bit, bitb with shield: vss  // They run beside the references, which must not follow the data.
  net inp, inn with shield: vss
}
