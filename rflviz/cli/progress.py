"""One line on a terminal that shows the bounds closing, and is gone when the work is."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rflviz.analysis.batch import Watcher, unwatched
from rflviz.core.bounds import Bounds
from rflviz.core.wording import percent, span

_TICK_SECONDS = 0.2


@contextmanager
def progress() -> Iterator[Watcher]:
    if not sys.stderr.isatty():
        yield unwatched
        return
    width = shutil.get_terminal_size().columns - 1
    started = time.monotonic()
    done = threading.Event()
    status = "solving"

    def watch(what: str, bounds: Bounds) -> None:
        nonlocal status
        status = f"{what}: {span(bounds)} (gap {percent(bounds.gap)})"

    def show(line: str) -> None:
        print(line[:width].ljust(width), end="\r", file=sys.stderr, flush=True)

    def report() -> None:
        show(f"{time.monotonic() - started:5.1f} s  {status}")

    def tick() -> None:
        while not done.wait(_TICK_SECONDS):
            report()

    report()
    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield watch
    finally:
        done.set()
        ticker.join()
        show("")
