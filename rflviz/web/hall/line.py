"""The WebSocket between a page and its `Visitor`. `player/live/connection.js` is the other end.

The page speaks first, and acknowledges each answer. Until it has, it gets no other, so a slow line
builds up no backlog.
"""

import asyncio
import json
import math
import time
import traceback
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection
from starlette.websockets import WebSocket, WebSocketDisconnect
from streamlit.web.server.server_util import is_url_from_allowed_origins

from rflviz.web.hall import seats
from rflviz.web.hall.seats import Hall, Seat
from rflviz.web.sidebar import shown_values

_REFUSED = 1008
_FULL = "This server is full: it takes {} visitors. You will be let in when a place is free."
_FAULT = "rflviz could not show this map ({}). Undo your last edit, or open another map."


class Door:
    """Lets pages in, each on one line at a time."""

    def __init__(self, hall: Hall) -> None:
        self._hall = hall
        self._lines: dict[Seat, _Line] = {}

    @property
    def guests(self) -> int:
        return sum(not line.host for line in self._lines.values())

    async def admit(self, socket: WebSocket) -> None:
        # Only Streamlit's own socket tells a page its session, and that cannot be guessed.
        seat = self._hall.seats.get(socket.query_params.get("session", ""))
        if seat is None or not _is_ours(socket):
            await socket.close(_REFUSED)
            return
        with suppress(WebSocketDisconnect):
            await socket.accept()
            line = _Line(self._hall, seat, socket)
            if line.host or seat in self._lines or self.guests < seats.MOST_GUESTS:
                await self._serve(seat, line)
            else:
                await _turn_away(socket, _FULL.format(seats.MOST_GUESTS))

    async def _serve(self, seat: Seat, line: "_Line") -> None:
        # A page notices a broken line long before the server does.
        while old := self._lines.get(seat):
            await old.end()
        self._lines[seat] = line
        try:
            await line.serve()
        finally:
            del self._lines[seat]


class _Line:
    def __init__(self, hall: Hall, seat: Seat, socket: WebSocket) -> None:
        self.host = is_host(socket)
        self._seat, self._socket, self._threads = seat, socket, hall.threads[self.host]
        self._messages: list[dict[str, Any]] = []
        self._news, self._read, self._ended = asyncio.Event(), asyncio.Event(), asyncio.Event()
        self._listening: asyncio.Task[None] | None = None
        self._last = ""

    async def serve(self) -> None:
        loop, visitor = asyncio.get_running_loop(), self._seat.visitor

        def wake() -> None:
            with suppress(RuntimeError):  # The server has stopped.
                loop.call_soon_threadsafe(self._news.set)

        self._listening = asyncio.create_task(self._listen())
        self._listening.add_done_callback(self._hung_up)
        try:
            await loop.run_in_executor(self._threads, visitor.arrive, wake, self.host)
            await self._answer_until(self._listening)
        finally:
            self._listening.cancel()
            visitor.leave()
            self._ended.set()

    async def end(self) -> None:
        if self._listening is not None:
            self._listening.cancel()
        await self._ended.wait()

    def _hung_up(self, _: object) -> None:
        self._news.set()
        self._read.set()

    async def _listen(self) -> None:
        with suppress(WebSocketDisconnect, ValueError, KeyError, TypeError):
            while True:
                message = json.loads(await self._socket.receive_text())
                self._messages.append(message)
                self._read.set()
                if "edits" in message:
                    self._news.set()

    async def _answer_until(self, listening: asyncio.Task[None]) -> None:
        loop, due = asyncio.get_running_loop(), math.inf
        while True:
            timer = None
            if due < math.inf:
                timer = loop.call_later(due - time.monotonic(), self._news.set)
            await self._news.wait()
            await self._read.wait()
            if timer:
                timer.cancel()
            if listening.done():
                return
            self._news.clear()
            try:
                answer, due = await loop.run_in_executor(self._threads, self._turn)
            except Exception as error:
                traceback.print_exc()
                await _turn_away(self._socket, _FAULT.format(type(error).__name__))
                return
            if listening.done():
                return
            if answer and answer != self._last:
                self._last = answer
                self._read.clear()
                await self._socket.send_text(answer)

    def _turn(self) -> tuple[str, float]:
        visitor = self._seat.visitor
        while self._messages:
            visitor.receive(self._messages.pop(0))
        shown, drawn = shown_values(visitor), self._seat.sidebar
        redraw = None if shown == drawn else str(hash(repr((shown, drawn))))
        return visitor.answer(patient=True, redraw=redraw), visitor.due


async def _turn_away(socket: WebSocket, reason: str) -> None:
    """The page shows the reason, keeps its edits, and calls again in a few seconds."""
    await socket.send_json({"refused": reason})
    await socket.close()


def is_host(socket: HTTPConnection) -> bool:
    """Whether a page is open on the server's own machine. A proxy there speaks for others."""
    client, server = socket.scope.get("client"), socket.scope.get("server")
    relayed = "forwarded" in socket.headers or "x-forwarded-for" in socket.headers
    return bool(client and server and client[0] == server[0]) and not relayed


def _is_ours(socket: WebSocket) -> bool:
    """The same test of the page's origin that Streamlit makes."""
    origin = socket.headers.get("origin")
    if origin is None or urlsplit(origin).netloc == socket.headers.get("host"):
        return True
    return is_url_from_allowed_origins(origin)
