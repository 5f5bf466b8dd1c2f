"""The story's charts, as Plotly's plain JSON. Its Python classes are too slow for every click."""

import html
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rflviz.analysis.curve import CurvePoint
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds
from rflviz.core.wording import count, number, span, with_unit
from rflviz.story.board import Chart, Json

_MOST_BARS = 150
_TALLEST_SHOWN = 5  # times the k-th bar; a taller one would flatten all the others


@dataclass(frozen=True)
class Rung:
    """One cost on the common axis."""

    label: str
    bounds: Bounds
    colour: str = "@client"


def water_line_chart(
    values: Floats, k: int, what: str, level: float | None = None, letters: str = "μω"
) -> Chart:
    """One bar a client, tallest first. Without a `level`, the k tallest are picked out."""
    ranks = np.unique(np.linspace(0, len(values) - 1, _MOST_BARS).round().astype(int))
    heights = np.sort(values)[::-1][ranks]
    if level is None:
        below, names = np.where(ranks < k, 0.0, heights), ("the others", f"the {k:,} tallest")
    else:
        below, names = np.minimum(heights, level), ("below the line", f"{letters[1]}, above it")
    bar = {"type": "bar", "x": (ranks + 1).tolist(), "hoverinfo": "skip"}
    data: list[Json] = [
        bar | {"y": _brief(part), "name": name, "marker": {"color": colour}}
        for part, name, colour in zip(
            (below, heights - below), names, ("@client", "@attack"), strict=True
        )
    ]
    if level is not None:
        data.append(
            {
                "x": [0.5, len(values) + 0.5],
                "y": [level, level],
                "mode": "lines",
                "line": {"color": "@accent", "width": 3},
                "name": f"the line, {letters[0]} = {number(level)}",
                "hoverinfo": "skip",
            }
        )
    sampled = "" if len(ranks) == len(values) else f" ({len(ranks)} of them, evenly spaced)"
    layout: dict[str, object] = {
        "barmode": "stack",
        "showlegend": True,
        "xaxis": _axis(f"clients, tallest bar first{sampled}") | {"showgrid": False},
        "yaxis": _axis(what),
    }
    kth = float(heights[ranks < k][-1])
    if heights[0] > _TALLEST_SHOWN * kth > 0:
        top = max(2.5 * kth, 1.2 * (level or 0))
        layout["yaxis"] = _axis(what) | {"range": [0, top]}
        layout["annotations"] = [_cut_off(heights[heights > top], top)]
    return Chart(f"Bars of each client's {what}", data, layout)


def _cut_off(heights: Floats, top: float) -> Json:
    note = f"↑ {count(len(heights), 'bar goes', 'bars go')} on, up to {number(heights[0])}"
    place = {"xref": "paper", "x": 1, "y": top, "xanchor": "right", "yanchor": "top"}
    return {"text": note, "showarrow": False, "bgcolor": "@paper", **place}


def ladder_chart(rungs: Sequence[Rung], currency: str) -> Chart:
    """Costs on one axis. A bar is solid up to its lower bound, and pale up to its upper."""
    bar = {"type": "bar", "orientation": "h", "y": [r.label for r in rungs], "hoverinfo": "skip"}
    colours = [rung.colour for rung in rungs]
    solid = {"x": [rung.bounds.lower for rung in rungs], "marker": {"color": colours}}
    pale = {
        "x": [rung.bounds.upper - rung.bounds.lower for rung in rungs],
        "marker": {"color": colours, "opacity": 0.35},
    }
    # The values are a second axis's ticks, for which Plotly makes room. It draws no unused axis.
    values = {"x": [0], "y": bar["y"][:1], "yaxis": "y2", "opacity": 0, "hoverinfo": "skip"}
    widest = max(rung.bounds.upper for rung in rungs) or 1.0
    layout = {
        "barmode": "stack",
        "showlegend": False,
        "xaxis": _axis("total cost", currency) | {"range": [0, 1.05 * widest], "tickvals": []},
        "minreducedwidth": 30,
        "yaxis": {"autorange": "reversed", "ticksuffix": " ", "showgrid": False, "dtick": 1},
        "yaxis2": {
            "overlaying": "y",
            "matches": "y",
            "side": "right",
            "automargin": True,
            "fixedrange": True,
            "showgrid": False,
            "tickvals": bar["y"],
            "ticktext": [span(rung.bounds) for rung in rungs],
        },
    }
    label = "; ".join(f"{rung.label}: {span(rung.bounds)}" for rung in rungs)
    return Chart(label, [{**bar, **solid}, {**bar, **pale}, values], layout)


def curve_chart(curve: Sequence[CurvePoint], k: int, currency: str) -> Chart:
    """The best possible cost against k, as a band between its bounds."""
    ks = [point.k for point in curve]
    lower = {
        "x": ks,
        "y": [point.bounds.lower for point in curve],
        "mode": "lines",
        "line": {"color": "@accent", "width": 1},
        "hoverinfo": "skip",
    }
    upper = {
        "x": ks,
        "y": [point.bounds.upper for point in curve],
        "mode": "lines+markers",
        "cliponaxis": False,
        "fill": "tonexty",
        "fillcolor": "rgba(86,180,233,0.3)",
        "line": {"color": "@accent", "width": 2},
        "marker": {
            "size": [17 if each == k else 9 for each in ks],
            "color": ["@attack" if each == k else "@accent" for each in ks],
            "opacity": 1,
        },
        "hovertext": [html.escape(with_unit(span(point.bounds), currency)) for point in curve],
        "hoverinfo": "text",
    }
    layout = {
        "showlegend": False,
        "hovermode": "x",
        "hoverdistance": -1,
        "xaxis": _axis("k, the clients that can call at once")
        | {"tickvals": ks, "range": [0, ks[-1] + 1]},
        "yaxis": _axis("total cost", currency) | {"rangemode": "tozero"},
    }
    return Chart("The best possible cost against k", [lower, upper], layout, picks_k=True)


def _axis(title: str, unit: str = "") -> dict[str, object]:
    # Plotly reads a little HTML in every label.
    return {"title": {"text": html.escape(f"{title} ({unit})" if unit else title, quote=False)}}


def _brief(values: Floats) -> list[float]:
    return [float(f"{value:.5g}") for value in values]
