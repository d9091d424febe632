import json
import re
import subprocess
import time

import pytest
from browser import start_browser
from conftest import CAIRO, OTA5, ROOT, run
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys


@pytest.fixture(scope="module")
def chromium():
    driver = start_browser()
    yield driver
    driver.quit()


class Viewer:
    def __init__(self, driver, folder):
        self.driver, self.folder, self.script = driver, folder, driver.execute_script

    def open(self, *arguments, status=0):
        run(CAIRO, "view", *arguments, "-o", self.folder / "page.html", status=status)
        self.driver.get((self.folder / "page.html").as_uri())

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.script("return document.querySelector(arguments[0])?.textContent", selector)

    def press(self, selector, text):
        self.script("return [...document.querySelectorAll(arguments[0])].find((e) => e.textContent.includes(arguments[1]))",
                    selector, text).click()

    def picture(self, canvas="picture"):
        return self.script("return document.getElementById(arguments[0]).toDataURL()", canvas)

    def click_on(self, box):
        left, top, width, height = self.script("return stage.toScreen(arguments[0])", box)
        canvas = self.find("#overlay")
        ActionChains(self.driver).move_to_element_with_offset(
            canvas, round(left + (width - canvas.size["width"]) / 2),
            round(top + (height - canvas.size["height"]) / 2)).click().perform()


@pytest.fixture
def viewer(chromium, tmp_path):
    chromium.get("about:blank")
    chromium.get_log("browser")
    yield Viewer(chromium, tmp_path)
    assert [entry for entry in chromium.get_log("browser") if entry["level"] == "SEVERE"] == []


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_page_needs_nothing_else(viewer):
    viewer.open(*OTA5)
    assert viewer.script("return performance.getEntriesByType('resource')") == []
    assert not re.search(r"https?:|@import|url\(", (viewer.folder / "page.html").read_text())
    assert viewer.text("#checks") == "Checks are clean"


def test_drag_pans_and_wheel_zooms_about_the_pointer(viewer):
    viewer.open(*OTA5)
    start, whole = viewer.script("return stage.view"), viewer.picture()
    ActionChains(viewer.driver).drag_and_drop_by_offset(viewer.find("#overlay"), 100, -40).perform()
    moved = viewer.script("return stage.view")
    assert (start["x"] - moved["x"], start["y"] - moved["y"]) == pytest.approx((100 * start["pixel"], 40 * start["pixel"]))
    assert viewer.text("#selected") == "Nothing is selected"

    corner = viewer.find("#overlay").location
    under_pointer = viewer.script("return stage.toLayout(200, 300)")
    viewer.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
        "type": "mouseWheel", "x": corner["x"] + 200, "y": corner["y"] + 300, "deltaX": 0, "deltaY": -400})
    eventually(lambda: viewer.script("return stage.paintedView.pixel") < 0.6 * start["pixel"])
    assert viewer.script("return stage.toLayout(200, 300)") == pytest.approx(under_pointer, abs=start["pixel"])
    assert viewer.picture() != whole
    viewer.find("#fit").click()
    assert viewer.picture() == whole


def test_layers_and_the_tree_switch(viewer):
    viewer.open(*OTA5)
    before, plain = viewer.picture(), viewer.picture("overlay")
    viewer.press("#layers label", "m2")
    assert viewer.picture() != before
    viewer.press("#layers label", "m2")
    assert viewer.picture() == before
    viewer.find("#tree").click()
    assert viewer.picture("overlay") != plain
    assert viewer.script("return stage.scene.layout.cells.at(-1).tree.map((node) => node.name)") == [
        "tail", "input", "load", "slice"]


def test_a_net_shows_the_reported_parasitics(viewer):
    viewer.open(*OTA5)
    net = json.loads(run(CAIRO, "parasitics", *OTA5, "--json", "--refold"))["nets"]["out"]
    viewer.press("#nets button", "out")
    shown = {name: float(value) for name, value in re.findall(r"(Capacitance|To tail)([\d.]+) fF", viewer.text("#details"))}
    assert shown == pytest.approx({"Capacitance": net["total_ff"], "To tail": net["coupling_ff"]["tail"]}, abs=0.002)
    assert viewer.script("return stage.highlight.length") > 10


def test_devices_and_wires_lead_to_their_lines_and_back(viewer):
    viewer.open(ROOT / "templates/folded_cascode/folded_cascode.spice", "-t", "folded_cascode", "--tech", "sky130")
    viewer.press("#source div", "to MP4C.d")
    viewer.click_on(viewer.script("return stage.highlight.reduce((a, b) => areaOf(a) > areaOf(b) ? a : b)"))
    assert viewer.text("#selected") == "out"
    assert "vertical   m3 to MP4C.d" in viewer.text("#source .chosen")

    viewer.press("#source div", "device input")
    box = viewer.script("return stage.highlight[0]")
    for layer in ["m2", "m3", "m4"]:
        viewer.script("stage.shown[design.layers.findIndex((layer) => layer.name === arguments[0])] = false", layer)
    viewer.press("#nets button", "vdd")
    viewer.click_on(box)
    assert "diffpair(MP1, MP2" in viewer.text("#source .chosen")
    assert "MP1: sky130_fd_pr__pfet_01v8" in viewer.text("#details")


