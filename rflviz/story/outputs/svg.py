"""Static SVG, written so that any text in it stays text."""

import math
from collections.abc import Iterable
from html import escape


def shape(tag: str, style: str, **place: float | str) -> str:
    """An element with no content. `style` is its CSS class."""
    return f"<{tag}{_attributes(style, place)}/>"


def label(text: str, style: str, x: float, y: float, anchor: str = "middle") -> str:
    place: dict[str, float | str] = {"x": x, "y": y, "text-anchor": anchor}
    return f"<text{_attributes(style, place)}>{escape(text)}</text>"


def picture(width: float, height: float, description: str, parts: Iterable[str]) -> str:
    box = f'viewBox="0 0 {width:g} {height:g}" role="img" aria-label="{escape(description)}"'
    return f"<svg {box}>{''.join(parts)}</svg>"


def round_step(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return next((times * power for times in (5, 2) if times * power <= most), power)


def _attributes(style: str, place: dict[str, float | str]) -> str:
    values = {name: v if isinstance(v, str) else f"{v:.1f}" for name, v in place.items()}
    return "".join(f' {name}="{v}"' for name, v in {"class": style, **values}.items())
