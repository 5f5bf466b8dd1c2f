"""Results on their map, as Plotly figures for notebooks."""

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Service
from rflviz.core.wording import number
from rflviz.paper.procedure import Trace, Verdict
from rflviz.story.layout import LayoutKind
from rflviz.story.viewport import Viewport, viewport

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_SUPPLY, _PALE, _ADVERSARY, _QUIET = "#0072B2", "#CCE3F0", "#D55E00", "#8A94A0"
_CLASSES = (
    (Verdict.CROWDED, "C1: crowded", "#E69F00", "circle"),
    (Verdict.STARVED, "C2: starved", "#CC79A7", "triangle-up"),
    (Verdict.SUPPLIED, "C3: supplied", "#009E73", "diamond"),
)
_ASPECT = 1.6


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
        _lines(view.routes(worst) if worst else [], _ADVERSARY),
        *_facilities(instance, view, supply),
        _clients(instance, view, others, "Client", color=_QUIET, size=6),
        _clients(instance, view, callers, "Worst clients found", color=_ADVERSARY, size=9),
    ]
    return _figure(instance, view, title, traces)


def split_figure(instance: Instance, trace: Trace) -> "Figure":
    view = viewport(instance, _ASPECT)
    classes = [
        _clients(instance, view, trace.clients_in(kind), name, color=colour, symbol=shape, size=9)
        for kind, name, colour, shape in _CLASSES
    ]
    sites = _facilities(instance, view, trace.supply)
    return _figure(instance, view, "Procedure 1's classes", sites + classes)


def _figure(instance: Instance, view: Viewport, title: str, traces: Sequence[Any]) -> "Figure":
    from plotly.graph_objects import Figure

    figure = Figure([_lines([*view.land, *view.borders], "#C5CCD3"), *traces])
    if view.kind is LayoutKind.SKETCH:
        title += " (a sketch, drawn from the distances)"
    figure.update_layout(
        title=_as_text(f"{instance.name} · {title}" if instance.name else title),
        template="plotly_white",
        margin={"l": 40, "r": 20, "t": 60, "b": 40},
    )
    axes = {"visible": view.kind is LayoutKind.PLANE, "zeroline": False}
    figure.update_xaxes(range=[view.left, view.right], **axes)
    figure.update_yaxes(range=[view.bottom, view.top], scaleanchor="x", **axes)
    figure.update_yaxes(scaleratio=1 / view.squeeze)
    return figure


def _facilities(instance: Instance, view: Viewport, supply: Floats) -> list[Any]:
    names = np.array([facility.id for facility in instance.facilities], dtype=object)
    full = supply > 1e-9
    opened = instance.model is Model.URFL and np.isin(supply, (0, 1)).all()
    sizes = 14 + 10 * np.sqrt(supply[full] / supply.max())
    # Pale, and beneath the clients, which often lie on the very same spot.
    edge = {"color": _SUPPLY, "width": 2}
    square = {"symbol": "square", "color": _PALE, "line": edge, "size": sizes, "opacity": 1}
    empty = {"symbol": "square-open", "color": _QUIET, "size": 9}
    stocked = _points(view.facilities[full], names[full].tolist(), "Supply", square)
    if not opened:
        labels = [number(units) for units in supply[full]]
        stocked.update(mode="markers+text", text=labels, textposition="top center")
    return [_points(view.facilities[~full], names[~full].tolist(), "Unused site", empty), stocked]


def _clients(
    instance: Instance, view: Viewport, clients: Sequence[int], name: str, **marker: object
) -> Any:
    names = [instance.clients[j].id for j in clients]
    return _points(view.clients[list(clients)], names, name, marker)


def _points(spots: Floats, names: Sequence[str], legend: str, marker: dict[str, Any]) -> Any:
    from plotly.graph_objects import Scatter

    return Scatter(
        x=spots[:, 0],
        y=spots[:, 1],
        mode="markers",
        name=legend,
        marker=marker,
        hovertext=[_as_text(name) for name in names],
        hoverinfo="text",
    )


def _lines(paths: Sequence[Floats], colour: str) -> Any:
    from plotly.graph_objects import Scatter

    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([gap, *(part for path in paths for part in (path, gap))]).T
    line = {"color": colour, "width": 1}
    return Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)


def _as_text(text: str) -> str:
    """Plotly reads tags in text, and in a notebook reads $…$ as mathematics."""
    return escape(text, quote=False).replace("$", "&#36;")
