"""The report's chart: two plans' costs on sampled days, each with its worst case."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.wording import number, span
from rflviz.story.decision.comparison import OURS
from rflviz.story.outputs.svg import label, picture, round_step, shape

_WIDTH, _LEFT, _RIGHT = 700, 124, 690
_ROW, _BARS, _TALLEST = 44, 90, 22
_LETTER = 6.2  # the width of a bold digit in a wide font


def days_chart(rows: Sequence[tuple[str, Floats, Bounds]], unit: str) -> str:
    low = min(float(days.min()) for _, days, _ in rows)
    high = max(total.upper for *_, total in rows)
    room = 0.07 * max(high - low, 0.1 * high) or 1.0
    low, high = max(0.0, low - room), high + room

    def across(cost: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (cost - low) / (high - low)

    floor = _ROW * len(rows)
    parts = [*_axis(low, high, across, floor), label(unit, "note", 0, floor + 13, "start")]
    for place, (name, days, total) in enumerate(rows, 1):
        style = "ours" if name == OURS else "theirs"
        parts.append(label(name, "row", 0, _ROW * place - 14, "start"))
        parts += _samples(days, (low, high), across, _ROW * place, style)
        parts += _marks(total, days, across, _ROW * place)
    return picture(_WIDTH, floor + 18, "Each plan's total cost on sampled days", parts)


def _axis(low: float, high: float, across: Callable[[float], float], floor: float) -> Iterator[str]:
    step = round_step((high - low) / 4)
    for tick in range(math.ceil(low / step), math.floor(high / step) + 1):
        x = across(tick * step)
        yield shape("path", "axis", d=f"M{x:.1f},{floor}v3")
        yield label(
            number(tick * step), "note", x, floor + 13, "end" if x > _RIGHT - 20 else "middle"
        )


def _samples(
    days: Floats,
    limits: tuple[float, float],
    across: Callable[[float], float],
    floor: float,
    style: str,
) -> Iterator[str]:
    counts, edges = np.histogram(days, _BARS, limits)
    width = (_RIGHT - _LEFT) / _BARS - 0.8
    for times, edge in zip(counts, edges, strict=False):
        if times:
            tall = max(1.0, _TALLEST * times / counts.max())
            yield shape("rect", style, x=across(edge), y=floor - tall, width=width, height=tall)
    yield shape("path", "axis", d=f"M{_LEFT},{floor}H{_RIGHT}")


def _marks(
    total: Bounds, days: Floats, across: Callable[[float], float], floor: float
) -> Iterator[str]:
    mean, worst, top = across(days.mean()), across(total.upper), floor - _TALLEST - 4
    start = across(total.lower)
    yield shape("path", "mean", d=f"M{mean:.1f},{floor}V{top}")
    yield shape("rect", "worst-range", x=start, y=top, width=worst - start, height=floor - top)
    yield shape("path", "worst", d=f"M{worst:.1f},{floor}V{top}")
    texts = f"average {number(days.mean())}", f"worst day {span(total)}"
    # Each label is centred on its mark, then pushed left as far as it must be to stand clear.
    right = float(_WIDTH)
    for text, style, x in ((texts[1], "worst-label", worst), (texts[0], "note", mean)):
        half = _LETTER * len(text) / 2
        x = min(x, right - half)
        yield label(text, style, x, top - 3)
        right = x - half
