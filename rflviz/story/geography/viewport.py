"""The part of a layout that a still picture shows, with the land that lies in it."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance
from rflviz.core.network import Network
from rflviz.core.plan import Service
from rflviz.story.geography.basemap import Lines, outlines
from rflviz.story.geography.layout import Layout, LayoutKind, lay_out
from rflviz.story.geography.ways import branches
from rflviz.story.look import LATITUDE_LIMIT

_MARGIN = 1.18


@dataclass(frozen=True, eq=False)
class Viewport:
    """Places and limits on the flat plane that the player draws too."""

    kind: LayoutKind
    facilities: Floats
    clients: Floats
    left: float
    right: float
    bottom: float
    top: float
    land: tuple[Floats, ...]  # coasts and lake shores, to be filled by the even-odd rule
    borders: tuple[Floats, ...]
    instance: Instance
    junctions: Floats | None
    river: Floats

    def routes(self, service: Service) -> list[Floats]:
        """A line from each facility to each client that it serves."""
        pairs = np.argwhere(service.flow > 1e-9)
        network, callers = self.instance.network, service.clients
        if network is None or self.junctions is None:
            return [np.array([self.facilities[i], self.clients[callers[t]]]) for i, t in pairs]
        sites, homes = self.instance.junctions(network)
        paths = (branches(network, int(sites[i]), [int(homes[callers[t]])]) for i, t in pairs)
        return [self.junctions[path] for found in paths for path in found]

    @property
    def roads(self) -> list[Floats]:
        if self.instance.network is None or self.junctions is None:
            return []
        return list(self.junctions[self.instance.network.ends])


def viewport(instance: Instance, aspect: float) -> Viewport:
    """Frame every place and road, in a picture `aspect` times as wide as it is high."""
    layout = lay_out(instance)
    facilities, clients = (project(layout.kind, at) for at in (layout.facilities, layout.clients))
    junctions = None if layout.junctions is None else project(layout.kind, layout.junctions)
    points = np.vstack([facilities, clients]) if junctions is None else junctions
    low, high = points.min(axis=0), points.max(axis=0)
    (x, y), (width, height) = (low + high) / 2, high - low
    tall = _MARGIN * max(height, width / aspect, 1e-9 * max(abs(x), abs(y))) or 1.0
    wide = tall * aspect
    limits = (x - wide / 2, x + wide / 2, y - tall / 2, y + tall / 2)
    drawn = outlines(layout)
    river = river_on(layout, instance.network)
    land, borders = _projected(drawn.land + drawn.lakes), _projected(drawn.borders)
    return Viewport(
        layout.kind, facilities, clients, *limits, land, borders, instance, junctions, river
    )


def project(kind: LayoutKind, points: Floats) -> Floats:
    """A globe in Mercator, in degrees at the equator. player/map/projection.js does the same."""
    if kind is not LayoutKind.GLOBE:
        return points
    latitudes = np.radians(points[:, 1].clip(-LATITUDE_LIMIT, LATITUDE_LIMIT))
    return np.column_stack([points[:, 0], np.degrees(np.arcsinh(np.tan(latitudes)))])


def river_on(layout: Layout, network: Network | None) -> Floats:
    """A river's bends on the flat plane. It has no place on a sketch."""
    drawn = network.river if network and layout.kind is not LayoutKind.SKETCH else ()
    return project(layout.kind, np.reshape(drawn, (-1, 2)))


def _projected(lines: Lines) -> tuple[Floats, ...]:
    return tuple(project(LayoutKind.GLOBE, np.reshape(line, (-1, 2))) for line in lines)
