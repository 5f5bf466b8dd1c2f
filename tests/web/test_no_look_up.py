"""Streamlit can ask an outside host for the machine's address. Here a mock stands in for it."""

import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest

from tests.examples import ROOT
from tests.web.waiting import until

WITH_MOCKS = """
import pathlib, runpy, socket, sys
from streamlit import net_util

def only_this_machine(event, details):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = details[1][0] if event == "socket.connect" else details[0]
        if host not in ("localhost", "127.0.0.1", "0.0.0.0"):
            note.touch()
            raise OSError("This test stays on this machine.")

note, module = pathlib.Path(sys.argv.pop(1)), sys.argv.pop(1)
sys.addaudithook(only_this_machine)
net_util._make_blocking_http_get = lambda *_, **__: note.touch()
net_util.get_internal_ip = lambda: "127.0.0.1"
# The server believes that it listens on every address.
bind = socket.socket.bind
socket.socket.bind = lambda self, address: bind(self, ("127.0.0.1", address[1]))
runpy.run_module(module, run_name="__main__", alter_sys=True)
"""
FOREIGN_HANDSHAKE = {
    "Origin": "http://elsewhere.invalid",
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}
HEADLESS = ["--server.headless=true", "--server.address=0.0.0.0", "--server.port"]


def handshake(port):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", "/_stcore/stream", headers=FOREIGN_HANDSHAKE)
        return connection.getresponse().status
    except ConnectionError:
        return None
    finally:
        connection.close()


def looks_up(tmp_path, *command):
    """Whether the mock is asked, at start-up or when a foreign origin is the first to connect."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    note = tmp_path / "asked"
    line = [sys.executable, "-c", WITH_MOCKS, note, *command, str(port)]
    with subprocess.Popen(line, cwd=ROOT, stdout=subprocess.DEVNULL) as server:
        try:
            assert until(lambda: server.poll() or handshake(port)) == 403
        finally:
            server.terminate()
    return note.exists()


@pytest.mark.parametrize(
    "command",
    [
        ["streamlit", "run", "app.py", *HEADLESS],
        ["rflviz", "app", "--no-browser", "--host", "0.0.0.0", "--port"],
    ],
    ids=lambda command: command[0],
)
def test_the_app_asks_nobody_for_its_address_and_still_refuses_a_foreign_origin(tmp_path, command):
    assert not looks_up(tmp_path, *command)


def test_the_mock_notices_the_look_up_of_a_plain_script(tmp_path):
    (tmp_path / "plain.py").touch()
    assert looks_up(tmp_path, "streamlit", "run", tmp_path / "plain.py", *HEADLESS)
