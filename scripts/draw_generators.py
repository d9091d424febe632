#!/usr/bin/python3
"""Draws the manual's pictures of generators, wells and wires again, into docs/pictures/generators.

Name pictures to draw only those. CAIRO names the program, ./cairo by default. The pictures of logic cells
and finger capacitors need sky130's libraries under PDK_ROOT.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parents[1]
DEVICES = ROOT / "examples/generators/devices.spice"
FOLDER = ROOT / "docs/pictures/generators"

# In pixels.
PAGE_WIDTH = 860
TALLEST = 340
LARGEST_PER_UM = 36
FONT = 12
LINE = 16
MARGIN = 42  # Beside a cell, for its pins' names.
CAPTION_CHARACTER = 7.3

Json = dict[str, Any]


@dataclass(frozen=True)
class Panel:
    """One layout of a subcircuit. `body` is its module's, and the lines of `caption` stand under it."""
    subcircuit: str
    body: str
    caption: tuple[str, ...]
    netlist: Path = DEVICES
    tech: str = "sky130"


def options(subcircuit: str, call: str, *choices: str, rest: str = "") -> list[Panel]:
    """A panel for each choice of options, which goes where `call` has `{}` and is the caption."""
    return [Panel(subcircuit, f"{call.format(choice)}\n{rest}", tuple(choice.split(", "))) for choice in choices]


def plain(subcircuit: str, call: str, rest: str = "") -> Panel:
    return Panel(subcircuit, f"{call}\n{rest}", (call,))


SINGLE = "pin d, g west pin s, vss east"
PAIR = "pin da, ga, tail west pin db, gb, vss east"
MIRROR = "pin in, b west pin c, vss east"
STACK = "pin b, c west pin a, vss east"
TWO_P = "transistor(M1, fingers: 2, rows: 1, {}) transistor(M2, fingers: 2, rows: 1)"
OTA = """device input = diffpair(M1, M2, fingers: 4, rows: 1)
slice { mirror(M6, M5, fingers: 2, rows: 1), input, mirror(M3, M4, fingers: 4, rows: 1) with orient: flip_y }
rail vss south rail vdd north pin inp, ibias west pin inn, out east
"""
ROUND_THE_PAIR = "wire M2.d { horizontal m2 to input.right + 3 * pitch vertical m3 to M4.d horizontal m2 to M4.d }"

