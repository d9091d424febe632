"""cairo signoff, with scripts that stand in for the tools and print what those do."""

import json
import os
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

from conftest import CAIRO, ROOT, run

NO_ITEMS = "<report-database><items/></report-database>"
WRITE_REPORT = """for word; do case $word in report=*) /bin/cat > "${word#report=}" <<'END'\n%s\nEND\n;; esac; done"""
MAGIC_IS_CLEAN = ": > findings.txt; echo cairo: done"


@pytest.fixture
def signoff(tmp_path):
    for process, files in {"sky130A": ["magic/sky130A.magicrc", "netgen/sky130A_setup.tcl", "klayout/drc/sky130A_mr.drc"],
                           "gf180mcuD": ["klayout/tech/lvs/gf180mcu.lvs", "klayout/tech/drc/run_drc.py"]}.items():
        for name in files:
            path = tmp_path / "pdk" / process / "libs.tech" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
    (tmp_path / "bin").mkdir()

    def check(only, tools, tech="sky130", netlist=ROOT / "templates/ota5/ota5.spice", more=("-t", "ota5")):
        run(CAIRO, "layout", netlist, *more, "--tech", tech, "-o", tmp_path / "out")
        for name, script in tools.items():
            (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / "bin" / name).chmod(0o755)
        done = subprocess.run([CAIRO, "signoff", "out", *(["--only", only] if only else [])], cwd=tmp_path, text=True,
                              capture_output=True, env=dict(os.environ, PATH=str(tmp_path / "bin"), PDK_ROOT="pdk"))
        return done.returncode, done.stdout + done.stderr
    return check


def netgen_says(text):
    return {"magic": MAGIC_IS_CLEAN, "netgen-lvs": f"printf 'Subcircuit summary:\\n{text}' > comparison.txt; echo LVS Done."}


def test_all_checks_clean(signoff):
    assert signoff("", netgen_says("Circuits match uniquely.") | {"klayout": WRITE_REPORT % NO_ITEMS}) == (
        0, "ota5: magic-drc: clean\nota5: netgen-lvs: clean\nota5: klayout-drc: clean\n")


def test_a_missing_tool_is_named_and_the_other_checks_still_run(signoff):
    status, printed = signoff("", {"klayout": WRITE_REPORT % NO_ITEMS})
    assert status == 2
    assert "magic-drc was not run: 'magic' is not on the PATH" in printed
    assert "klayout-drc: clean" in printed


def test_a_missing_deck_says_where_it_was_looked_for(signoff):
    status, printed = signoff("klayout-antenna", {"klayout": WRITE_REPORT % NO_ITEMS}, "gf180mcu")
    assert status == 2
    assert "pdk/gf180mcuD/libs.tech/klayout/tech/drc/rule_decks/antenna.drc" in printed


@pytest.mark.parametrize("check, tools, tech", [
    ("klayout-drc", {"klayout": "true"}, "sky130"),
    ("klayout-drc", {"klayout": WRITE_REPORT % NO_ITEMS + "; echo ERROR: undefined method; exit 1"}, "sky130"),
    ("klayout-drc", {"klayout": WRITE_REPORT % "<report-database><ite"}, "sky130"),
    ("klayout-lvs", {"klayout": "true"}, "gf180mcu"),
    ("magic-drc", {"magic": "true"}, "sky130"),
    ("magic-drc", {"magic": "echo Magic version 9 is required by this techfile; " + MAGIC_IS_CLEAN}, "sky130"),
    ("netgen-lvs", {"magic": MAGIC_IS_CLEAN, "netgen-lvs": "true"}, "sky130"),
    ("netgen-lvs", {"magic": MAGIC_IS_CLEAN, "netgen-lvs": "echo LVS Done."}, "sky130")])
def test_a_check_that_stops_short_is_no_pass(signoff, check, tools, tech):
    status, printed = signoff(check, tools, tech)
    assert status == 2
    assert f"{check} did not run to its end" in printed


def test_a_very_long_line_of_a_log_is_quoted_by_its_ends(signoff):
    _, printed = signoff("klayout-drc", {"klayout": f"echo ERROR: undefined method {'x' * 50_000} in line 12; exit 1"})
    assert "ERROR: undefined method" in printed and "in line 12" in printed
    assert len(printed) < 1000


