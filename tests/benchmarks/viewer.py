"""Times the viewer on the modulator in headless Chromium. docs/performance.md gives the figures."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/python"))
from browser import start_browser  # noqa: E402

# From an action to the second frame after it, by when the first has been shown. The least is thus 33 ms.
TIME_ACTION = """
const [action, done] = arguments;
const frame = () => new Promise(requestAnimationFrame);
(async () => {
  const times = [];
  for (let i = 0; i < 21; ++i) {
    await frame();
    const start = performance.now();
    new Function('i', action)(i);
    await frame();
    await frame();
    times.push(performance.now() - start);
  }
  done(times);
})();
"""
ACTIONS = {
    "nothing": "",
    "a step of a drag": "stage.move(i % 2 ? 9 : -9, 4)",
    "a step of a zoom": "stage.move(0, 0, 1.1)",
    "painting the whole": "stage.fit()",
    "painting 50 um with its cuts": "stage.fit([100e3, 100e3, 150e3, 150e3])",
    "highlighting a supply": "stage.fit(); selectNet(stage.scene.layout.nets.findIndex((net) => net.name === 'vss'))",
    "another shape": "selectNothing(); showShape(i % design.layouts.length)",
}

with tempfile.TemporaryDirectory() as folder, start_browser() as browser:
    page = Path(folder) / "page.html"
    subprocess.run([ROOT / "build/cairo", "view", ROOT / "templates/modulator/modulator.spice", "-t", "modulator",
                    "--tech", "sky130", "-o", page], check=True, stdout=subprocess.DEVNULL)
    browser.get(page.as_uri())
    opening = browser.execute_script("return performance.getEntriesByType('navigation')[0].loadEventStart")
    print(f"opening {page.stat().st_size / 1e6:.1f} MB: {opening:.0f} ms")
    for name, action in ACTIONS.items():
        times = browser.execute_async_script(TIME_ACTION, action)
        print(f"{name}: {statistics.median(times):.0f} ms, at worst {max(times):.0f}")
