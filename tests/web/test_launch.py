import os
import re
import signal
import socket
import subprocess
import sys
import tomllib
from http.client import HTTPConnection

import psutil
import pytest

from rflviz import load
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_FILE_BYTES
from rflviz.web.launch import SETTINGS, choose_port
from tests.examples import ROOT


def flattened(table, prefix=""):
    for name, value in table.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def test_streamlit_run_gets_the_same_settings():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert dict(flattened(config)) == SETTINGS
    assert SETTINGS["server.maxUploadSize"] * 2**20 >= MAX_FILE_BYTES


def test_a_busy_default_port_gets_another():
    first = choose_port("localhost", None)
    with socket.create_server(("127.0.0.1", first)):
        assert choose_port("localhost", None) != first


def test_a_host_that_is_no_address_is_refused():
    with pytest.raises(InputError, match="Cannot listen on"):
        choose_port("no\0address", None)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_the_app_serves_its_input_on_localhost_and_leaves_nothing_behind(tmp_path, stop):
    line = [sys.executable, "-m", "rflviz", "app", "crowd", "-k", "1", "--no-browser"]
    with subprocess.Popen(
        line,
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an order to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            port = int(re.search(r"http://localhost:(\d+)", server.stdout.readline())[1])
            connection = HTTPConnection("localhost", port, timeout=30)
            connection.request("GET", "/_stcore/health")
            assert connection.getresponse().status == 200
            connection.close()
            sockets = psutil.Process(server.pid).net_connections()
            assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
            (start,) = tmp_path.glob("rflviz-*/*")
            assert load(start).k == 1
            assert start.parent.stat().st_mode & 0o077 == 0
            # As in `rflviz | tee log`, where Ctrl-C ends the reader first.
            server.stdout.close()
            server.send_signal(stop)
            server.wait(timeout=30)
            said = server.stderr.read()
        finally:
            server.kill()
    assert server.returncode == 0
    assert "Traceback" not in said
    assert not list(tmp_path.iterdir())