def test_the_slider_shows_layouts_that_its_options_repeat(viewer):
    viewer.open(*OTA5)
    viewer.find("#shape").send_keys(Keys.END)
    wide, options = viewer.text("#size"), viewer.text("#options").split()
    report = json.loads(run(CAIRO, "parasitics", *OTA5, *options, "--json", "--refold"))
    assert wide.startswith(f"{report['width_um']:g} × {report['height_um']:g} µm")
    viewer.find("#shape").send_keys(Keys.HOME)
    assert float(viewer.text("#size").split()[0]) < report["width_um"] / 2


def test_a_violation_is_marked_and_fails_the_run(viewer):
    strict = viewer.folder / "strict.toml"
    strict.write_text(re.sub(r"(?m)^spacing = \[", 'spacing = [{ of = "m2", to = "m3", distance = 0.1 },',
                             (ROOT / "tech/sky130.toml").read_text()))
    viewer.open(*OTA5[:-1], strict, "--shapes", "1", status=1)
    assert viewer.text("#checks").startswith("Violations: ")
    whole = viewer.script("return stage.view.pixel")
    viewer.find("#markers button").click()
    assert viewer.script("return stage.view.pixel") < whole
    assert viewer.text("#source .chosen")


def test_names_stay_text(viewer):
    name = "</script><b>"
    (viewer.folder / "n.spice").write_text(f".subckt <i>x {name} <!--<script> vss\n"
                                           f"M1 {name} <!--<script> vss vss nmos w=4u l=1u\n.ends\n")
    (viewer.folder / "<u>.cairo").write_text("module top { transistor(M1) }  // {{data}} </script><img src=x>\n")
    viewer.open(viewer.folder / "n.spice", "-t", viewer.folder / "<u>.cairo", "--tech", "sky130")
    viewer.press("#nets button", name)
    assert viewer.find("#selected").text == name
    assert viewer.driver.title == "<i>x on sky130"
    assert "{{data}} </script><img src=x>" in viewer.text("#source")
    assert viewer.script("return document.querySelectorAll('b, i, u, img').length") == 0


def test_the_modulator_opens_and_finds_inner_nets(viewer):
    viewer.open(ROOT / "templates/modulator/modulator.spice", "-t", "modulator", "--tech", "sky130", "--shapes", "1")
    viewer.find("#search").send_keys("x2/sump")
    viewer.find("#nets button").click()
    assert viewer.text("#selected") == "X2/sump"
    assert viewer.script("return stage.highlight.length") > 50


def test_watch_follows_saves_and_keeps_the_last_picture_on_an_error(viewer):
    netlist, template, part = (viewer.folder / name for name in ["n.spice", "t.cairo", "part.cairo"])
    netlist.write_text(".subckt top d g vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n")
    template.write_text("import part\nmodule top { one() }\n")
    part.write_text("module one { transistor(M1) }\n")
    page = viewer.folder / "top.html"
    with subprocess.Popen([CAIRO, "view", netlist, "-t", template, "--tech", "sky130", "--watch", "-o", viewer.folder]) as watch:
        try:
            eventually((viewer.folder / "top.status.js").exists)
            viewer.driver.get(page.as_uri())
            viewer.find("#tree").click()
            first = viewer.text("#size")
            netlist.write_text(netlist.read_text().replace("4u", "40u"))
            eventually(lambda: viewer.text("#size") not in (first, "", None))
            assert viewer.find("#tree").is_selected()

            good, picture = page.read_bytes(), viewer.picture()
            part.write_text("module one { transistr(M1) }\n")
            eventually(lambda: "did you mean 'transistor'" in viewer.find("#error").text)
            assert page.read_bytes() == good and viewer.picture() == picture

            part.write_text("module one { transistor(M1) }\n")
            eventually(lambda: viewer.text("#error") == "")
            assert watch.poll() is None
        finally:
            watch.terminate()


def test_watch_follows_a_black_box_from_before_its_file_exists(tmp_path):
    def draw(width):
        (tmp_path / "part.spice").write_text(f".subckt part d g vss\nM1 d g vss vss nmos w={width} l=1u\n.ends\n")
        run(CAIRO, "layout", tmp_path / "part.spice", "--tech", "sky130", "-o", tmp_path)

    netlist, template, page = (tmp_path / name for name in ["n.spice", "t.cairo", "top.html"])
    netlist.write_text(".subckt part d g vss\n.ends\n.subckt top a b vss\nX1 a b vss part\n.ends\n")
    template.write_text('module top { black_box(X1, file: "part.gds") }\n')
    with subprocess.Popen([CAIRO, "view", netlist, "-t", template, "--tech", "sky130", "--watch", "-o", page],
                          stderr=subprocess.PIPE, text=True) as watch:
        try:
            assert "part.gds" in watch.stderr.readline()
            draw("4u")
            eventually(page.exists)
            first = page.read_bytes()
            draw("40u")
            eventually(lambda: page.read_bytes() != first)
        finally:
            watch.terminate()
