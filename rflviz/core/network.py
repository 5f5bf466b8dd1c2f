"""A network of two-way roads, and the shortest paths along it."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rflviz.core.arrays import Floats, Ints
from rflviz.core.distances import Metric, apart
from rflviz.core.errors import InputError
from rflviz.core.limits import MAX_NUMBER, check_roads

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_CELLS_A_BATCH = 4_000_000  # scipy returns a row of every junction for each start


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Junctions, and the roads between them. Of two roads with the same ends, the shorter counts.

    NaN in `points` is a junction with no coordinates, and in `lengths` a straight road.
    """

    ids: tuple[str, ...]
    points: Floats  # one (x, y) row a junction
    ends: Ints  # one row of two junctions a road
    lengths: Floats
    geographic: bool = False  # x and y are longitude and latitude, and straight roads are in km
    river: tuple[tuple[float, float], ...] = ()  # only drawn, to show which roads are bridges

    def __post_init__(self) -> None:
        check_roads(len(self.ids), len(self.ends))
        self._check_junctions()
        self._check_lengths()
        for array in (self.points, self.ends, self.lengths):
            array.setflags(write=False)

    def __repr__(self) -> str:
        return f"<Network: {len(self.ids)} junctions, {len(self.ends)} roads>"

    def __getstate__(self) -> dict[str, Any]:
        """What is cached is quicker to work out again than to send to another process."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.ids)}

    @cached_property
    def measured(self) -> Floats:
        """Each road's length, whether given or straight."""
        return np.where(np.isnan(self.lengths), self.straight(self.ends), self.lengths)

    @cached_property
    def fingerprint(self) -> bytes:
        digest = hashlib.sha256(repr((self.ids, self.geographic, self.river)).encode())
        for array in (self.points, self.ends, self.lengths):
            digest.update(array.tobytes())
        return digest.digest()

    @cached_property
    def graph(self) -> "csr_array":
        """Each road in both directions. A stored zero is a road of no length."""
        from scipy.sparse import csr_array

        size = len(self.ids)
        starts, stops = np.vstack([self.ends, self.ends[:, ::-1]]).T
        lengths = np.tile(self.measured, 2)
        shortest_first = np.argsort(lengths, kind="stable")
        kept = shortest_first[np.unique((starts * size + stops)[shortest_first], True)[1]]
        rows = np.searchsorted(starts[kept], np.arange(size + 1))
        cells = (lengths[kept], stops[kept].astype(np.int32), rows.astype(np.int32))
        return csr_array(cells, shape=(size, size))

    def junctions(self, names: Iterable[str | None]) -> Ints:
        return np.array([self.index[name or ""] for name in names], dtype=np.intp)

    def straight(self, ends: Ints) -> Floats:
        """The straight line between each row's two junctions."""
        metric = Metric.GREAT_CIRCLE if self.geographic else Metric.EUCLIDEAN
        return apart(metric, self.points[ends[:, 0]], self.points[ends[:, 1]])

    def reach(self, start: int | Ints, limit: float = np.inf) -> Floats:
        """The distance to every junction: infinite with no route, or past `limit`."""
        from scipy.sparse.csgraph import dijkstra

        return np.asarray(dijkstra(self.graph, indices=start, limit=limit))

    def tree(self, start: int) -> Ints:
        """Each junction's next step on a shortest path to `start`, or a negative number."""
        from scipy.sparse.csgraph import dijkstra

        return np.asarray(dijkstra(self.graph, indices=start, return_predecessors=True)[1])

    def between(self, rows: Ints, columns: Ints) -> Floats:
        """The distance from each junction in `rows` to each in `columns`."""
        starts, copies = np.unique(rows, return_inverse=True)
        if len(starts) > len(np.unique(columns)):
            return np.ascontiguousarray(self.between(columns, rows).T)
        found = np.empty((len(starts), len(columns)))
        batch = max(1, _CELLS_A_BATCH // max(1, len(self.ids)))
        for at in range(0, len(starts), batch):
            found[at : at + batch] = self.reach(starts[at : at + batch])[:, columns]
        return found[copies]

    def _check_junctions(self) -> None:
        if len(self.index) < len(self.ids):
            twice = next(name for at, name in enumerate(self.ids) if self.index[name] != at)
            raise InputError(f"Junction {twice} appears twice. Give each its own id.")
        x, y = np.abs(self.points).T
        faults = [
            (np.isnan(x) != np.isnan(y), "has only one of x and y. Give both, or neither"),
            (np.maximum(x, y) > MAX_NUMBER, f"is too far out. The limit is {MAX_NUMBER:g}"),
        ]
        if self.geographic:
            faults.append((y > 90, "has a latitude outside −90 to 90. Check the order of x and y"))
            faults.append((x > 360, "has a longitude outside −360 to 360"))
        for bad, fault in faults:
            if bad.any():
                raise InputError(f"Junction {self.ids[int(bad.argmax())]} {fault}.")

    def _check_lengths(self) -> None:
        bad = ~((self.measured >= 0) & (self.measured <= MAX_NUMBER))
        if not bad.any():
            return
        road = int(bad.argmax())
        (start, stop), length = self.ends[road], self.measured[road]
        where = f"The road from {self.ids[start]} to {self.ids[stop]}"
        if np.isnan(length):
            raise InputError(f"{where} has no length. Give it one, or give both ends coordinates.")
        raise InputError(f"{where} has length {length:g}. It must be from 0 to {MAX_NUMBER:g}.")


@dataclass(frozen=True, eq=False)
class Stops:
    """Some junctions of a network, such as those at which the clients stand."""

    network: Network
    junctions: Ints

    def distances_from(self, stop: int, limit: float = np.inf) -> Floats:
        return self.network.reach(int(self.junctions[stop]), limit)[self.junctions]
