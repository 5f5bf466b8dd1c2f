"""The map as it is, with undo and redo."""

from dataclasses import dataclass

from rflviz.core.instance import Instance

_MOST_STEPS = 200
# Each version of a distance matrix or a network is a copy, so large ones get a shorter history.
_MOST_MATRIX_CELLS = 10_000_000
_CELLS_A_ROAD = 10


@dataclass(frozen=True, eq=False)
class Version:
    instance: Instance
    opening: int  # which opened map this descends from; the camera resets when it changes
    example: str | None = None  # the gallery's name for it, until it is edited
    drag: int = 0  # the drag that made it, if one did


class History:
    def __init__(self, instance: Instance, example: str | None) -> None:
        self.current = Version(instance, 0, example)
        self.past: list[Version] = []
        self.future: list[Version] = []
        self._openings = 0

    def edit(self, instance: Instance, drag: int = 0) -> None:
        version = Version(instance, self.current.opening, drag=drag)
        if drag and drag == self.current.drag:
            self.current, self.future = version, []
        else:
            self._push(version)

    def open(self, instance: Instance, example: str | None = None) -> None:
        self._openings += 1
        self._push(Version(instance, self._openings, example))

    def undo(self) -> None:
        if self.past:
            self.future.append(self.current)
            self.current = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.current)
            self.current = self.future.pop()

    def _push(self, version: Version) -> None:
        self.past = [*self.past[1 - _MOST_STEPS :], self.current]
        self.current, self.future = version, []
        while len(self.past) > 1 and sum(map(_cells, self.past)) > _MOST_MATRIX_CELLS:
            del self.past[0]


def _cells(version: Version) -> int:
    distances, network = version.instance.distances, version.instance.network
    if network is not None:
        return _CELLS_A_ROAD * len(network.ends)
    return 0 if distances is None else distances.size
