"""The server's handle on one worker process."""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from pathlib import Path

from rflviz.web.workers.protocol import Finished, Run, Signal, Update

_PACKAGE_ROOT = Path(__file__).resolve().parents[3]
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Windows has no os.nice, so there a worker gets its priority as it is made.
_LOW_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


class Worker:
    def __init__(self, niceness: int) -> None:
        # multiprocessing's spawn would run the app's script again. With -m the working folder is
        # on the path, so this finds the same rflviz whether or not it is installed.
        self._process = subprocess.Popen(
            [sys.executable, "-m", "rflviz.web.workers", str(niceness)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=_PACKAGE_ROOT,
            env=os.environ | _ONE_THREAD,
            creationflags=_LOW_PRIORITY if niceness else 0,
        )
        self._replies: queue.SimpleQueue[Update | Finished | Signal] = queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, message: Run | Signal) -> None:
        """A worker that has died takes nothing, and `receive` says so."""
        assert self._process.stdin is not None
        with contextlib.suppress(OSError, ValueError):
            pickle.dump(message, self._process.stdin, pickle.HIGHEST_PROTOCOL)
            self._process.stdin.flush()

    def receive(self, seconds: float) -> Update | Finished | Signal | None:
        try:
            return self._replies.get(timeout=seconds)
        except queue.Empty:
            return None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):
            self._process.stdin.close()

    def _read(self) -> None:
        assert self._process.stdout is not None
        try:
            with self._process.stdout as pipe, contextlib.suppress(EOFError, pickle.PickleError):
                while True:
                    self._replies.put(pickle.load(pipe))
        finally:
            self._replies.put(Signal.GONE)
