"""A lecture hall on one server: `python -m benchmarks.classroom [edits] [arrival] [rush]`."""

import argparse
import asyncio
import sys
import time
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from urllib.parse import urlsplit

import numpy as np
import psutil

from benchmarks.student import Student, Tally, fetch
from benchmarks.targets import Row, show
from rflviz.formats.examples.generate import uniform
from rflviz.formats.saved import link
from rflviz.web.server import allow_many_sockets
from tests.browser.server import Server, chromium

_SECONDS_BETWEEN_EDITS = 5.0
_TEACHERS_SECONDS = 2.0
_ARRIVALS_A_SECOND = 15
_GIVE_UP_SECONDS = 60.0
_FACILITIES, _CLIENTS, _K = 8, 30, 5
_MOST_MEGABYTES = 2000
_SCENARIOS = {"edits": (120, 45.0), "arrival": (300, 20.0), "rush": (300, 60.0)}


class Lecture:
    def __init__(self, server: Server, visitors: int, seconds: float, viewing: str) -> None:
        self._server, self._port = server, server.port
        self._visitors, self._seconds, self._viewing = visitors, seconds, viewing
        self._class, self._teacher = Tally(), Tally()
        self._peak_bytes = 0
        self._seated = asyncio.Barrier(visitors + 1)

    async def edits(self) -> list[Row]:
        await self._edit_together()
        waits = [wait for _, wait in self._class.waits]
        return [
            Row("Edit to solution", _spread(waits), "95% under 2 s", _tail(waits) < 2),
            Row("The teacher's edits", _spread([wait for _, wait in self._teacher.waits])),
            *self._health(),
        ]

    async def rush(self) -> list[Row]:
        await self._edit_together()
        timed = sorted(self._class.waits) or [(np.nan, np.nan)]
        thirds = [_tail(part.tolist()) for part in np.array_split([wait for _, wait in timed], 3)]
        teacher = [wait for _, wait in self._teacher.waits]
        drained = max(made + wait for made, wait in timed) - timed[-1][0]
        return [
            Row("Edit to solution", _spread([wait for _, wait in timed])),
            Row(
                "95% in each third of the run",
                ", ".join(f"{each:.2f} s" for each in thirds),
                "the last within 0.5 s of the first, or less",
                thirds[-1] <= thirds[0] + 0.5,
            ),
            Row("The teacher's edits", _spread(teacher), "all under 1 s", _tail(teacher, 100) < 1),
            Row("Last edit to last answer", f"{drained:.2f} s", "under 15 s", drained < 15),
            Row("Answers that said the server is busy", f"{self._class.told_busy:,}"),
            *self._health(),
        ]

    async def arrival(self, stages: list[list[str]]) -> list[Row]:
        sizes: list[int] = []

        async def arrive(seat: int) -> None:
            await asyncio.sleep(self._seconds * seat / self._visitors)
            start, student = time.monotonic(), Student(self._port, self._class, self._viewing)
            size = await fetch(self._port, stages[0])
            async with student.on_page():
                size += await fetch(self._port, stages[1])
                async with student.on_line():
                    sizes.append(size + await fetch(self._port, stages[2]))
                    self._class.waits.append((start, time.monotonic() - start))
                    await fetch(self._port, stages[3])
                    await self._seated.wait()

        await self._run([*map(arrive, range(self._visitors)), self._seated.wait()])
        waits, files = [wait for _, wait in self._class.waits], sum(map(len, stages[:3]))
        return [
            Row("Arrival to first map", _spread(waits), "all under 5 s", _tail(waits, 100) < 5),
            Row("Each visitor's download", f"{files} files, {max(sizes, default=0) / 1e6:.1f} MB"),
            *self._health(),
        ]

    async def _edit_together(self) -> None:
        await self._run([self._attend(seat) for seat in range(self._visitors + 1)])

    async def _attend(self, seat: int) -> None:
        """Open a map of one's own. Then move a client at every turn, answered or not."""
        host, rng, moved = seat == 0, np.random.default_rng(seat), {}
        tally = self._teacher if host else self._class
        pause = _TEACHERS_SECONDS if host else _SECONDS_BETWEEN_EDITS
        await asyncio.sleep(seat / _ARRIVALS_A_SECOND)
        student = Student(self._port, tally, self._viewing, host)
        token = link.encode(uniform(_FACILITIES, _CLIENTS, _K, seed=seat), {})
        async with student.on_page(), student.on_line({"op": "link", "token": token}):
            await self._seated.wait()
            first = time.monotonic() + rng.uniform(0, pause)
            for turn in range(int(self._seconds / pause)):
                await asyncio.sleep(first + turn * pause - time.monotonic())
                name, (x, y) = f"c{turn % _CLIENTS + 1}", rng.uniform(0, 100, 2).round(1).tolist()
                moved[name] = (x, y)
                await student.edit({"op": "move", "kind": "clients", "id": name, "x": x, "y": y})
            await student.solved.wait()
            homes = student.parts["story"]["story"]["scene"]["clients"]
            shown = {home["id"]: (home["x"], home["y"]) for home in homes}
            tally.lost += sum(shown[name] != spot for name, spot in moved.items())
            await self._seated.wait()

    async def _run(self, people: Sequence[Awaitable[object]]) -> None:
        seconds = self._visitors / _ARRIVALS_A_SECOND + self._seconds + _GIVE_UP_SECONDS
        scale = asyncio.create_task(self._weigh())
        try:
            await asyncio.wait_for(asyncio.gather(*people), seconds)
        except Exception as error:
            self._class.errors.append(repr(error))
        scale.cancel()

    async def _weigh(self) -> None:
        while True:
            with suppress(psutil.NoSuchProcess):
                family = [self._server.process, *self._server.process.children(recursive=True)]
                self._peak_bytes = max(self._peak_bytes, sum(p.memory_info().rss for p in family))
            await asyncio.sleep(1)

    def _health(self) -> list[Row]:
        errors = self._class.errors + self._teacher.errors
        lost, megabytes = self._class.lost + self._teacher.lost, self._peak_bytes / 1e6
        return [
            Row("Edits lost", str(lost), "0", not lost),
            Row("Errors", "; ".join([str(len(errors)), *set(errors)]), "0", not errors),
            Row(
                "Peak memory, server and workers",
                f"{megabytes:.0f} MB",
                f"under {_MOST_MEGABYTES:,} MB",
                megabytes < _MOST_MEGABYTES,
            ),
        ]


