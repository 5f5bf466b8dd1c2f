"""The report's maps: a plan, the worst day found against it, and what it changes."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rflviz.core.arrays import Floats
from rflviz.core.distances import EARTH_RADIUS_KM, Metric
from rflviz.core.instance import Instance, Model
from rflviz.core.wording import number, with_unit
from rflviz.story.answer import shorten, stocked
from rflviz.story.board import Mark
from rflviz.story.decision.comparison import Side
from rflviz.story.geography.layout import LayoutKind
from rflviz.story.geography.viewport import Viewport, viewport
from rflviz.story.look import style_of
from rflviz.story.outputs.svg import label, picture, round_step, shape

_WIDTH, _HEIGHT = 380, 216
_FRAME = shapely.box(0, 0, _WIDTH, _HEIGHT)
_LETTER, _LINE = 6.2, 11  # the room that a name takes
_MOST_NAMED = 20
_MOST_WIDE_ROADS = 2_000
_TRUE_SCALE_DEGREES = 30  # over more latitude than this, no one scale holds


def plan_map(instance: Instance, side: Side, change: Floats) -> str:
    view = viewport(instance, _WIDTH / _HEIGHT)
    homes, sites = _pixels(view, view.clients), _pixels(view, view.facilities)
    service = side.plan.attack.service if side.plan else None
    callers, dot = list(service.clients if service else ()), 2.3 if len(homes) <= 300 else 1.3
    unused = sites[side.supply == 0]
    parts = [
        shape("rect", "sea" if view.land else "ground", width=_WIDTH, height=_HEIGHT),
        _path(view, view.land, "land"),
        _path(view, view.borders, "border"),
        _path(view, [view.river], "river"),
        _path(view, view.roads, "road" if len(view.roads) <= _MOST_WIDE_ROADS else "road fine"),
        *(shape("rect", "unused", x=x - 3.5, y=y - 3.5, width=7, height=7) for x, y in unused),
        *(_client(Mark.PLAIN, "client", home, dot) for home in homes),
        _path(view, view.routes(service) if service else [], "route"),
        *(_client(Mark.CALLS, "caller", home, dot + 1) for home in homes[callers]),
        *_stocked_sites(instance, side.supply, change, sites, homes, callers),
        *_scale(instance, view),
    ]
    return picture(_WIDTH, _HEIGHT, "A map of the plan and of the worst day found", parts)


def legend_key(mark: Mark) -> str:
    return f'<svg class="key" viewBox="-4 -4 8 8">{_client(mark, "", np.zeros(2), 3)}</svg>'


def _client(mark: Mark, style: str, spot: Floats, radius: float) -> str:
    (x, y), (colour, _, corners) = spot, style_of(mark)
    if not corners:
        return shape("circle", style, cx=x, cy=y, r=radius, fill=colour)
    place = f"translate({x:.1f} {y:.1f}) scale({radius:.1f})"
    return shape("polygon", style, points=corners, transform=place, fill=colour)


def _pixels(view: Viewport, points: Floats) -> Floats:
    scale = (_WIDTH / (view.right - view.left), _HEIGHT / (view.bottom - view.top))
    return np.asarray((points - (view.left, view.top)) * scale)


def _path(view: Viewport, lines: Sequence[Floats], style: str) -> str:
    moves = (" ".join(f"{x:.1f},{y:.1f}" for x, y in _pixels(view, line)) for line in lines)
    return shape("path", style, d="".join(f"M{move}" for move in moves if move))


def _stocked_sites(
    instance: Instance,
    supply: Floats,
    change: Floats,
    spots: Floats,
    homes: Floats,
    callers: Sequence[int],
) -> Iterator[str]:
    """A square for each, with its units inside and, where there is room, its name beside it."""
    order = stocked(supply)
    units = {i: "" if instance.model is Model.URFL else number(supply[i]) for i in order}
    sides = {i: 11 + 3 * len(units[i]) for i in order}
    for i in order:
        yield from _halo(spots[i], sides[i], homes, callers)
    for i in reversed(order):
        (x, y), side = spots[i], sides[i]
        yield shape("rect", "stock", x=x - side / 2, y=y - side / 2, width=side, height=side, rx=2)
        yield label(units[i], "units", x, y + 3.3)
    taken = [_box(spots[i], sides[i], sides[i]) for i in order]
    for i in list(dict.fromkeys([*stocked(np.abs(change)), *order]))[:_MOST_NAMED]:
        name, style = shorten(instance.facilities[i].id, 20), "name"
        if change[i]:
            name += f" {'+' if change[i] > 0 else ''}{number(change[i])}"
            style += " more" if change[i] > 0 else " less"
        width = _LETTER * len(name)
        for spot in _beside(spots[i], sides.get(i, 8), width):
            box = _box(spot, width, _LINE)
            if _FRAME.contains(box) and not box.intersects(taken).any():
                taken.append(box)
                yield label(name, style, spot[0], spot[1] + 3.3)
                break


def _halo(spot: Floats, side: float, homes: Floats, callers: Sequence[int]) -> Iterator[str]:
    """A caller or a crowd that a square would hide shows as one large mark behind it."""
    hidden = np.abs(homes - spot).max(axis=1) < side / 2 - 2
    if (calling := hidden[list(callers)].any()) or hidden.sum() > 2:
        yield _client(Mark.CALLS if calling else Mark.PLAIN, "halo", spot, 0.8 * side)


def _beside(spot: Floats, side: float, width: float) -> Floats:
    """Where a name of this width may stand by a square, best first."""
    across, up = (side + width) / 2 + 2, (side + _LINE) / 2 + 1
    return np.add(spot, [(0, -up), (0, up), (across, 0), (-across, 0)])


def _box(centre: Floats, width: float, height: float) -> shapely.Polygon:
    half = np.array([width, height]) / 2
    return shapely.box(*(centre - half), *(centre + half))


def _scale(instance: Instance, view: Viewport) -> Iterator[str]:
    tall, unit = view.top - view.bottom, instance.distance_unit or "units of distance"
    if view.kind is LayoutKind.SKETCH:
        yield label("A sketch drawn from the distances, not a map", "note", 8, _HEIGHT - 8, "start")
        return
    if view.kind is LayoutKind.GLOBE:
        tall /= np.cosh(np.radians(view.top + view.bottom) / 2)  # Mercator's stretch at the middle
        if tall > _TRUE_SCALE_DEGREES:
            return
        tall, unit = float(np.radians(tall)) * EARTH_RADIUS_KM, "km"
    elif instance.metric in (Metric.MATRIX, Metric.ROADS):
        return
    length = round_step(tall / 3)
    yield shape("path", "scale", d=f"M8,{_HEIGHT - 12}v4h{length / tall * _HEIGHT:.1f}v-4")
    yield label(with_unit(number(length), unit), "note", 11, _HEIGHT - 13, "start")
