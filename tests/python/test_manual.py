"""Runs what the manual and --help show. A block's language says how; a block with none is only a pattern."""

import re
import sys

import pytest
from conftest import CAIRO, ROOT, run
from test_editor_and_shell import commands

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", page.read_text())


def status_shown(text):
    """The exit status that goes with the error in a block, as the list of diagnostics gives it."""
    error = re.search(r"(?m)error: .* \[(\w+)\]$", text)
    return int(re.search(rf"`{error[1]}` \| (\d)", (ROOT / "docs/diagnostics.md").read_text())[1]) if error else 0


@pytest.mark.parametrize("page", [page for page in PAGES if any(kind for kind, _ in blocks(page))], ids=lambda page: page.name)
def test_examples_run(page, playground):
    printed = ""
    for (kind, text), (_, following) in zip(blocks(page), [*blocks(page)[1:], ("", "")]):
        if kind == "sh":
            printed = playground("bash", "-euo", "pipefail", "-c", text, status=status_shown(following))
        elif kind == "output":
            assert set(text.splitlines()) <= set(printed.splitlines())
        elif kind == "python":
            playground("python3", "-c", text)
        elif kind == "cairo":
            assert run(CAIRO, "fmt", "-", input=text) == text
            run(CAIRO, "check", "/dev/stdin", input=text)
        else:
            assert kind in ("", "cpp", "cmake", "toml")


@pytest.mark.parametrize("page, file", [
    ("README.md", "templates/ota5/ota5.cairo"), ("docs/tutorial.md", "examples/tutorial/buffer.cairo"),
    ("docs/library.md", "examples/cpp/widths.cpp"), ("docs/library.md", "examples/cpp/CMakeLists.txt"),
    ("docs/filters.md", "examples/filters/lowpass9.toml"), ("docs/sizing.md", "examples/mirror/mirror.plan.cairo")])
def test_quoted_files_are_current(page, file):
    assert (ROOT / file).read_text() in [text for _, text in blocks(ROOT / page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r'(?:\]\(|src=")([^)"#]*)#?([^)"]*)[)"]', re.sub(r"(?s)```.*?```", "", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_list_of_diagnostics_is_current():
    page = (ROOT / "docs/diagnostics.md").read_text()
    assert run(sys.executable, ROOT / "scripts/list_diagnostics.py", "--print") == page, "run scripts/list_diagnostics.py"
    assert "|  |" not in page, "give each new code its meaning in docs/diagnostics.md"


def test_every_picture_is_shown_and_every_page_is_listed():
    manual = "".join(page.read_text() for page in PAGES)
    for picture in (ROOT / "docs/pictures").rglob("*.*"):
        assert str(picture.relative_to(ROOT / "docs")) in manual
    for page in PAGES[1:]:
        assert f"(docs/{page.name})" in PAGES[0].read_text()


def test_every_command_has_examples_that_run(playground):
    in_manual = "".join(text.replace("\\\n  ", "") for page in PAGES for kind, text in blocks(page) if kind == "sh")
    for command in commands():
        examples = run(CAIRO, command, "--help").split("Examples:\n")[1].strip().split("\n  ")
        assert all(example.startswith(f"cairo {command}") for example in examples)
        for example in examples:
            # One never ends, and the viewer's tests cover it. Those of the manual have run, and the slow ones are among them.
            # signoff needs a PDK, and has tests of its own.
            if "--watch" not in example and command != "signoff" and (command == "layout" or example + "\n" not in in_manual):
                playground("bash", "-euc", example)


def test_examples_replace_no_file(tmp_path):
    run(CAIRO, "examples", tmp_path)
    (tmp_path / "templates/ota5/ota5.cairo").write_text("mine")
    assert "are as they were" in run(CAIRO, "examples", tmp_path)
    assert (tmp_path / "templates/ota5/ota5.cairo").read_text() == "mine"
