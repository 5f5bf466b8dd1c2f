"""The real app and a real browser, for the tests here, the benchmarks and the scripts."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Browser, sync_playwright

from rflviz.core.instance import Instance
from rflviz.formats.saved.link import encode

_ROOT = Path(__file__).resolve().parents[2]
_START_SECONDS = 60
_QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class Server:
    """`rflviz app` on a free port of localhost."""

    def __init__(self, *arguments: str) -> None:
        with socket.socket() as probe:
            probe.bind(("localhost", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://localhost:{self.port}/"
        self._command = [sys.executable, "-m", "rflviz", "app", *arguments]
        self._command += ["--no-browser", "--port", str(self.port)]

    def link(self, instance: Instance, step: str = "") -> str:
        return f"{self.url}#step={step}&map={encode(instance, {})}"

    def start(self) -> None:
        self.process = psutil.Popen(self._command, cwd=_ROOT, stdout=subprocess.DEVNULL)
        deadline = time.monotonic() + _START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("localhost", self.port)) == 0:
                    return
            time.sleep(0.1)
        self.stop()
        raise RuntimeError("The app did not start.")

    def stop(self) -> None:
        """As Ctrl-C does."""
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        try:
            self.process.wait(20)
        except psutil.TimeoutExpired:
            self.process.kill()
            raise

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser named in RFLVIZ_CHROMIUM, or the one on the path, or Playwright's own."""
    found = os.environ.get("RFLVIZ_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=_QUIET_FLAGS)
        try:
            yield browser
        finally:
            browser.close()