PICTURES: dict[str, list[Panel]] = {
    "folding": options("single", "transistor(M1, {})", "fingers: 2, rows: 1", "fingers: 6, rows: 1", "fingers: 8, rows: 2",
                       rest=SINGLE),
    "ends": options("single", "transistor(M1, fingers: 4, rows: 1, {})", "minimize: drain", "minimize: source",
                    "dummies: true", rest=SINGLE),
    "bulk": options("grounded", "transistor(M1, fingers: 4, rows: 1, {})", "bulk: strip", "bulk: source", "bulk: ring",
                    rest="pin d, g west pin vss east"),
    "straps": options("single", "transistor(M1, fingers: 4, rows: 1, {})", "strap_order: source_first",
                      "strap_order: drain_first", "strap_width: 0.8um", "strap_layer: m4", rest=SINGLE),
    "separate_well": options("two_p", TWO_P, "separate_well: false", "separate_well: true",
                             rest="pin a, ga, vdd west pin b, gb east"),
    "diffpair": options("input", "diffpair(MA, MB, fingers: 4, {})", "pattern: interdigitated, rows: 1",
                        "pattern: common_centroid, rows: 2", "pattern: mirrored, rows: 1", rest=PAIR),
    "pair": [Panel("cascodes", "pair(MA, MB, fingers: 4, rows: 1) pin da, sa, g west pin db, sb, vss east", ("pair(MA, MB)",)),
             Panel("sinks", "biaspair(MA, MB, fingers: 4, rows: 1) pin a, bias west pin b, vss east", ("biaspair(MA, MB)",))],
    "mirror": [Panel("ratio124", f"mirror(MA, MB, MC, fingers: 2, rows: 1) {MIRROR}", ("1:2:4", "fingers: 2")),
               Panel("ratio137", f"mirror(MA, MB, MC, fingers: 1, rows: 1) {MIRROR}", ("1:3:7", "fingers: 1"))],
    "clear_gates": [Panel("input", f"diffpair(MA, MB, fingers: 4, rows: 1, clear_gates: true) {PAIR}", ("diffpair",)),
                    Panel("ratio124", f"mirror(MA, MB, MC, fingers: 1, rows: 1, clear_gates: true) {MIRROR}", ("mirror",))],
    "stack": options("series", "stack(MA, MB, MC, rows: 1, {})", "pattern: chained", "pattern: chained, max_finger: 3um",
                     "pattern: common_centroid", rest=STACK),
    "guard_ring": [Panel("sinks", f"{container} {{ transistor(MA, fingers: 2) transistor(MB, fingers: 2) }}"
                         " pin a, bias west pin b, vss east", (container + " { ... }",))
                   for container in ("group", "guard_ring(vss)")],
    "resistor": options("one_resistor", "resistor(R1, {})", "segments: 2", "segments: 4", "segments: 4, dummies: true",
                        "segments: 4, width: 1.41um", rest="pin a, vss west pin b east"),
    "resistor_array": options("divider", "resistor_array(RA, RB, segments: 4, {})", "pattern: interleaved", "pattern: chained",
                              rest="pin top, vss west pin mid south pin bot east"),
    "capacitor": [*options("four_plates", "capacitor(C1, {})", "rows: 1", "rows: 2"), plain("stacked", "capacitor(C1, C2)")],
    "bipolar": [plain("pnp", "bipolar(Q1, Q2, rows: 3)", "pin e1, vss west pin e2 east"),
                plain("diodes", "diode(D1, rows: 2)", "pin k west pin vss east")],
    "others": [plain("varactor", "mos_capacitor(C1, rows: 1)"), plain("strip", "strip_resistor(R1)"),
               plain("metal_fingers", "finger_capacitor(C1)")],
    "dual_varactor": [Panel("varactor", "dual_varactor(C1) pin tune west pin a, b, vss east", ("dual_varactor(C1)",),
                            DEVICES.with_name("varactor.spice"), "sg13g2")],
    "black_box": [Panel("boxed", 'black_box(X1, file: "single.gds", cell: "single", pins: [d, g, s, vss])\n'
                        "transistor(M2, fingers: 4, rows: 1) pin in west pin out, bias, vss east",
                        ("black_box(X1, ...) on the left, transistor(M2) on the right",))],
    "capacitor_array": [
        Panel("bank", "capacitor_array(CA, CB, CC, shield: vss, unit: 100fF, rows: 3)\n"
              "pin top north pin a, b, c west pin vss east", ("2, 4 and 6 units",)),
        Panel("fraction", "capacitor_array(CA, CB, shield: vss, unit: 100fF, rows: 4)\n"
              "pin top north pin a, b west pin vss east", ("2 and 4.5 units",))],
    "capacitor_patterns": options("separate", "capacitor_array(CA, CB, shield: vss, unit: 100fF, rows: 2, {})",
                                  "pattern: common_centroid", "pattern: compact", rest="pin ta, a west pin tb, b, vss east"),
    "logic_row": options("gates", "logic_row(x1, x2, x3, x4, {})", "rows: 1", "rows: 2",
                         rest="pin a, b, vdd, vss west pin clk, q east"),
    "isolated_well": [Panel("follower", "transistor(M2, fingers: 2) transistor(M1, fingers: 2) net vss with bulk: substrate\n"
                            "net vdd with bulk: deep_well pin bias, vss west pin in, out, vdd east",
                            ("M2 in the substrate, and M1 in an isolated p-well",))],
    "wires": [Panel("ota5", OTA + statements, caption, ROOT / "templates/ota5/ota5.spice") for statements, caption in [
        ("", ("left to the router",)), ("keepout input symmetric inp, inn", ("keepout input", "symmetric inp, inn")),
        (ROUND_THE_PAIR, ("wire M2.d { ... }",))]],
}


@dataclass(frozen=True)
class Drawing:
    """What cairo made of a panel. Lengths are in nanometres."""
    caption: tuple[str, ...]
    svg: str
    cells: list[Json]

    @property
    def width(self) -> int:
        return int(self.cells[-1]["box"][2])

    @property
    def height(self) -> int:
        return int(self.cells[-1]["box"][3])


def lay_out(panel: Panel, scratch: Path) -> Drawing:
    template = scratch / "panel.cairo"
    template.write_text(f"module {panel.subcircuit} {{\n{panel.body}\n}}\n")
    subprocess.run([os.environ.get("CAIRO", str(ROOT / "cairo")), "layout", str(panel.netlist), "-t", str(template),
                    "--tech", panel.tech, "--refold", "-o", str(scratch)], check=True, stdout=subprocess.DEVNULL)
    cells = json.loads((scratch / f"{panel.subcircuit}.symbolic.json").read_text())["cells"]
    return Drawing(panel.caption, (scratch / f"{panel.subcircuit}.svg").read_text(), cells)


def touches(a: list[int], b: list[int]) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


