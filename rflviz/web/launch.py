"""Start the app: Streamlit, in this process, with the settings that rflviz needs."""

import errno
import os
import signal
import socket
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Mapping
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.core.limits import MAX_FILE_BYTES
from rflviz.formats.saved.instance_file import to_json
from rflviz.web.hall.addresses import reachable_hosts

START_VARIABLE = "RFLVIZ_START"
_DEFAULT_PORTS = range(8501, 8601)
_MAX_FILE_MEGABYTES = MAX_FILE_BYTES // 1_000_000

# Kept equal to .streamlit/config.toml.
SETTINGS: Mapping[str, str | int | bool] = {
    "server.address": "localhost",
    "server.fileWatcherType": "none",
    "server.showEmailPrompt": False,
    "server.maxUploadSize": _MAX_FILE_MEGABYTES,
    # One message carries a whole instance and its story.
    "server.maxMessageSize": 4 * _MAX_FILE_MEGABYTES,
    "browser.gatherUsageStats": False,
    # On 0.0.0.0, that message asks an outside host for this machine's address.
    "logger.hideWelcomeMessage": True,
    # A full collection after each run adds about 0.1 s to every click.
    "runner.postScriptGC": False,
    "runner.magicEnabled": False,
    "client.toolbarMode": "viewer",
    # Under plain [theme], a colour would pin the page to the light theme.
    "theme.light.primaryColor": "#0072B2",
    "theme.light.backgroundColor": "#FFFFFF",
    "theme.light.secondaryBackgroundColor": "#F3F5F8",
    "theme.dark.primaryColor": "#0072B2",
    "theme.dark.backgroundColor": "#0E1117",
    "theme.dark.secondaryBackgroundColor": "#191E28",
}


def launch(start: Instance | None, *, host: str, port: int | None, browser: bool) -> None:
    """Serve the app until Ctrl-C. Every visitor begins with `start`, if there is one."""
    port = choose_port(host, port)
    # These let the folder below be removed. A running server stops first, and then calls them.
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    # Windows cannot remove a file that is open, as it may be in a virus scanner.
    with tempfile.TemporaryDirectory(prefix="rflviz-", ignore_cleanup_errors=True) as folder:
        if start is not None:
            path = Path(folder, "start.json")
            path.write_text(to_json(start), encoding="utf-8")
            os.environ[START_VARIABLE] = str(path)
        threading.Thread(
            target=_announce, args=(host, port, browser, sys.stdout), daemon=True
        ).start()
        # Streamlit prints as it stops, and never stops if that fails on a closed pipe.
        with Path(os.devnull).open("w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
            _run_streamlit(host, port)


def choose_port(host: str, wanted: int | None) -> int:
    """The wanted port if it is free, or without one the first free port from 8501 up."""
    for port in _DEFAULT_PORTS if wanted is None else [wanted]:
        if _is_free(host, port):
            return port
    if wanted is None:
        raise InputError(
            f"Ports {_DEFAULT_PORTS[0]} to {_DEFAULT_PORTS[-1]} are all in use. "
            "Name another with --port."
        )
    raise InputError(
        f"Port {wanted} is in use or reserved. Name another, or leave out --port to get a free one."
    )


def _is_free(host: str, port: int) -> bool:
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            # As the server will: a port just closed is free. On Windows this would hide a clash.
            if os.name != "nt":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            return False
        raise InputError(
            f"Cannot listen on {host!r}. Use an address of this machine, such as localhost, "
            "or 0.0.0.0 to let others in."
        ) from None
    return True


def local_url(host: str, port: int) -> str:
    """The address at which this machine reaches a server that listens on `host`."""
    local = _local(host)
    return f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}"


def _local(host: str) -> str:
    return "localhost" if host in ("0.0.0.0", "::") else host


def _announce(host: str, port: int, browser: bool, screen: TextIO) -> None:
    """Print the address and open it, as soon as the server answers."""
    local = _local(host)
    while True:
        try:
            socket.create_connection((local, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = local_url(host, port)
    pages = [local_url(each, port) for each in reachable_hosts(host) if local != host]
    others = f" Others can reach it at {pages[0]}" if pages else ""
    with suppress(OSError):
        print(
            f"rflviz is running at {url}\nPress Ctrl-C to stop it.{others}", file=screen, flush=True
        )
    if browser:
        webbrowser.open(url)


def _run_streamlit(host: str, port: int) -> None:
    from streamlit.web import cli

    settings = {
        **SETTINGS,
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "logger.level": "warning",
    }
    script = Path(__file__).with_name("main.py")
    flags = [f"--{name}={value}" for name, value in settings.items()]
    cli.main(["run", str(script), *flags], prog_name="streamlit", standalone_mode=False)
