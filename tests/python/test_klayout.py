import json
import tomllib

import pytest
from conftest import CAIRO, ROOT, run

# Runs inside KLayout, and prints each pin's boxes in the LEF, and the GDSII's pins, labels and metal by layer.
READ_BOTH = """
import json
import pya

def boxes(layout, index):
    region = pya.Region(layout.top_cell().begin_shapes_rec(index))
    return [[b.left, b.bottom, b.right, b.top] for b in (p.bbox() for p in region.each())]

options = pya.LoadLayoutOptions()
options.lefdef_config.dbu = 0.001
options.lefdef_config.macro_resolution_mode = 1
lef, gds = pya.Layout(), pya.Layout()
lef.read(base + ".lef", options)
gds.read(base + ".gds")
result = {"cell": lef.top_cell().name, "boxes": {}, "texts": {}}
for layout in (lef, gds):
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        key = info.name if layout is lef else f"{info.layer}/{info.datatype}"
        result["boxes"][key] = boxes(layout, index)
        result["texts"][key] = [[s.text.string, s.text.x, s.text.y] for s in layout.top_cell().shapes(index).each()
                                if s.is_text()]
view = pya.LayoutView()
view.load_layer_props(base + ".lyp")
result["properties"] = {f"{p.source_layer}/{p.source_datatype}": p.name for p in view.each_layer()}
print(json.dumps(result))
"""
STRONGARM = [ROOT / "templates/strongarm/strongarm.spice", "-t", "strongarm"]
TILE = [ROOT / "examples/tutorial/buffer.spice", "--outline", ROOT / "examples/tutorial/tile.def"]


def within(point, box):
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


@pytest.mark.parametrize("tech, cell, arguments", [
    *[(tech, "strongarm", STRONGARM) for tech in ["sky130", "gf180mcu", "sg13g2", "generic"]], ("sky130", "buffer", TILE)])
def test_lef_pins_coincide_with_the_gds_and_the_layers_have_names(tech, cell, arguments, tmp_path):
    run(CAIRO, "layout", *arguments, "--tech", tech, "--lef", "--lyp", "-o", tmp_path)
    (tmp_path / "read.py").write_text(READ_BOTH)
    read = json.loads(run("klayout", "-b", "-rd", f"base={tmp_path / cell}", "-r", tmp_path / "read.py"))
    boxes, texts = read["boxes"], read["texts"]
    assert read["cell"] == cell
    assert all(key in read["properties"] for key in boxes if "/" in key)

    found = set()
    technology = tomllib.loads((ROOT / f"tech/{tech}.toml").read_text())
    for name, layer in technology["layers"].items():
        # Wells, diffusion and poly have pin layers only for extraction.
        if "pin" not in layer or name not in technology["roles"]["conductors"][1:]:
            continue
        lef = layer.get("lef", name)
        drawing, pin, label = ("{}/{}".format(*layer[key]) for key in ["gds", "pin", "label"])
        pins = boxes.get(f"{lef}.PIN", [])
        assert sorted(pins) == sorted(boxes.get(pin, []))
        for text, *at in texts.get(f"{lef}.LABEL", []):
            box = next(box for box in pins if within(at, box))
            assert {other for other, *place in texts[label] if within(place, box)} == {text}
            found.add(text)
        blocked = boxes.get(f"{lef}.OBS", [])
        assert blocked or drawing not in boxes
        assert not any(within(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2), other) for box in pins for other in blocked)
    subcircuit = next(line for line in (tmp_path / f"{cell}.lvs.spice").read_text().splitlines() if line.startswith(".subckt"))
    assert found == set(subcircuit.split()[2:])
