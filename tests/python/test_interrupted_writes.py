import os
import resource
import signal
import subprocess

import pytest
from conftest import CAIRO, OTA5, run


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("is_killed", [True, False])
def test_a_run_that_cannot_finish_a_file_leaves_the_earlier_ones(is_killed, tmp_path):
    """A limit on file size stops the run within its largest file: by a signal, or as a full disk would."""
    run(CAIRO, "layout", *OTA5, "-o", tmp_path)
    before = contents(tmp_path)

    def limit():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (max(map(len, before.values())),) * 2)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if is_killed else signal.SIG_IGN)

    wider = [CAIRO, "layout", *OTA5, "--set", "wi=40u", "-o", tmp_path]
    text = run(*wider, preexec_fn=limit, status=-signal.SIGXFSZ if is_killed else 1)
    after = contents(tmp_path)
    assert {name: after[name] for name in before} == before
    if is_killed:
        assert len(after) > len(before)
    else:
        assert after == before and "cannot write" in text
    run(*wider)
    assert contents(tmp_path).keys() == before.keys()


def test_a_full_disk_leaves_the_earlier_files(tmp_path):
    in_own_mounts = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run([*in_own_mounts, "mount", "-t", "tmpfs", "tmpfs", tmp_path], capture_output=True).returncode != 0:
        pytest.skip("this system lets no user mount a small disk")
    script = """mount -t tmpfs -o size=1m tmpfs "$DISK" && cd "$DISK" && "$@" -o out && cp -r out before
        cat /dev/zero > filler; truncate -s -20K filler
        "$@" --set wi=40u -o out; echo "status $?"; diff -r before out"""
    text = run(*in_own_mounts, "sh", "-c", script, "sh", CAIRO, "layout", *OTA5, env=dict(os.environ, DISK=str(tmp_path)))
    assert "status 1" in text and "earlier outputs are as they were" in text and "': No space left on device" in text