@pytest.mark.parametrize("report, reason", [
    ("Netlists do not match.", "connections"), ("Circuits match uniquely.\\nProperty errors were found.", "sizes"),
    ("Circuits match uniquely.\\nTop level cell failed pin matching.", "pins")])
def test_netgen_finds_a_difference(signoff, report, reason):
    status, printed = signoff("netgen-lvs", netgen_says(report))
    assert status == 1
    assert f"{reason} " in printed.split("with its netlist:")[1]


def test_klayout_lvs_gets_the_cdl_and_the_substrate(signoff, tmp_path):
    assert signoff("klayout-lvs", {"klayout": "echo \"$@\" Netlists don\\'t match"}, "gf180mcu")[0] == 1
    kept = tmp_path / "out/ota5.signoff/klayout-lvs"
    assert " lvs_sub=vss " in (kept / "klayout.log").read_text()
    run(CAIRO, "layout", ROOT / "templates/ota5/ota5.spice", "-t", "ota5", "--tech", "gf180mcu", "--cdl", "-o", tmp_path)
    assert (kept / "drawn.cdl").read_text() == (tmp_path / "ota5.cdl").read_text()


def test_findings_become_diagnostics_and_markers(signoff, tmp_path):
    status, printed = signoff("magic-drc,klayout-drc", {
        "magic": "echo '0.005 -400 -200 -200 0 Metal2 width < 0.14um (met2.1)' > findings.txt; echo cairo: done",
        "klayout": WRITE_REPORT % """<report-database>
          <categories><category><name>m1.2</name><description>m1.2 : space &lt; 0.14um</description></category></categories>
          <items><item><category>'m1.2'</category><cell>ota5_input</cell>
            <values><value>edge-pair: (1,1;1,2)|(1.1,2;1.1,1)</value></values></item></items></report-database>"""})
    assert status == 1
    assert "magic-drc finds met2.1: Metal2 width < 0.14um, in 1 place(s) of 'ota5', the first at (-1.5, -0.5) um [" in printed
    assert "klayout-drc finds m1.2 : space < 0.14um, in 1 place(s)" in printed
    assert "um in input [" in printed
    markers = ElementTree.parse(tmp_path / "out/ota5.signoff.lyrdb")
    assert [item.findtext("category") for item in markers.iter("item")] == ["magic-drc_met2_1", "klayout-drc_m1_2"]


def test_netgen_gets_the_names_that_magic_extracts(signoff, tmp_path):
    (tmp_path / "r.spice").write_text(".subckt r a b vss\nXR1 a b vss sky130_fd_pr__res_high_po w=0.69 l=2\n.ends\n")
    assert signoff("netgen-lvs", netgen_says("Circuits match uniquely."), netlist=tmp_path / "r.spice", more=())[0] == 0
    assert "sky130_fd_pr__res_high_po_0p69 l=2\n" in (tmp_path / "out/r.signoff/netgen-lvs/drawn.spice").read_text()


def test_a_name_that_a_shell_would_read_is_kept_from_the_pdks_script(signoff, tmp_path):
    (tmp_path / "r.spice").write_text(".subckt a&b d g vss\nM1 d g vss vss nmos w=2u l=1u\n.ends\n")
    status, printed = signoff("klayout-drc", {"python3": "true"}, "gf180mcu", tmp_path / "r.spice", ())
    assert status == 2
    assert "cannot take 'a&b'" in printed


def test_a_technology_can_name_no_deck_outside_the_pdk(tmp_path):
    text = (ROOT / "tech/sky130.toml").read_text()
    for path in "/bin/x.py", "libs.tech/../../x.py":
        (tmp_path / "t.toml").write_text(text.replace('"libs.tech/klayout/drc/{pdk}_mr.drc"', json.dumps(path)))
        assert "must be a file under libs.tech/" in run(CAIRO, "draft", ROOT / "templates/ota5/ota5.spice", "--tech",
                                                        tmp_path / "t.toml", status=2)
    (tmp_path / "t.toml").write_text(text.replace('"sky130B"]', '"/elsewhere"]'))
    assert "directly under PDK_ROOT" in run(CAIRO, "draft", ROOT / "templates/ota5/ota5.spice",
                                            "--tech", tmp_path / "t.toml", status=2)
