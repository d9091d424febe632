import os
import shutil

import pytest
from conftest import BUILD, PRELOAD, PYTHON, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The Debian package, unpacked, with a technology that the checkout lacks, to show whose files are used."""
    folder = tmp_path_factory.mktemp("package")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    package = next(folder.glob("cairo-layout_*.deb"))
    assert "libantlr4-runtime" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, folder / "root")
    tech = folder / "root/usr/share/cairo_layout/tech"
    shutil.copy(tech / "sky130.toml", tech / "installed.toml")
    return folder / "root/usr"


@pytest.fixture
def work(prefix, tmp_path):
    run(prefix / "bin/cairo", "examples", tmp_path)
    return tmp_path


def test_the_program_finds_its_files_through_a_link(prefix, work):
    (work / "link").symlink_to(prefix / "bin/cairo")
    assert "checks clean" in run(work / "link", "layout", "templates/ota5/ota5.spice", "-t", "ota5", "--tech", "installed",
                                 "-o", "out", cwd=work)
    assert run(work / "link", "--version").startswith("cairo 0.")
    for path in ["man/man1/cairo.1", "bash-completion/completions/cairo.bash", "doc/cairo-layout/docs/tutorial.md"]:
        assert (prefix / "share" / path).stat().st_size > 1000


def test_python_finds_them_too(prefix, work):
    script = "import cairo_layout; print(cairo_layout.Design('templates/ota5/ota5.spice', 'ota5', tech='installed').evaluate())"
    assert "<Result: ota5" in run(*PYTHON, "-c", script, cwd=work,
                                  env=dict(os.environ, PYTHONPATH=str(prefix / "lib/python3/dist-packages")))


def test_an_outside_project_links_the_library(prefix, work):
    source = work / "examples/cpp/widths.cpp"
    source.write_text(source.read_text().replace("sky130", "installed"))
    run("cmake", "-S", source.parent, "-B", work / "b", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
        "-DCMAKE_CXX_FLAGS=" + ("-fsanitize=address,undefined" if PRELOAD else ""))
    run("cmake", "--build", work / "b")
    assert run(work / "b/widths", cwd=work).count(" fF\n") == 3
    assert (work / "out/ota5.gds").exists()
    assert "cannot" in run(work / "b/widths", cwd=work / "b", status=2)
