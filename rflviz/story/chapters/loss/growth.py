"""The loss against k: on more and more corners, with the viewer's own map beside them."""

from html import escape

import numpy as np

from rflviz.analysis.loss import free_on_corners, loss, static_on_corners
from rflviz.core.wording import number, span
from rflviz.story.answer import shorten
from rflviz.story.board import Chart, Figure, Grab, Json, Layers, Step, Stop, Tick
from rflviz.story.chapters.loss.corners import N, corners_map
from rflviz.story.narrator import Narrator

_SIZES = range(3, 13)
_POINTS_BEYOND = 12


def step(say: Narrator) -> Step:
    stops = [_stop(say, n) for n in _SIZES]
    first = stops[_SIZES.index(N)]
    ticks = [Tick(stop.at, str(n)) for n, stop in zip(_SIZES, stops, strict=True)]
    return Step(
        "grows",
        "The loss grows with k",
        first.text,
        first.layers,
        figures=first.figures,
        chart=first.chart,
        grab=Grab("Corners", stops, _SIZES.index(N), ticks=ticks),
    )


def ratio_chart(say: Narrator, n: int | None = None) -> Chart:
    """`n` picks out one size. A ratio that is not exact is drawn as its two bounds."""
    own, k = loss(say.analysis), say.problem.k
    beyond = np.linspace(_SIZES[-1], max(_SIZES[-1], k + 1 if own else 0), _POINTS_BEYOND)
    sizes = sorted({*_SIZES, *beyond.round().astype(int).tolist()})
    ratios = [_ratio(size) for size in sizes]
    data: list[Json] = [
        {
            "x": [size - 1 for size in sizes],
            "y": [round(ratio, 4) for ratio in ratios],
            "name": "corners",
            "mode": "lines+markers",
            "line": {"color": "@accent", "width": 2},
            "marker": {"size": [16 if size == n else 6 for size in sizes], "opacity": 1},
            "cliponaxis": False,
            "hoverinfo": "y",
        }
    ]
    if own:
        ends = [own.upper] if own.exact else [own.lower, own.upper]
        name = shorten(say.instance.name, 18) if not say.live and say.instance.name else "your map"
        data.append(
            {
                "x": [k] * len(ends),
                "y": ends,
                "name": escape(name),
                "mode": "markers" if own.exact else "lines+markers",
                "line": {"color": "@attack", "width": 3},
                "marker": {"color": "@attack", "size": 10, "symbol": "diamond"},
                "cliponaxis": False,
                "hovertext": f"{span(own)}×",
                "hoverinfo": "text",
            }
        )
    layout = {
        "showlegend": True,
        "xaxis": {"title": {"text": "k, the callers a day"}, "range": [0, 1.04 * sizes[-1]]},
        "yaxis": {
            "title": {"text": "static ÷ free"},
            "ticksuffix": "×",
            "range": [0.95, 1.06 * max(*ratios, own.upper if own else 1)],
        },
    }
    return Chart("How many times dearer a static policy is, against k", data, layout)


def _ratio(n: int) -> float:
    return static_on_corners(n) / free_on_corners(n)[0]


def _stop(say: Narrator, n: int) -> Stop:
    free, units = free_on_corners(n)
    return Stop(
        _SIZES.index(n) / (len(_SIZES) - 1),
        str(n),
        Layers(
            dict.fromkeys(range(n), round(units, 4)),
            title="The free planner's supply",
            other_map=corners_map(n),
        ),
        text=f"Add corners, and callers with them. With {n} corners and k = {n - 1}, the best "
        f"static policy costs {number(_ratio(n))} times what the free planner pays.",
        figures=[
            Figure("Static policy", number(static_on_corners(n))),
            Figure("Free planner", number(free)),
        ],
        chart=ratio_chart(say, n),
    )