def owners(cell: Json) -> Iterator[tuple[str, list[int]]]:
    """The last letter of the device that each finger, segment, plate or emitter belongs to, or a cross for a dummy."""
    if len(cell.get("devices", [])) < 2:
        return
    parts = [shape for shape in cell["shapes"] if shape.get("role") in ("junction", "gate", "head", "plate")]
    units = [shape for shape in cell["shapes"] if shape.get("role") in ("channel", "body") or shape["layer"] == "capm"]
    for unit in units or parts:
        near = [part for part in parts if touches(part["box"], unit["box"])]
        nets = {part["net"] for part in near}
        gates = {part["net"] for part in near if part["role"] == "gate"}
        fitting = [device for device in cell["devices"] if nets <= set(device["nets"]) and gates <= {device["nets"][1]}]
        yield min(fitting, key=lambda device: len(set(device["nets"])))["element"][-1:] or "×", unit["box"]


def letters(drawing: Drawing, scale: float) -> Iterator[str]:
    """Only a cell of one generator is lettered, and not if its plates lie one over the other."""
    instance, *others = drawing.cells[-1]["instances"]
    cell = next(cell for cell in drawing.cells if cell["name"] == instance["cell"])
    if others or any(shape["layer"] == "cap2m" for shape in cell.get("shapes", [])):
        return
    for letter, (left, bottom, right, top) in owners(cell):
        x = (instance["at"][0] + (left + right) / 2) * scale
        y = -(instance["at"][1] + (bottom + top) / 2) * scale
        yield f'<text class="unit" x="{x:.0f}" y="{y + FONT / 3:.0f}">{letter}</text>'


def pin_names(drawing: Drawing, scale: float) -> Iterator[str]:
    """cairo sizes its labels to the cell, so they are set again in one size."""
    taken: list[tuple[float, float]] = []
    labels = re.findall(r'translate\((\S+) (\S+)\) rotate\((\S+)\)"[^>]*text-anchor="(\w+)">([^<]*)', drawing.svg)
    for x_nm, y_nm, angle, anchor, name in sorted(labels, key=lambda label: int(label[1])):
        x, y = int(x_nm) * scale, int(y_nm) * scale + FONT / 3
        if angle != "0":
            y, anchor = y + (-FONT if anchor == "start" else FONT) / 2, "middle"
        while any(abs(x - other_x) < FONT and abs(y - other_y) < FONT - 1 for other_x, other_y in taken):
            y += 1
        taken.append((x, y))
        yield f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{name}</text>'


def masks(drawing: Drawing, scale: float, prefix: str) -> str:
    """cairo's own picture, without its background and labels, and with identifiers of its own."""
    body = drawing.svg[drawing.svg.index("<defs>"):drawing.svg.index("<g font-family")]
    body = re.sub(r'(id="|href="#)', rf"\g<1>{prefix}", body)
    return f'<g transform="scale({scale:.5f})">{body}</g>'


def compose(drawings: list[Drawing]) -> str:
    """The drawings side by side on one base line, at one scale."""
    tallest = max(drawing.height for drawing in drawings)
    room = PAGE_WIDTH - 2 * MARGIN * len(drawings)
    scale = min(room / sum(drawing.width for drawing in drawings), TALLEST / tallest, LARGEST_PER_UM / 1000)
    base = round(tallest * scale) + LINE + FONT
    parts = []
    left = 0.0
    for index, drawing in enumerate(drawings):
        width = drawing.width * scale
        column = max(width + 2 * MARGIN, max(map(len, drawing.caption)) * CAPTION_CHARACTER + LINE)
        parts.append(f'<g transform="translate({left + (column - width) / 2:.0f} {base})">')
        parts += [masks(drawing, scale, f"p{index}"), *letters(drawing, scale), *pin_names(drawing, scale)]
        size = f"{drawing.width / 1000:.1f} × {drawing.height / 1000:.1f} µm"
        for row, line in enumerate([*drawing.caption, size]):
            parts.append(f'<text class="caption" x="{width / 2:.0f}" y="{LINE * (row + 2.5):.0f}">{escape(line)}</text>')
        parts.append("</g>")
        left += column
    height = base + LINE * (3 + max(len(drawing.caption) for drawing in drawings))
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{left:.0f}" height="{height}" viewBox="0 0 {left:.0f} {height}"'
        f' font-family="sans-serif" font-size="{FONT}">',
        "<style>.caption{font-family:monospace;text-anchor:middle}",
        ".unit{font-weight:bold;text-anchor:middle;stroke:white;stroke-width:3px;paint-order:stroke}</style>",
        '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


def main() -> None:
    names = sys.argv[1:] or list(PICTURES)
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"there is no picture {', '.join(sorted(unknown))}; there are {', '.join(PICTURES)}")
    FOLDER.mkdir(exist_ok=True)
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            if name == "black_box":
                lay_out(PICTURES["ends"][0], Path(scratch))  # Its artwork.
            (FOLDER / f"{name}.svg").write_text(compose([lay_out(panel, Path(scratch)) for panel in PICTURES[name]]), "utf-8")


if __name__ == "__main__":
    main()
