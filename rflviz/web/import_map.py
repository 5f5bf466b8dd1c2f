"""A small map of what is about to be opened, on which a wrong sign or system shows at once."""

from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance, coordinates
from rflviz.story.geography.basemap import outlines
from rflviz.story.geography.layout import Layout, LayoutKind
from rflviz.story.geography.viewport import viewport
from rflviz.story.look import COLOURS

_WIDTH, _HEIGHT = 400, 160
_WORLD_WIDTH, _WORLD_HEIGHT = 140, 70
_MOST_ROADS = 2_000
_EDGE = "#9aa7b5"


@lru_cache(maxsize=4)
def preview_map(instance: Instance) -> str | None:
    """An SVG picture, which holds none of the user's text. None unless all places have a spot."""
    points = coordinates([*instance.facilities, *instance.clients])
    if not len(points) or np.isnan(points).any():
        return None
    on_globe = viewport(instance, 1).kind is LayoutKind.GLOBE
    width = _WIDTH - on_globe * (_WORLD_WIDTH + 8)
    view = viewport(instance, width / _HEIGHT)
    scale = width / (view.right - view.left)

    def pixels(spots: Floats) -> Floats:
        return np.asarray((spots - (view.left, view.top)) * (scale, -scale))

    dot = 5 if len(points) < 500 else 3
    parts = [
        f'<svg width="{width}" height="{_HEIGHT}">',
        _box(width, _HEIGHT, COLOURS["sea" if view.land else "land"]),
        _lines(map(pixels, view.land), COLOURS["land"]),
        _lines(map(pixels, [*view.borders, *view.roads[:_MOST_ROADS]]), "none"),
        _marks(pixels(view.facilities), dot + 4, "square", COLOURS["accent"]),
        _marks(pixels(view.clients), dot, "round", COLOURS["client"]),
        _box(width, _HEIGHT, "none"),
        "</svg>",
        _world(points, len(instance.facilities)) if on_globe else "",
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        f'width="{_WIDTH}" height="{_HEIGHT}">{"".join(parts)}</svg>'
    )


def _world(points: Floats, sites: int) -> str:
    """The same places on the whole Earth, since a stretch of land seldom says where it is."""
    spots = _on_world(np.column_stack([(points[:, 0] + 180) % 360 - 180, points[:, 1]]))
    words = [
        f'<text x="14" y="{_WORLD_HEIGHT + 26 + 22 * row}">{name}</text>'
        + _marks(np.array([[5, _WORLD_HEIGHT + 21 + 22 * row]]), size, cap, COLOURS[colour])
        for row, (name, size, cap, colour) in enumerate(
            [("facility", 9, "square", "accent"), ("client", 6, "round", "client")]
        )
    ]
    return (
        f'<g transform="translate({_WIDTH - _WORLD_WIDTH})" font-family="sans-serif" '
        f'font-size="14" fill="#7a8696">{_box(_WORLD_WIDTH, _WORLD_HEIGHT, COLOURS["sea"])}'
        f"{_continents()}{_marks(spots[:sites], 6, 'square', COLOURS['accent'])}"
        f"{_marks(spots[sites:], 4, 'round', COLOURS['client'])}{''.join(words)}</g>"
    )


def _on_world(degrees: Floats) -> Floats:
    return np.asarray((degrees * (1, -1) + (180, 90)) * _WORLD_WIDTH / 360)


@cache
def _continents() -> str:
    nowhere = np.empty((0, 2))
    land = outlines(Layout(LayoutKind.GLOBE, nowhere, nowhere)).land
    rings = (np.reshape(ring, (-1, 2)) for ring in land)
    large = (_on_world(ring) for ring in rings if np.ptp(ring, axis=0).max() > 4)
    size = f'width="{_WORLD_WIDTH}" height="{_WORLD_HEIGHT}"'
    return f"<svg {size}>{_lines(large, COLOURS['land'])}</svg>"


def _box(width: int, height: int, fill: str) -> str:
    return f'<rect width="{width}" height="{height}" fill="{fill}" stroke="{_EDGE}"/>'


def _lines(lines: Iterable[Floats], fill: str) -> str:
    moves = []
    for line in lines:
        spots = (2 * line).round() / 2
        moved = np.r_[True, np.diff(spots, axis=0).any(axis=1)]
        moves.append("M" + " ".join(f"{x:g},{y:g}" for x, y in spots[moved].tolist()))
    style = f'fill="{fill}" fill-rule="evenodd" stroke="{_EDGE}" stroke-width="0.5"'
    return f'<path d="{"".join(moves)}" {style}/>'


def _marks(spots: Floats, size: int, cap: str, colour: str) -> str:
    dots = "".join(f"M{x:g},{y:g}h0" for x, y in np.unique(spots.round(), axis=0).tolist())
    return f'<path d="{dots}" stroke="{colour}" stroke-width="{size}" stroke-linecap="{cap}"/>'
