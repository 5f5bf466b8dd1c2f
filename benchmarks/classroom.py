"""A full class on one server: `python -m benchmarks.classroom`.

Each visitor speaks Streamlit's protocol over a WebSocket to localhost, as the page's script does.
Thirty browsers on the same two cores would measure the browsers.
"""

import argparse
import asyncio
import json
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from rflviz.formats.examples.generate import uniform
from rflviz.formats.saved import link
from tests.browser.server import Server

_SECONDS_BETWEEN_EDITS = 5.0
_GIVE_UP_SECONDS = 60.0
_FACILITIES, _CLIENTS, _K = 8, 30, 5


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    lost: int = 0
    searched: int = 0  # edits whose search had ended by the next edit
    peak_bytes: int = 0


class Visitor:
    def __init__(self, line: ClientConnection, tally: Tally) -> None:
        self._line, self._tally = line, tally
        self._widget = self._fragment = ""
        self._pending: list[dict[str, Any]] = []
        self._has: dict[str, int] = {}
        self._number = self._tick = 0
        self._lost: dict[str, int] = {}
        self._answered, self._edited = asyncio.Event(), asyncio.Event()
        self.state: dict[str, Any] = {}
        self.parts: dict[str, Any] = {}

    async def listen(self) -> None:
        async for data in self._line:
            delta = ForwardMsg.FromString(data if isinstance(data, bytes) else b"").delta
            element = delta.new_element
            if element.HasField("exception"):
                self._tally.errors.append(element.exception.message)
            elif element.HasField("bidi_component"):
                self._widget, self._fragment = element.bidi_component.id, delta.fragment_id
                self._take(json.loads(element.bidi_component.bytes))

    async def poll(self) -> None:
        """One message is out at a time, as in player/live/connection.js."""
        await self._line.send(BackMsg(rerun_script=ClientState()).SerializeToString())
        while True:
            await self._answered.wait()
            if not self._lost:
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._edited.wait(), self.state["poll"] / 1000 or None)
            await self._flush()

    async def edit(self, edit: dict[str, Any]) -> float:
        """Send an edit, and return the seconds until the edited map's solution is here."""
        start = time.monotonic()
        async with asyncio.timeout(_GIVE_UP_SECONDS):
            self._number += 1
            self._pending.append({**edit, "number": self._number})
            self._edited.set()
            while not self._solved():
                await asyncio.sleep(0.01)
        return time.monotonic() - start

    def _solved(self) -> bool:
        if self._pending:
            return False
        story = self.parts["story"]["story"]
        current = story["scene"]["revision"] == self.parts["scene"]["revision"]
        return current and len(story["chapters"][1]["tracks"]) > 1

    def _take(self, answer: dict[str, Any]) -> None:
        self.state = answer
        for name, part in answer["parts"].items():
            self.parts[name], self._has[name] = part["value"], part["version"]
            if name == "notice":
                self._tally.errors.append(part["value"])
        self._lost = {n: v for n, v in answer["versions"].items() if v > self._has.get(n, 0)}
        if not self._lost:
            self._pending = [edit for edit in self._pending if edit["number"] > answer["applied"]]
        if answer["tick"] == self._tick:
            self._answered.set()

    async def _flush(self) -> None:
        self._answered.clear()
        self._edited.clear()
        self._tick += 1
        message = {"session": self.state["session"], "edits": self._pending, "has": self._has}
        message |= {"lost": self._lost, "viewing": "place/main/map", "tick": self._tick}
        rerun = ClientState(fragment_id=self._fragment)
        rerun.widget_states.widgets.add(
            id=self._widget, json_value=json.dumps({"message": message})
        )
        await self._line.send(BackMsg(rerun_script=rerun).SerializeToString())


async def _attend(port: int, seat: int, edits: int, start: float, tally: Tally) -> None:
    """Open a map of one's own, then move another client at every turn."""
    rng, moved = np.random.default_rng(seat), {}
    async with connect(f"ws://localhost:{port}/_stcore/stream", max_size=None, proxy=None) as line:
        visitor = Visitor(line, tally)
        chores = [asyncio.create_task(visitor.listen()), asyncio.create_task(visitor.poll())]
        own = uniform(_FACILITIES, _CLIENTS, _K, seed=seat)
        await visitor.edit({"op": "link", "token": link.encode(own, {})})
        first = start + rng.uniform(0, _SECONDS_BETWEEN_EDITS)
        for turn in range(edits):
            await asyncio.sleep(first + turn * _SECONDS_BETWEEN_EDITS - time.monotonic())
            tally.searched += not visitor.state["poll"]
            name, (x, y) = f"c{turn % _CLIENTS + 1}", rng.uniform(0, 100, 2).round(1).tolist()
            moved[name] = (x, y)
            move = {"op": "move", "kind": "clients", "id": name, "x": x, "y": y}
            tally.waits.append(await visitor.edit(move))
        shown = {
            c["id"]: (c["x"], c["y"]) for c in visitor.parts["story"]["story"]["scene"]["clients"]
        }
        tally.lost += sum(shown[name] != spot for name, spot in moved.items())
        for chore in chores:
            chore.cancel()


async def _weigh(process: psutil.Process, tally: Tally) -> None:
    while True:
        family = [process, *process.children(recursive=True)]
        tally.peak_bytes = max(tally.peak_bytes, sum(each.memory_info().rss for each in family))
        await asyncio.sleep(1)


async def _lecture(server: Server, visitors: int, seconds: float) -> Tally:
    tally, edits = Tally(), int(seconds / _SECONDS_BETWEEN_EDITS)
    scale = asyncio.create_task(_weigh(server.process, tally))
    start = time.monotonic() + 15  # time for everyone to arrive, and for the workers to warm up
    seats = [_attend(server.port, seat, edits, start, tally) for seat in range(visitors)]
    outcomes = await asyncio.gather(*seats, return_exceptions=True)
    tally.errors += [repr(outcome) for outcome in outcomes if outcome is not None]
    scale.cancel()
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_args()
    with Server() as server:
        tally = asyncio.run(_lecture(server, options.visitors, options.seconds))
    median, tail, slowest = np.percentile(tally.waits or [np.nan], [50, 95, 100])
    print("| What | Measured |\n|---|---|")
    print(f"| Edits | {len(tally.waits)}, of which {tally.lost} lost |")
    print(f"| Errors | {len(tally.errors)}{''.join(f'; {e}' for e in set(tally.errors))} |")
    print(
        f"| Edit to solution | median {median:.2f} s, 95% {tail:.2f} s, slowest {slowest:.2f} s |"
    )
    print(f"| Searches that ended before the next edit | {tally.searched} |")
    print(f"| Peak memory, server and workers | {tally.peak_bytes / 1e6:.0f} MB |")


if __name__ == "__main__":
    main()
