import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CAIRO_BUILD", ROOT / "build"))
CAIRO = str(BUILD / "cairo")
OTA5 = [str(ROOT / "templates/ota5/ota5.spice"), "-t", "ota5", "--tech", "sky130"]
# A sanitized module needs the sanitizer loaded first, which other programs must not inherit.
PRELOAD = os.environ.pop("LD_PRELOAD", "")
PYTHON = ["env", f"LD_PRELOAD={PRELOAD}", "ASAN_OPTIONS=detect_leaks=0", sys.executable]
os.environ.pop("ASAN_OPTIONS", None)
sys.path.insert(0, str(BUILD / "python"))


def run(*words, status=0, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def playground(tmp_path):
    """Runs a script as a reader of the manual would: among the examples, with cairo on the path."""
    run(CAIRO, "examples", tmp_path)
    (tmp_path / "cairo").symlink_to(CAIRO)
    (tmp_path / "python3").write_text(f'#!/bin/sh\nexec {shlex.join(PYTHON)} "$@"\n')
    (tmp_path / "python3").chmod(0o755)
    environment = dict(os.environ, PATH=f"{tmp_path}:{os.environ['PATH']}", PYTHONPATH=str(BUILD / "python"))
    return lambda *words, **options: run(*words, cwd=tmp_path, env=environment, **options)
