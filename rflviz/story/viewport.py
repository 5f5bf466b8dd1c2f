"""The part of a layout that a still picture shows, with the land that lies in it."""

import math
from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance
from rflviz.core.plan import Service
from rflviz.story.basemap import Lines, outlines
from rflviz.story.layout import LayoutKind, lay_out

_MARGIN = 1.18


@dataclass(frozen=True, eq=False)
class Viewport:
    """Places and limits in the layout's coordinates.

    On a globe, a unit of x is only `squeeze` times as long as a unit of y.
    """

    kind: LayoutKind
    facilities: Floats
    clients: Floats
    left: float
    right: float
    bottom: float
    top: float
    squeeze: float
    land: tuple[Floats, ...]  # coasts and lake shores, to be filled by the even-odd rule
    borders: tuple[Floats, ...]

    def routes(self, service: Service) -> list[Floats]:
        """A line from each facility to each client that it serves."""
        pairs = np.argwhere(service.flow > 1e-9)
        return [np.array([self.facilities[i], self.clients[service.clients[t]]]) for i, t in pairs]


def viewport(instance: Instance, aspect: float) -> Viewport:
    """Frame every place, in a picture `aspect` times as wide as it is high."""
    layout = lay_out(instance)
    points = np.vstack([layout.facilities, layout.clients])
    low, high = points.min(axis=0), points.max(axis=0)
    (x, y), (width, height) = (low + high) / 2, high - low
    globe = layout.kind is LayoutKind.GLOBE
    squeeze = max(0.2, math.cos(math.radians(y))) if globe else 1.0
    tall = _MARGIN * max(height, width * squeeze / aspect, 1e-9 * max(abs(x), abs(y))) or 1.0
    wide = tall * aspect / squeeze
    limits = (x - wide / 2, x + wide / 2, y - tall / 2, y + tall / 2)
    drawn = outlines(layout)
    land, borders = _arrays(drawn.land + drawn.lakes), _arrays(drawn.borders)
    return Viewport(layout.kind, layout.facilities, layout.clients, *limits, squeeze, land, borders)


def _arrays(lines: Lines) -> tuple[Floats, ...]:
    return tuple(np.reshape(line, (-1, 2)) for line in lines)
