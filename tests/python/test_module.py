import ast
import html
import json
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest
from conftest import CAIRO, OTA5, ROOT, run

import cairo_layout


@pytest.fixture(scope="module")
def design():
    return cairo_layout.Design(ROOT / "templates/ota5/ota5.spice", "ota5", tech="sky130")


def test_it_gives_what_the_command_line_gives(design, tmp_path):
    result = design.evaluate({"wi": numpy.float64(20e-6)}, parameters={"matched": numpy.False_}, aspect=2)
    run(CAIRO, "layout", *OTA5, "--set", "wi=20u", "--set", "matched=false", "--aspect", "2", "--lef", "-o", tmp_path / "a")
    paths = result.write(tmp_path / "b", lef=True)
    assert {path.name: path.read_bytes() for path in paths} == {
        path.name: path.read_bytes() for path in (tmp_path / "a").iterdir()}
    report = json.loads((tmp_path / "a/ota5.report.json").read_text())
    assert result.report() == report
    assert result.spice() == (tmp_path / "a/ota5.pex.spice").read_text()
    assert result.net("out").total_ff == pytest.approx(report["nets"]["out"]["total_ff"], abs=1e-3)
    assert sorted(result.transistor_names) == sorted(report["devices"])
    assert result.transistor("M1").w_um == pytest.approx(20, rel=0.005)
    assert len(design.shape_curve()) > 3


def test_text_drafts_and_outlines():
    netlist = cairo_layout.Text(".subckt top d g vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n")
    outline = cairo_layout.Outline(30, 20, [cairo_layout.Pin("d", "m3", 10, 0, 1, 1)])
    design = cairo_layout.Design(netlist, tech="gf180mcu", outline=outline)
    assert "transistor(M1" in design.template_text
    result = design.evaluate()
    assert (result.width_um, result.height_um) == (30, 20)
    assert "pin_not_fixed" in result.warnings


def test_fill_reaches_the_least_density():
    netlist = cairo_layout.Text(".subckt top d g vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n")
    design = cairo_layout.Design(netlist, tech="sg13g2", outline=cairo_layout.Outline(80, 80))
    rows = design.evaluate(fill=True).densities()
    assert rows and all(row.least <= row.lowest <= row.highest <= row.most for row in rows)
    with pytest.raises(cairo_layout.Error, match="below the least of 10%"):
        design.evaluate(check_density=True, accept_density=10)


def test_a_tile_must_have_analog_pins():
    netlist = cairo_layout.Text(".subckt top d g vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n")
    empty = cairo_layout.Text("UNITS DISTANCE MICRONS 1 ;\nDIEAREA ( 0 0 ) ( 30 20 ) ;\n", "t.def")
    tile = cairo_layout.TinyTapeout(empty, connect=[("d", "ua[0]")], project="mine", info={"author": "A"})
    with pytest.raises(cairo_layout.Error, match="t.def:1:1: error: this tile has no analog pins"):
        cairo_layout.Design(netlist, tech="sky130", tiny_tapeout=tile)
    assert cairo_layout.Design(netlist, tech="sky130").evaluate().tile_connections == []


def test_errors_carry_their_diagnostics(design):
    with pytest.raises(cairo_layout.Error, match="did you mean 'wi'") as caught:
        design.evaluate({"wii": 1e-6})
    assert caught.value.exit_status == 2
    with pytest.raises(cairo_layout.Error, match="does not fit") as caught:
        design.evaluate(height=1)
    assert caught.value.exit_status == 1
    with pytest.raises(cairo_layout.Error, match="not a finite number"):
        design.evaluate({"wi": float("nan")})
    with pytest.raises(cairo_layout.Error, match="no.*such"):
        cairo_layout.Design("no\udcffsuch.spice", "ota5", tech="sky130")


def test_other_threads_run_during_an_evaluation():
    design = cairo_layout.Design(ROOT / "templates/modulator/modulator.spice", "modulator", tech="sky130")
    results = []
    worker = threading.Thread(target=lambda: results.append(design.evaluate()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # So this thread gets its turn only if the worker gives the lock up.
    try:
        worker.start()
        assert results == []
    finally:
        sys.setswitchinterval(interval)
        worker.join()
    assert results[0].cell == "modulator"


def test_threads_agree(design):
    def area(step):
        return design.evaluate({"wi": (5 + step) * 1e-6}).area_um2

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(area, range(24))) == [area(step) for step in range(24)]


def test_a_notebook_gets_a_picture_and_a_viewer(design):
    assert 'src="data:image/svg+xml;base64,PHN2Zy' in design.evaluate()._repr_html_()
    page = design.view(shapes=2)
    assert html.unescape(re.fullmatch(r'<iframe [^>]*srcdoc="([^"<>]*)"></iframe>', page._repr_html_())[1]) == page.html


def test_the_stubs_name_what_the_module_has():
    def arguments(function):
        return [argument.arg for argument in function.args.args + function.args.kwonlyargs]

    tree = ast.parse((ROOT / "python/cairo_layout/__init__.pyi").read_text())
    classes = {node.name: node for node in tree.body if isinstance(node, ast.ClassDef)}
    assert set(classes) == {name for name in dir(cairo_layout) if not name.startswith("_")}
    for name, stub in classes.items():
        real = vars(getattr(cairo_layout, name))
        members = {node.name: node for node in stub.body if isinstance(node, ast.FunctionDef)}
        public = {member for member in real if not member.startswith("__")} - {"exit_status", "evidence"}
        assert set(members) - {"__init__"} == public
        for member, function in members.items():
            if not isinstance(real[member], property):
                assert re.findall(r"(\w+): ", real[member].__doc__.splitlines()[0]) == arguments(function)


def test_the_scipy_example_trades_area_for_resistance(playground, tmp_path):
    def optimum(limit):
        text = playground("python3", "examples/python/least_area.py", limit)
        return [float(figure) for figure in re.match(r"(\S+) um2 with (\S+) ohms", text).groups()]

    loose, tight = optimum(100), optimum(14)
    assert tight[1] <= 14 < loose[1] and loose[0] < tight[0]
    assert (tmp_path / "out/ota5.gds").exists()


def test_the_field_solver_and_corners_give_what_the_command_line_gives(design):
    result = design.evaluate(refold=True, field_nets=["out"], field_error=5, corner="hrhc")
    assert 0 < result.net("out").field_error_percent <= 5
    assert result.net("inp").field_error_percent is None
    options = ["--refold", "--field", "--field-nets", "out", "--field-error", "5", "--corner", "hrhc"]
    assert result.report() == json.loads(run(CAIRO, "parasitics", *OTA5, *options, "--json"))
