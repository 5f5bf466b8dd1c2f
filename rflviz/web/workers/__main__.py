"""A worker process. It runs one task at a time, and ends when the server's pipe closes."""

import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from dataclasses import replace
from typing import BinaryIO, NoReturn

from rflviz.core.budget import Budget
from rflviz.core.errors import InputError, SolverError
from rflviz.web.workers.protocol import Finished, Run, Signal, Update

_SECONDS_BETWEEN_UPDATES = 0.2
# A task's first result is often its last, and then one reply does for both.
_SECONDS_TO_FINISH = 0.02

Runs = queue.SimpleQueue[tuple[Run, threading.Event]]
Replies = queue.SimpleQueue[Update | Finished | Signal]


def _listen(runs: Runs, pipe: BinaryIO) -> NoReturn:
    stop = threading.Event()
    try:
        while True:
            message = pickle.load(pipe)
            if message is Signal.STOP:
                stop.set()
            else:
                stop = threading.Event()
                runs.put((message, stop))
    finally:
        # The server is gone, however it ended. A solver in C++ would not heed an exception.
        os._exit(0)


def _reply(replies: Replies, pipe: BinaryIO) -> NoReturn:
    """Send replies in order, leaving out each update that a newer one overtakes."""
    quiet_until, held = 0.0, None
    try:
        while True:
            try:
                wait = None if held is None else max(0.0, quiet_until - time.monotonic())
                message = replies.get(timeout=wait)
            except queue.Empty:
                message = None
            if isinstance(message, Update):
                held, quiet_until = message, quiet_until or time.monotonic() + _SECONDS_TO_FINISH
                continue
            if held and isinstance(message, Finished):
                message = replace(message, result=held.result)
            pickle.dump(message or held, pipe, pickle.HIGHEST_PROTOCOL)
            pipe.flush()
            held = None
            quiet_until = 0.0 if message else time.monotonic() + _SECONDS_BETWEEN_UPDATES
    finally:
        os._exit(0)


def _perform(run: Run, stop: threading.Event, replies: Replies) -> Finished:
    budget = Budget(time.monotonic() + run.seconds, stopped=stop.is_set)
    try:
        for result in run.task(run.argument, run.resume, budget):
            replies.put(Update(result))
    except (InputError, SolverError) as error:
        return Finished(str(error), isinstance(error, InputError))
    except MemoryError:
        return Finished("The solver ran out of memory. Try a smaller map.")
    except Exception as error:
        traceback.print_exc()
        return Finished(f"The solver failed on this map ({type(error).__name__}: {error}).")
    return Finished()


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the server's pipes off the standard streams, which native libraries touch.

    HiGHS can print from C++, which would corrupt the replies. On Windows, a library that loads
    while a thread reads standard input can wait for ever (github.com/numpy/numpy/issues/24290).
    """
    incoming = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, sys.stdin.fileno())
    os.close(nothing)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return incoming, outgoing


def main() -> NoReturn:
    if hasattr(os, "nice"):
        os.nice(int(sys.argv[1]))
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = _take_pipes()

    # For the same reason, the libraries load before any thread reads.
    from rflviz.web.workers.tasks import warm_up

    warm_up()
    runs, replies = Runs(), Replies()
    threading.Thread(target=_listen, args=(runs, incoming), daemon=True).start()
    threading.Thread(target=_reply, args=(replies, outgoing), daemon=True).start()
    replies.put(Signal.READY)
    while True:
        replies.put(_perform(*runs.get(), replies))


if __name__ == "__main__":
    main()
