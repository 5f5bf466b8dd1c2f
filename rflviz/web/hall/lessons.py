"""The lessons, worked out once for everyone, and then played by each browser on its own."""

import asyncio
import threading
from concurrent.futures import Future
from contextlib import suppress
from functools import partial

from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp

from rflviz.story.lesson.script import LESSONS
from rflviz.web.hall.files import File, Shelf
from rflviz.web.workers import tasks
from rflviz.web.workers.pool import START_SECONDS
from rflviz.web.workers.process import Worker
from rflviz.web.workers.protocol import Finished, Run, Signal, Update

PATHS = {f"{name}.json": name for name in LESSONS}
_NICENESS = 10
_MOST_SECONDS = 600.0

_SHELF = Shelf()


async def lesson(name: str) -> ASGIApp:
    if file := await _SHELF.get(name, partial(_made, name)):
        return file.served("no-cache")  # which means: ask whether it has changed
    return PlainTextResponse("The lesson could not be worked out.", 503)


async def prepare_lessons() -> None:
    for name in LESSONS:
        await _SHELF.get(name, partial(_made, name))


async def _made(name: str) -> File | None:
    # A pool's thread would keep the server from stopping until the lesson is ready.
    made: Future[File | None] = Future()
    made.set_running_or_notify_cancel()
    threading.Thread(target=lambda: made.set_result(_work_out(name)), daemon=True).start()
    return await asyncio.wrap_future(made)


def _work_out(name: str) -> File | None:
    """In a process of its own, since it takes seconds and cannot take turns with other jobs."""
    with suppress(OSError):
        worker = Worker(_NICENESS)
        try:
            if worker.receive(START_SECONDS) is Signal.READY:
                worker.send(Run(tasks.lesson, name, None, _MOST_SECONDS))
                reply = worker.receive(_MOST_SECONDS)
                if isinstance(reply, Update | Finished) and reply.result:
                    return File.of(reply.result, "application/json")
        finally:
            worker.kill()
    return None