def _tail(waits: list[float], percent: int = 95) -> float:
    return float(np.percentile(waits or [np.nan], percent))


def _spread(waits: list[float]) -> str:
    median, tail, slowest = (_tail(waits, percent) for percent in (50, 95, 100))
    return f"median {median:.2f} s, 95% {tail:.2f} s, slowest {slowest:.2f} s, of {len(waits):,}"


def _rehearse(server: Server) -> list[list[str]]:
    """The teacher goes through the lesson in a real browser, whose requests the class repeats.

    They come in four stages: before each of the two sockets, before the first map, and after it.
    """
    stages: list[list[str]] = [[]]
    with chromium() as browser:
        page = browser.new_page(reduced_motion="reduce")
        page.set_default_timeout(120_000)
        page.on("websocket", lambda _: stages.append([]))
        page.on(
            "request",
            lambda asked: (
                stages[-1].append(urlsplit(asked.url).path)
                if asked.url.startswith("http")
                else None
            ),
        )
        page.goto(f"{server.url}#lesson")
        page.wait_for_function("document.querySelector('.rv')?.player.lessons.story")
        page.wait_for_selector(".rv[data-busy=false]")
        stages.append([])
        step = None
        while step != (step := page.locator(".rv").get_attribute("data-step")):
            page.keyboard.press("PageDown")
    # A browser takes from its cache what it has asked for before.
    return [
        [path for path in dict.fromkeys(stage) if not any(path in old for old in stages[:at])]
        for at, stage in enumerate(stages)
    ]


def _play(name: str, visitors: int, seconds: float, viewing: str) -> bool:
    with Server() as server:
        lecture = Lecture(server, visitors, seconds, viewing)
        if name == "arrival":
            title = f"{visitors} visitors arrive within {seconds:g} s and follow the lesson"
            return show(title, asyncio.run(lecture.arrival(_rehearse(server))))
        title = (
            f"{visitors} visitors each edit every {_SECONDS_BETWEEN_EDITS:g} s for {seconds:g} s"
        )
        return show(title, asyncio.run(lecture.edits() if name == "edits" else lecture.rush()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", default=list(_SCENARIOS))
    parser.add_argument("--visitors", type=int)
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--viewing", default="place/main/map", help="the step that they look at")
    options = parser.parse_args()
    if unknown := set(options.scenarios).difference(_SCENARIOS):
        parser.error(f"there is no scenario {min(unknown)}. Use {', '.join(_SCENARIOS)}.")
    allow_many_sockets()
    met = [
        _play(name, options.visitors or visitors, options.seconds or seconds, options.viewing)
        for name, (visitors, seconds) in _SCENARIOS.items()
        if name in options.scenarios
    ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
