"""The points of a map, as the player needs them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.distances import Metric
from rflviz.core.instance import Instance, Model
from rflviz.story.geography.layout import Layout, LayoutKind
from rflviz.story.geography.viewport import project, river_on
from rflviz.story.outputs.assumptions import distance_unit

_DIGITS = 6  # of the width of a network, to which its junctions are sent


@dataclass(frozen=True)
class Place:
    id: str
    x: float
    y: float
    cost: float | None = None
    limit: int | None = None
    at: int | None = None  # its junction, on roads


@dataclass(frozen=True, eq=False)
class Roads:
    junctions: Sequence[float]  # each one's x and y, on the flat plane that is drawn
    ends: Sequence[int]  # two junctions a road
    river: Sequence[float]


@dataclass(frozen=True)
class Scene:
    kind: LayoutKind
    metric: Metric
    model: Model
    facilities: Sequence[Place]
    clients: Sequence[Place]
    unit: str
    currency: str
    revision: int  # a story is stale once the map's revision has moved past its scene's
    roads: Roads | None = None


def scene_of(instance: Instance, layout: Layout, revision: int = 0) -> Scene:
    sites = zip(instance.facilities, layout.facilities.tolist(), strict=True)
    homes = zip(instance.clients, layout.clients.tolist(), strict=True)
    scene = Scene(
        layout.kind,
        instance.metric,
        instance.model,
        [Place(site.id, x, y, site.cost, site.max_supply) for site, (x, y) in sites],
        [Place(home.id, x, y) for home, (x, y) in homes],
        distance_unit(instance),
        instance.currency,
        revision,
    )
    if instance.network is None or layout.junctions is None:
        return scene
    points = project(layout.kind, layout.junctions)
    span = np.ptp(points, axis=0).max() if len(points) else 0
    points = points.round(_DIGITS - int(np.log10(span or 1)))
    river = river_on(layout, instance.network)
    sites_at, homes_at = (each.tolist() for each in instance.junctions(instance.network))
    return replace(
        scene,
        facilities=[replace(p, at=at) for p, at in zip(scene.facilities, sites_at, strict=True)],
        clients=[replace(p, at=at) for p, at in zip(scene.clients, homes_at, strict=True)],
        roads=Roads(
            points.ravel().tolist(), instance.network.ends.ravel().tolist(), river.ravel().tolist()
        ),
    )
