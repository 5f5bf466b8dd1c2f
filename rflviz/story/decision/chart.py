"""Both plans' totals on sampled days, each with its worst day marked."""

import html

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.wording import count
from rflviz.story.board import Chart, Json
from rflviz.story.decision.comparison import OURS, Comparison

_BINS = 48
_TALLEST = 0.56  # of a row; its words stand above that


def sampled(compared: Comparison) -> list[tuple[str, Floats, Bounds]]:
    """The name, the sampled totals and the worst-day total of each plan that has them."""
    return [
        (side.name, side.days, side.plan.total)
        for side in compared.sides
        if side.plan is not None and side.days is not None
    ]


def days_chart(compared: Comparison) -> Chart | None:
    if not (rows := sampled(compared)):
        return None
    low = min(float(days.min()) for _, days, _ in rows)
    high = max(worst.upper for *_, worst in rows)
    room = 0.04 * max(high - low, 0.1 * high) or 1.0
    left, width = low - room, high - low + 2 * room
    data: list[Json] = []
    notes: list[Json] = []
    for row, (name, days, worst) in enumerate(rows):
        colour = "@accent" if name == OURS else "@client"
        # The last bar ends at the worst day, so that none reaches past its mark.
        edges = worst.upper + np.linspace(-width, 0, _BINS + 1)
        heights = np.histogram(np.minimum(days, worst.upper), edges)[0]
        middles = ((edges[1:] + edges[:-1]) / 2).tolist()
        bars = {"x": middles, "y": (_TALLEST * heights / heights.max()).round(3).tolist()}
        data.append({"type": "bar", **bars, "base": -row, "marker": {"color": colour}})
        data.append(_worst_mark(worst, -row))
        notes.append(_note(f"<b>{name}</b>", left, _TALLEST - row, "left", colour))
        notes.append(_worst_label(worst, (worst.upper - left) / width, -row))
    axis = f"{compared.instance.currency or 'total'}, on {count(len(rows[0][1]), 'sampled day')}"
    layout = {
        "barmode": "overlay",
        "bargap": 0.1,
        "showlegend": False,
        "hovermode": False,
        "annotations": notes,
        "xaxis": {
            "title": {"text": html.escape(axis, quote=False)},
            "range": [left, left + width],
            "showgrid": False,
            "nticks": 6,
        },
        "yaxis": {
            "range": [0.97 - len(rows), 0.75 + 0.1 * len(rows)],
            "tickvals": [-row for row in range(len(rows))],
            "showticklabels": False,
        },
    }
    return Chart("Each plan's total on sampled days, and on its worst day", data, layout)


def _worst_mark(worst: Bounds, base: float) -> Json:
    """A line, or where the worst day is known only between bounds, a box."""
    low, high, top = worst.lower, worst.upper, base + _TALLEST
    return {
        "x": [low, low, high, high],
        "y": [base, top, top, base],
        "mode": "lines",
        "line": {"color": "@attack", "width": 4 if worst.exact else 2},
    }


def _worst_label(worst: Bounds, across: float, base: float) -> Json:
    """Above its mark, and clear of both the plan's name and the chart's edge."""
    anchor = "right" if across > 0.85 else "center" if across > 0.55 else "left"
    height = base + (_TALLEST if across > 0.4 else 0.0)
    return _note("<b>worst day</b>", worst.upper, height, anchor, "@bad")


def _note(text: str, x: float, y: float, anchor: str, colour: str) -> Json:
    place = {"x": x, "y": y, "xanchor": anchor, "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "font": {"color": colour}, **place}
