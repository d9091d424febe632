"""Times one evaluation from Python and from C++, in turns. docs/performance.md gives the figures."""

import itertools
import json
import os
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "build/python"))
import cairo_layout  # noqa: E402

# The sizings of evaluate_folded_cascode, which repeat after 101.
WIDTHS = {"wc": 16e-6, "wi": 14.4e-6, "wn": 4.4e-6, "wp": 2.1e-6, "ws": 9.6e-6, "wt": 33.6e-6}
design = cairo_layout.Design(ROOT / "templates/folded_cascode/folded_cascode.spice", "folded_cascode", tech="sky130")


def milliseconds_in_python(count=404):
    steps = itertools.count(1)
    start = time.perf_counter()
    for _ in range(count):
        sizes = {name: width * (0.8 + 0.4 * (next(steps) * 37 % 101) / 100) for name, width in WIDTHS.items()}
        design.evaluate(sizes, aspect=1).net("out").total_ff
    return (time.perf_counter() - start) / count * 1e3


def milliseconds_in_cpp():
    command = [ROOT / "build/tests/cairo_benchmarks", "--benchmark_filter=evaluate_folded_cascode/scale:1$",
               "--benchmark_format=json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["benchmarks"][0]["real_time"]


# The cores of a virtual machine may differ in speed, so both take their turns on one.
cores = os.sched_getaffinity(0)
os.sched_setaffinity(0, {min(cores)})
python, cpp = map(statistics.median, zip(*[(milliseconds_in_python(), milliseconds_in_cpp()) for _ in range(9)]))
print(f"Python {python:.3f} ms, C++ {cpp:.3f} ms: {100 * (python / cpp - 1):+.1f}%")
os.sched_setaffinity(0, cores)
with ThreadPoolExecutor(2) as pool:
    print(f"two Python threads: {max(pool.map(milliseconds_in_python, [808, 808])) / 2:.3f} ms for each evaluation")
