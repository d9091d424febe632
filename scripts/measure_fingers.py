#!/usr/bin/python3
"""Measures how each transistor's current depends on the width of its fingers.

    scripts/measure_fingers.py tech/NAME.toml MODELS

It replaces the [finger_drift] section, which must be the file's last, with figures from ngspice and the
models in the file MODELS. Each step from one width to the next counts with its worst change of current per
width, over all gate voltages from moderate inversion to the supply, with the drain at half the supply.
"""

import math
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

WIDTHS_UM = [0.22, 0.42, 0.55, 0.7, 1, 1.3, 1.65, 2, 2.5, 3, 4, 5, 7, 10, 14, 20, 40, 90]
LENGTHS_UM = [0.18, 0.25, 0.35, 0.5, 1, 2, 4, 8]
REFERENCE = WIDTHS_UM.index(10)
MODERATE_INVERSION_AMPS_PER_SQUARE = 2e-7
GATE_STEPS = 18

Table = dict[str, Any]


def transistor(tech: Table, name: str) -> Table:
    own: Table = tech["mos"][name]
    return (transistor(tech, own["like"]) if "like" in own else {}) | own


def currents_per_width(tech: Table, device: Table, length: float, models: Path) -> list[list[float]]:
    """For each gate voltage, the amperes per micrometre at each width. Empty if there is no such model."""
    volts = tech["simulation"]["supply"] * (-1 if device["channel"] == "p" else 1)
    unit = 1e-6 / tech["spice"]["unit"]
    widths = [max(width, device["min_width"]) for width in WIDTHS_UM]
    lines = ["* fingers", f'.include "{models}"', "Vg g 0 0"]
    for k, width in enumerate(widths):
        lines += [f"{device.get('prefix', 'X')}{k} d{k} g 0 0 {device['model']} w={width * unit} l={length * unit}",
                  f"V{k} d{k} 0 {volts / 2}"]
    lines += [".control", f"dc Vg 0 {volts} {volts / GATE_STEPS}",
              "wrdata currents " + " ".join(f"i(v{k})" for k in range(len(widths))), "quit", ".endc", ".end"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, ".spiceinit").write_text("set ngbehavior=hsa\n")
        Path(folder, "deck").write_text("\n".join(lines) + "\n")
        subprocess.run(["ngspice", "-b", "deck"], cwd=folder, capture_output=True, check=False)
        if not Path(folder, "currents").exists():
            return []
        rows = [line.split()[1::2] for line in Path(folder, "currents").read_text().splitlines()]
    return [[abs(float(amps)) / width for amps, width in zip(row, widths)] for row in rows]


def drift_percent(sweep: list[list[float]], length: float) -> list[float]:
    conducting = [row for row in sweep if row[REFERENCE] * length >= MODERATE_INVERSION_AMPS_PER_SQUARE]
    total = [0.0]
    for k in range(1, len(WIDTHS_UM)):
        total.append(total[-1] + 100 * max(abs(math.log(row[k] / row[k - 1])) for row in conducting))
    return total


def main() -> None:
    path, models = Path(sys.argv[1]), Path(sys.argv[2]).resolve()
    text = re.sub(r"(?s)\n\[finger_drift\].*", "", path.read_text())
    tech = tomllib.loads(text)
    lines = ["", "[finger_drift]  # written by scripts/measure_fingers.py", f"widths = {WIDTHS_UM}"]
    for name in tech["mos"]:
        device = transistor(tech, name)
        lengths = [device["min_length"], *(length for length in LENGTHS_UM if length > device["min_length"])]
        sweeps = {length: currents_per_width(tech, device, length, models) for length in lengths}
        rows = [f"  {{ length = {length}, percent = {[round(x, 1) for x in drift_percent(sweep, length)]} }},"
                for length, sweep in sweeps.items() if sweep]
        if rows:
            lines += [f"{name} = [", *rows, "]"]
        else:
            print(f"{device['model']} does not simulate, so its stated fingers will be kept", file=sys.stderr)
    path.write_text(text + "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
