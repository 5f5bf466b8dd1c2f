"""Results on their map, as Plotly figures for notebooks."""

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Service
from rflviz.core.wording import number
from rflviz.paper.procedure import Trace, Verdict
from rflviz.story.board import Json, Mark
from rflviz.story.geography.layout import LayoutKind
from rflviz.story.geography.viewport import Viewport, viewport
from rflviz.story.look import COLOURS, style_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_CLASSES = (
    (Verdict.CROWDED, Mark.C1, "C1: crowded"),
    (Verdict.STARVED, Mark.C2, "C2: starved"),
    (Verdict.SUPPLIED, Mark.C3, "C3: supplied"),
)
_ASPECT = 1.6
_RIVER_WIDTH = 36


def solution_figure(analysis: Analysis) -> "Figure":
    """The best plan that the analysis holds, with its worst clients."""
    if analysis.optimum is not None or not analysis.has_static:
        plan, title = optimum_of(analysis).recommended, "The recommended plan"
    elif analysis.paper is not None:
        plan, title = analysis.paper, "The paper's plan"
    else:
        return plan_figure(
            analysis.instance, analysis.static.supply, None, "The static LP's supply"
        )
    return plan_figure(analysis.instance, plan.supply, plan.attack.service, title)


def plan_figure(instance: Instance, supply: Floats, worst: Service | None, title: str) -> "Figure":
    view = viewport(instance, _ASPECT)
    callers = worst.clients if worst else ()
    others = sorted(set(range(len(instance.clients))).difference(callers))
    traces = [
        _lines(view.routes(worst) if worst else [], style_of(Mark.CALLS).colour, 2),
        *_facilities(instance, view, supply),
        _clients(instance, view, others, "Client", Mark.PLAIN),
        _clients(instance, view, callers, "Worst clients found", Mark.CALLS),
    ]
    return _figure(instance, view, title, traces)


def split_figure(instance: Instance, trace: Trace) -> "Figure":
    view = viewport(instance, _ASPECT)
    classes = [
        _clients(instance, view, trace.clients_in(kind), name, mark)
        for kind, mark, name in _CLASSES
    ]
    sites = _facilities(instance, view, trace.supply)
    return _figure(instance, view, "Procedure 1's classes", sites + classes)


def _figure(instance: Instance, view: Viewport, title: str, traces: Sequence[Json]) -> "Figure":
    from plotly.graph_objects import Figure

    ground = [_lines([*view.land, *view.borders, *view.roads], COLOURS["border"])]
    if len(view.river):
        ground.insert(0, _lines([view.river], COLOURS["sea"], _RIVER_WIDTH))
    figure = Figure([*ground, *traces])
    if view.kind is LayoutKind.SKETCH:
        title += " (a sketch, drawn from the distances)"
    figure.update_layout(
        title=_as_text(f"{instance.name} · {title}" if instance.name else title),
        template="plotly_white",
        margin={"l": 40, "r": 20, "t": 60, "b": 40},
    )
    axes = {"visible": view.kind is LayoutKind.PLANE, "zeroline": False}
    figure.update_xaxes(range=[view.left, view.right], **axes)
    figure.update_yaxes(range=[view.bottom, view.top], scaleanchor="x", scaleratio=1, **axes)
    return figure


def _facilities(instance: Instance, view: Viewport, supply: Floats) -> list[Json]:
    names = np.array([facility.id for facility in instance.facilities], dtype=object)
    full = supply > 1e-9
    opened = instance.model is Model.URFL and np.isin(supply, (0, 1)).all()
    sizes = 14 + 10 * np.sqrt(supply[full] / supply.max())
    square = {"symbol": "square", "color": COLOURS["ink"], "size": sizes, "opacity": 1}
    empty = {"symbol": "square-open", "color": COLOURS["ink"], "size": 9}
    stocked = _points(view.facilities[full], names[full].tolist(), "Supply", square)
    if not opened:
        labels = [number(units) for units in supply[full]]
        stocked = {**stocked, "mode": "markers+text", "text": labels, "textposition": "top center"}
    return [_points(view.facilities[~full], names[~full].tolist(), "Unused site", empty), stocked]


def _clients(
    instance: Instance, view: Viewport, clients: Sequence[int], name: str, mark: Mark
) -> Json:
    style, size = style_of(mark), 7 if mark is Mark.PLAIN else 9
    # The edge shows a client that lies on a facility.
    edge = {"color": COLOURS["paper"], "width": 1}
    marker = {"color": style.colour, "symbol": style.shape, "size": size, "line": edge}
    names = [instance.clients[j].id for j in clients]
    return _points(view.clients[list(clients)], names, name, marker)


def _points(spots: Floats, names: Sequence[str], legend: str, marker: Json) -> Json:
    x, y = spots.T
    hover = {"hovertext": [_as_text(name) for name in names], "hoverinfo": "text"}
    return {"x": x, "y": y, "mode": "markers", "name": legend, "marker": marker, **hover}


def _lines(paths: Sequence[Floats], colour: str, width: float = 1) -> Json:
    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([gap, *(part for path in paths for part in (path, gap))]).T
    line = {"color": colour, "width": width}
    return {"x": x, "y": y, "mode": "lines", "line": line, "hoverinfo": "skip", "showlegend": False}


def _as_text(text: str) -> str:
    """Plotly reads tags in text, and in a notebook reads $…$ as mathematics."""
    return escape(text, quote=False).replace("$", "&#36;")
