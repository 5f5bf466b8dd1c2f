"""The points of a map, as the player needs them."""

from collections.abc import Sequence
from dataclasses import dataclass

from rflviz.core.distances import Metric
from rflviz.core.instance import Instance, Model
from rflviz.story.geography.layout import Layout, LayoutKind
from rflviz.story.outputs.assumptions import distance_unit


@dataclass(frozen=True)
class Place:
    id: str
    x: float
    y: float
    cost: float | None = None
    limit: int | None = None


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


def scene_of(instance: Instance, layout: Layout, revision: int = 0) -> Scene:
    sites = zip(instance.facilities, layout.facilities.tolist(), strict=True)
    homes = zip(instance.clients, layout.clients.tolist(), strict=True)
    return Scene(
        layout.kind,
        instance.metric,
        instance.model,
        [Place(site.id, x, y, site.cost, site.max_supply) for site, (x, y) in sites],
        [Place(home.id, x, y) for home, (x, y) in homes],
        distance_unit(instance),
        instance.currency,
        revision,
    )
