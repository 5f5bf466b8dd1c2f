"""A network of 100,000 roads: the time to its static LP, and how smoothly its map moves.

Run `python -m benchmarks.roads`. Each command runs in a new process, so start-up counts.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.instance import Client, Facility, Instance
from rflviz.core.network import Network
from rflviz.formats.saved.instance_file import to_json
from tests.browser.screen import Screen
from tests.browser.server import Server, chromium

_SIDE, _ROADS, _FACILITIES, _CLIENTS, _K = 230, 100_000, 50, 500, 10
_RUNS = 3
# Moves the camera in each of 60 frames, and gives the milliseconds between them.
_FRAMES = """async (how) => {
  const { map } = document.querySelector('.rv').player;
  const times = [];
  for (let frame = 0; frame <= 60; frame++) {
    if (how === 'pan') map.pan(frame < 30 ? 3 : -3, 0);
    else map.zoom(frame < 30 ? 1.03 : 1 / 1.03);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, at) => time - times[at]);
}"""


def city(seed: int = 0) -> Instance:
    """A crooked street grid, 100 km wide, with some streets missing and places at crossings."""
    rng = np.random.default_rng(seed)
    cells = np.arange(_SIDE**2).reshape(_SIDE, _SIDE)
    points = np.column_stack(np.divmod(cells.ravel(), _SIDE)) + rng.uniform(
        -0.3, 0.3, (cells.size, 2)
    )
    points = (points * 100 / _SIDE).round(3)
    streets = [np.column_stack([g[:-1].ravel(), g[1:].ravel()]) for g in (cells, cells.T)]
    ends = rng.permutation(np.vstack(streets))[:_ROADS]
    straight = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    lengths = (straight * rng.uniform(1, 1.3, _ROADS)).round(3)
    network = Network(tuple(f"j{at}" for at in range(cells.size)), points, ends, lengths)
    joined = np.flatnonzero(np.isfinite(network.reach(int(ends[0, 0]))))
    names = [network.ids[at] for at in rng.choice(joined, _FACILITIES + _CLIENTS, replace=False)]
    costs = rng.uniform(5, 30, _FACILITIES).round(1).tolist()
    return Instance(
        tuple(Facility(name, None, None, cost) for name, cost in zip(names, costs, strict=False)),
        tuple(Client(name, None, None) for name in names[_FACILITIES:]),
        _K,
        metric=Metric.ROADS,
        network=network,
    )


def _as_tables(instance: Instance, folder: Path) -> list[str]:
    network = instance.network
    assert network is not None
    roads = zip(network.ends.tolist(), network.lengths.tolist(), strict=True)
    tables = {
        "roads": ["from,to,km", *(f"{network.ids[a]},{network.ids[b]},{d}" for (a, b), d in roads)],
        "facilities": ["name,cost", *(f"{site.id},{site.cost}" for site in instance.facilities)],
        "clients": ["name", *(home.id for home in instance.clients)],
    }
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(rows), encoding="utf-8")
    return [f"-k{_K}", *(f"--{name}={folder / name}.csv" for name in tables)]


def _time_command(label: str, arguments: list[str]) -> None:
    command, seconds = [sys.executable, "-m", "rflviz", "solve", "--quick", "--json"], []
    before = sum(os.times()[2:4])
    for _ in range(_RUNS):
        start = time.perf_counter()
        output = subprocess.run([*command, *arguments], capture_output=True, check=True).stdout
        seconds.append(time.perf_counter() - start)
    static = json.loads(output)["static_lp"]
    cpu = (sum(os.times()[2:4]) - before) / _RUNS
    times = f"median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s, CPU {cpu:.2f} s"
    print(f"{label}: {times}. Static LP {static['lower']:.2f} to {static['upper']:.2f}")


def _time_map(file: Path) -> None:
    with Server(str(file)) as server, chromium() as browser:
        screen = Screen(browser.new_page(viewport={"width": 1280, "height": 720}))
        screen.page.set_default_timeout(120_000)
        screen.visit(server.url)
        for address in ("place/main", "split/main/class-1"):
            screen.go(address)
            for how in ("pan", "zoom"):
                gaps = screen.page.evaluate(_FRAMES, how)
                median, slow = np.percentile(gaps, [50, 95])
                print(f"{address}, {how}: median frame {median:.0f} ms, 95% {slow:.0f} ms")


def main() -> None:
    instance = city()
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "city.json"
        file.write_text(to_json(instance), encoding="utf-8")
        _time_command("Instance file", [str(file)])
        _time_command("Three tables", _as_tables(instance, file.parent))
        _time_map(file)


if __name__ == "__main__":
    main()
