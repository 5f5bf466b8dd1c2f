"""The player's colours, shapes and projection, for the pictures that Python draws."""

import json
from typing import NamedTuple

from rflviz.story.assets import PLAYER


class MarkStyle(NamedTuple):
    colour: str
    shape: str  # by Plotly's name
    corners: str  # as an SVG polygon's points, for a dot of radius 1; empty for a circle


_SOURCE = (PLAYER / "look.js").read_text(encoding="utf-8")
_LOOK = json.loads(_SOURCE.partition("export default")[2].strip().removesuffix(";"))

COLOURS: dict[str, str] = {name: shades["light"] for name, shades in _LOOK["colours"].items()}
LATITUDE_LIMIT: float = _LOOK["latitude_limit"]


def style_of(mark: str) -> MarkStyle:
    colour, shape = _LOOK["marks"][mark]["colour"], _LOOK["marks"][mark]["shape"]
    return MarkStyle(COLOURS[colour], shape, _LOOK["corners"].get(shape, ""))
