"""Finds the smallest OTA whose input has no more wiring resistance than a limit.

The input pair's and the load's W/L are held, which keeps their transconductance, and their areas may not fall
below what matching needs. The search is free to choose the two lengths and the shape.
"""

import math
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from scipy.optimize import NonlinearConstraint, differential_evolution

import cairo_layout

INPUT_RATIO = 40
LOAD_RATIO = 12
BOUNDS = [(0.5, 0.8), (0.6, 1.0), (math.log(1 / 4), math.log(4))]  # Two lengths in um, and the aspect's logarithm.
NETLIST = Path(__file__).resolve().parents[2] / "templates/ota5/ota5.spice"


def main(limit_ohms: float) -> int:
    design = cairo_layout.Design(NETLIST, "ota5", tech="sky130")

    @cache
    def evaluate(input_um: float, load_um: float, aspect: float) -> cairo_layout.Result:
        sizes = {"li": input_um, "wi": INPUT_RATIO * input_um, "lp": load_um, "wp": LOAD_RATIO * load_um}
        return design.evaluate({name: um * 1e-6 for name, um in sizes.items()}, aspect=aspect)

    def layout(point: Sequence[float]) -> cairo_layout.Result:
        # Lengths must lie on the process's grid.
        return evaluate(round(point[0], 2), round(point[1], 2), round(math.exp(point[2]), 2))

    # Area and resistance jump where a folding changes, so the method uses no gradient.
    best = layout(differential_evolution(
        lambda point: layout(point).area_um2, BOUNDS, seed=1, maxiter=30, polish=False,
        constraints=NonlinearConstraint(lambda point: layout(point).net("inp").max_ohms, 0, limit_ohms)).x)
    found_ohms = best.net("inp").max_ohms
    print(f"{best.area_um2:.1f} um2 with {found_ohms:.2f} ohms on inp, after {evaluate.cache_info().currsize} layouts")
    if found_ohms > limit_ohms:
        print(f"no layout that was tried meets {limit_ohms} ohms", file=sys.stderr)
        return 1
    best.write("out")
    return 0


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if len(sys.argv) > 1 else 14))
