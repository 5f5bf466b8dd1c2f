"""The report's map: the plan, and the worst day found against it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.distances import EARTH_RADIUS_KM, Metric
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Plan
from rflviz.core.wording import number, with_unit
from rflviz.story.answer import shorten, stocked
from rflviz.story.layout import LayoutKind
from rflviz.story.svg import label, picture, round_step, shape
from rflviz.story.viewport import Viewport, viewport

_WIDTH, _HEIGHT = 430, 300
_LETTER, _LINE = 6.2, 11  # the room that a name takes
_MOST_NAMED = 20
_TRUE_SCALE_DEGREES = 30  # over more latitude than this, no one scale holds


@dataclass(frozen=True)
class _Box:
    x: float
    y: float
    width: float
    height: float

    def meets(self, other: "_Box") -> bool:
        across = abs(self.x - other.x) < (self.width + other.width) / 2
        return across and abs(self.y - other.y) < (self.height + other.height) / 2

    @property
    def on_the_map(self) -> bool:
        across = self.width / 2 < self.x < _WIDTH - self.width / 2
        return across and self.height / 2 < self.y < _HEIGHT - self.height / 2


def plan_map(instance: Instance, plan: Plan) -> str:
    view = viewport(instance, _WIDTH / _HEIGHT)
    homes, sites = _pixels(view, view.clients), _pixels(view, view.facilities)
    service, dot = plan.attack.service, 2.3 if len(homes) <= 300 else 1.3
    unused = sites[plan.supply == 0]
    parts = [
        shape("rect", "sea" if view.land else "ground", width=_WIDTH, height=_HEIGHT),
        _path(view, view.land, "land"),
        _path(view, view.borders, "border"),
        *(shape("rect", "unused", x=x - 3.5, y=y - 3.5, width=7, height=7) for x, y in unused),
        *(shape("circle", "client", cx=x, cy=y, r=dot) for x, y in homes),
        _path(view, view.routes(service), "route"),
        *(
            shape("circle", "caller", cx=x, cy=y, r=dot + 1)
            for x, y in homes[list(service.clients)]
        ),
        *_stocked_sites(instance, plan, sites, homes),
        *_scale(instance, view),
    ]
    return picture(_WIDTH, _HEIGHT, "A map of the plan and of the worst day found", parts)


def _pixels(view: Viewport, points: Floats) -> Floats:
    scale = (_WIDTH / (view.right - view.left), _HEIGHT / (view.bottom - view.top))
    return np.asarray((points - (view.left, view.top)) * scale)


def _path(view: Viewport, lines: Sequence[Floats], style: str) -> str:
    moves = (" ".join(f"{x:.1f},{y:.1f}" for x, y in _pixels(view, line)) for line in lines)
    return shape("path", style, d="".join(f"M{move}" for move in moves))


def _stocked_sites(instance: Instance, plan: Plan, spots: Floats, homes: Floats) -> Iterator[str]:
    """A square for each, with its units inside and, where there is room, its name beside it."""
    supply, order = plan.supply, stocked(plan.supply)
    units = {i: "" if instance.model is Model.URFL else number(supply[i]) for i in order}
    sides = {i: 11 + 3 * len(units[i]) for i in order}
    squares = {i: _Box(spots[i, 0], spots[i, 1], sides[i], sides[i]) for i in order}
    for square in squares.values():
        yield from _halo(square, homes, plan.attack.service.clients)
    for i in reversed(order):
        (x, y), side = spots[i], sides[i]
        yield shape("rect", "stock", x=x - side / 2, y=y - side / 2, width=side, height=side, rx=2)
        yield label(units[i], "units", x, y + 3.3)
    taken = list(squares.values())
    for i in order[:_MOST_NAMED]:
        name = shorten(instance.facilities[i].id, 20)
        for box in _beside(squares[i], _LETTER * len(name)):
            if box.on_the_map and not any(box.meets(other) for other in taken):
                taken.append(box)
                yield label(name, "name", box.x, box.y + 3.3)
                break


def _halo(square: _Box, homes: Floats, callers: Sequence[int]) -> Iterator[str]:
    """A caller or a crowd that a square would hide shows as one large dot behind it."""
    hidden = np.abs(homes - (square.x, square.y)).max(axis=1) < square.width / 2 - 2
    if (calling := hidden[list(callers)].any()) or hidden.sum() > 2:
        style = "caller" if calling else "client"
        yield shape("circle", f"{style} halo", cx=square.x, cy=square.y, r=0.8 * square.width)


def _beside(square: _Box, width: float) -> Iterator[_Box]:
    across, up = (square.width + width) / 2 + 2, (square.height + _LINE) / 2 + 1
    for dx, dy in ((0, -up), (0, up), (across, 0), (-across, 0)):
        yield _Box(square.x + dx, square.y + dy, width, _LINE)


def _scale(instance: Instance, view: Viewport) -> Iterator[str]:
    tall, unit = view.top - view.bottom, instance.distance_unit or "units of distance"
    if view.kind is LayoutKind.SKETCH:
        yield label("A sketch drawn from the distances, not a map", "note", 8, _HEIGHT - 8, "start")
        return
    if view.kind is LayoutKind.GLOBE:
        if tall > _TRUE_SCALE_DEGREES:
            return
        tall, unit = float(np.radians(tall)) * EARTH_RADIUS_KM, "km"
    elif instance.metric is Metric.MATRIX:
        return
    length = round_step(tall / 3)
    yield shape("path", "scale", d=f"M8,{_HEIGHT - 12}v4h{length / tall * _HEIGHT:.1f}v-4")
    yield label(with_unit(number(length), unit), "note", 11, _HEIGHT - 13, "start")
