"""Makes the lines and the balls of finished steps follow the roads.

A chapter says which pairs are joined and how large a ball is, as on any other map.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from rflviz.core.instance import Instance
from rflviz.core.network import Network
from rflviz.story.board import Layers, Links, Step
from rflviz.story.geography.junctions import junction_points
from rflviz.story.geography.ways import branches, stretches

_Told = TypeVar("_Told")
# Budgets for one call. Past the first, a ball shows only as its ringed points.
_ROADS_SEARCHED = 3_000_000
_STRETCHES = 30_000
_MOST_STRETCHES_A_BALL = 2_500


def along_roads(told: _Told, instance: Instance) -> _Told:
    """The same tracks, steps or layers, with their ways. Steps on another map are left alone."""
    network = instance.network
    if network is None:
        return told
    sites, homes = (each.tolist() for each in instance.junctions(network))
    radii: dict[int, set[float]] = defaultdict(set)

    def note_balls(layers: Layers) -> Layers:
        for ball in layers.balls:
            radii[homes[ball.centre]].add(ball.radius)
        return layers

    _with_layers(told, note_balls)
    reach = _reaches(network, radii)

    @cache
    def trips(links: Links) -> Links:
        stops: dict[int, list[int]] = defaultdict(list)
        for i, j in zip(links.flat[::3], links.flat[1::3], strict=True):
            stops[sites[int(i)]].append(homes[int(j)])
        paths = (
            (start, path) for start in stops for path in branches(network, start, stops[start])
        )
        return Links([number for start, path in paths for number in (start, len(path), *path)])

    def follow(layers: Layers) -> Layers:
        balls = [replace(ball, reach=reach.get(homes[ball.centre])) for ball in layers.balls]
        return replace(layers, balls=balls, trips=layers.links and trips(layers.links))

    result: _Told = _with_layers(told, follow)
    return result


def _reaches(network: Network, radii: dict[int, set[float]]) -> dict[int, Links]:
    centres = list(radii)[: max(1, _ROADS_SEARCHED // max(1, len(network.ends)))]
    most = min(_MOST_STRETCHES_A_BALL, _STRETCHES // max(1, len(centres)))
    found = {}
    for centre in centres:
        rows = stretches(network, junction_points(network), centre, radii[centre], most)
        ends = rows[:, :2].astype(np.intp).tolist()
        found[centre] = Links(
            [
                number
                for pair, (near, far) in zip(ends, rows[:, 2:].tolist(), strict=True)
                for number in (*pair, float(f"{near:.7g}"), float(f"{far:.7g}"))
            ]
        )
    return found


def _with_layers(value: Any, change: Callable[[Layers], Layers]) -> Any:
    """`value`, with `change` made to each Layers inside it."""
    if isinstance(value, Layers):
        if value.beside:
            value = replace(value, beside=_with_layers(value.beside, change))
        return change(value) if value.links or value.balls else value
    if isinstance(value, list | tuple) and value and is_dataclass(value[0]):
        items = [_with_layers(item, change) for item in value]
        return value if all(a is b for a, b in zip(items, value, strict=True)) else items
    if not is_dataclass(value) or isinstance(value, type):
        return value
    if isinstance(value, Step) and value.layers.other_map:
        return value
    parts = {field.name: getattr(value, field.name) for field in fields(value)}
    changed = {
        name: new for name, old in parts.items() if (new := _with_layers(old, change)) is not old
    }
    return replace(value, **changed) if changed else value
