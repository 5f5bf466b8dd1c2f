"""What only a real process shows: its streams, its terminal and its signals."""

import json
import os
import signal
import subprocess
import sys

import pytest

import rflviz
from tests.examples import CASES, islands

RFLVIZ = [sys.executable, "-m", "rflviz"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def test_the_version():
    done = subprocess.run([*RFLVIZ, "--version"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, f"rflviz {rflviz.__version__}\n")


@posix_only
def test_what_a_solver_prints_from_c_stays_out_of_the_json():
    script = (
        "import ctypes, sys; from rflviz.cli import commands, main; real = commands.run_attack\n"
        "commands.run_attack = lambda *a: ctypes.CDLL(None).puts(b'noise') and real(*a)\n"
        "sys.exit(main())"
    )
    line = ["attack", "crowd", "--supply", "F1=2", "--json"]
    done = subprocess.run([sys.executable, "-c", script, *line], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert len(json.loads(done.stdout)["clients"]) == 2


def test_a_console_that_lacks_a_character_shows_its_code(tmp_path):
    rflviz.save(islands(["東京"]), tmp_path / "map.json")
    line = [*RFLVIZ, "attack", tmp_path / "map.json", "--supply", "東京=1"]
    done = subprocess.run(
        line, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp437"}
    )
    assert done.returncode == 0
    assert rb"\u6771\u4eac" in done.stdout


@posix_only
def test_a_reader_that_has_left_causes_no_complaint():
    reader, writer = os.pipe()
    os.close(reader)
    line = [*RFLVIZ, "attack", "crowd", "--supply", "F1=2"]
    done = subprocess.run(line, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@posix_only
def test_a_terminal_sees_progress_and_ctrl_c_ends_the_search_without_a_traceback():
    screen, terminal = os.openpty()
    line = [*RFLVIZ, "solve", CASES / "random-100x1000.json", "--gap", "0", "--time-limit", "60"]
    with subprocess.Popen(
        line,
        stdout=subprocess.PIPE,
        stderr=terminal,
        # A test run in the background inherits an order to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        try:
            assert b" s  solving" in os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60) == (b"", None)
            assert process.returncode == -signal.SIGINT
        finally:
            process.kill()  # or it would block for ever on a terminal that nobody reads
    os.close(screen)
