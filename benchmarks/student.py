"""One browser, as the server sees it. Hundreds of real ones would measure the browsers."""

import asyncio
import json
import re
import time
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

_HOST = "127.0.0.1"
# The server takes a request that was relayed for a guest's, and any other from here for the host's.
_AS_GUEST = {"Forwarded": "for=unknown"}
_CONNECTIONS = 6
_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)
_RUN = BackMsg(rerun_script=ClientState()).SerializeToString()


@dataclass
class Tally:
    waits: list[tuple[float, float]] = field(default_factory=list)  # when, and for how long
    errors: list[str] = field(default_factory=list)
    lost: int = 0
    told_busy: int = 0


async def fetch(port: int, paths: Sequence[str]) -> int:
    """Get files as a browser with an empty cache does. Returns how many bytes they took."""

    async def connection(queue: Iterator[str]) -> int:
        reader, writer = await asyncio.open_connection(_HOST, port, limit=2**22)
        size = 0
        for path in queue:
            writer.write(
                f"GET {path} HTTP/1.1\r\nHost: {_HOST}\r\nAccept-Encoding: gzip\r\n\r\n".encode()
            )
            head = await reader.readuntil(b"\r\n\r\n")
            if not head.startswith(b"HTTP/1.1 200") or not (length := _LENGTH.search(head)):
                raise RuntimeError(f"{path}: {head.splitlines()[0].decode()}")
            size += len(await reader.readexactly(int(length[1])))
        writer.close()
        return size

    queue = iter(paths)
    return sum(await asyncio.gather(*(connection(queue) for _ in paths[:_CONNECTIONS])))


class Student:
    """Speaks as Streamlit's page and player/live/connection.js do."""

    def __init__(self, port: int, tally: Tally, viewing: str, host: bool = False) -> None:
        self._port, self._tally, self._viewing = port, tally, viewing
        self._headers = {} if host else _AS_GUEST
        self._pending: list[dict[str, Any]] = []
        self._unsolved: list[tuple[int, float]] = []  # each edit's number and time
        self._has: dict[str, int] = {}
        self._number = self._sent = self._tick = 0
        self._awaiting = False
        self._session: asyncio.Future[str] = asyncio.Future()
        self.solved = asyncio.Event()
        self.state: dict[str, Any] = {}
        self.parts: dict[str, Any] = {}

    @asynccontextmanager
    async def on_page(self) -> AsyncIterator[None]:
        """Run Streamlit's script, until it has placed the player."""
        async with self._connect("_stcore/stream") as self._page:
            listening = asyncio.create_task(self._listen_to_page())
            await self._page.send(_RUN)
            await self._session
            yield
            listening.cancel()

    @asynccontextmanager
    async def on_line(self, *edits: dict[str, Any]) -> AsyncIterator[None]:
        """Open the player's line, and wait for the first solved map."""
        async with (
            self._connect(f"line?session={self._session.result()}") as self._line,
            asyncio.TaskGroup() as group,
        ):
            listening = group.create_task(self._listen_to_line())
            for edit in edits:
                self._queue(edit)
            await self._post()
            await self.solved.wait()
            yield
            listening.cancel()

    async def edit(self, edit: dict[str, Any]) -> None:
        """The wait for its solution is counted when that comes."""
        self._queue(edit)
        self._unsolved.append((self._number, time.monotonic()))
        self.solved.clear()
        if not self._awaiting:
            await self._post()

    def _connect(self, path: str) -> connect:
        url = f"ws://{_HOST}:{self._port}/{path}"
        return connect(
            url, additional_headers=self._headers, max_size=None, proxy=None, open_timeout=None
        )

    def _queue(self, edit: dict[str, Any]) -> None:
        self._number += 1
        self._pending.append({**edit, "number": self._number})

    async def _post(self) -> None:
        self._awaiting, self._sent, self._tick = True, self._number, self._tick + 1
        message = {"edits": self._pending, "has": self._has, "viewing": self._viewing}
        await self._line.send(json.dumps(message | {"tick": self._tick}))

    async def _listen_to_page(self) -> None:
        async for data in self._page:
            element = ForwardMsg.FromString(
                data if isinstance(data, bytes) else b""
            ).delta.new_element
            if element.HasField("exception"):
                self._tally.errors.append(element.exception.message)
            elif element.HasField("bidi_component") and not self._session.done():
                self._session.set_result(json.loads(element.bidi_component.bytes)["session"])

    async def _listen_to_line(self) -> None:
        async for data in self._line:
            answer = json.loads(data)
            if "refused" in answer:
                raise RuntimeError(answer["refused"])
            # Each has its sidebar open, as on a laptop.
            if answer["redraw"] not in (None, self.state.get("redraw")):
                await self._page.send(_RUN)
            self._take(answer)
            if self._sent < self._number and not self._awaiting:
                await self._post()
            else:
                await self._line.send(json.dumps({"has": self._has}))
        raise RuntimeError("The server hung up.")

    def _take(self, answer: dict[str, Any]) -> None:
        self.state = answer
        self._tally.told_busy += answer["status"]["text"].startswith("Busy")
        for name, part in answer["parts"].items():
            self.parts[name], self._has[name] = part["value"], part["version"]
            if name == "notice":
                self._tally.errors.append(part["value"])
        self._pending = [edit for edit in self._pending if edit["number"] > answer["applied"]]
        self._awaiting &= answer["tick"] != self._tick
        current = (
            self.parts["story"]["story"]["scene"]["revision"] == self.parts["scene"]["revision"]
        )
        if current and self._viewing.partition("/")[0] in self.parts["told"]:
            now = time.monotonic()
            while self._unsolved and self._unsolved[0][0] <= answer["applied"]:
                _, made = self._unsolved.pop(0)
                self._tally.waits.append((made, now - made))
            if not self._pending:
                self.solved.set()
