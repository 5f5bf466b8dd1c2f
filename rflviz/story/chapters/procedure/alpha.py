"""α as a thing to drag, beside the two costs that it trades."""

import math
from collections.abc import Sequence

import numpy as np

from rflviz.analysis.radius import affordable
from rflviz.core.wording import number
from rflviz.paper.construction import depots_of
from rflviz.paper.procedure import Procedure, Trace
from rflviz.story.board import Figure, Grab, Layers, Links, Series, Step, Stop, Tick
from rflviz.story.chapters.procedure.progress import classes_of
from rflviz.story.edits import Set
from rflviz.story.narrator import Narrator, formulas

_ALPHAS = (1.2, 1.35, 1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8)
_MOST_REDRAWN = 400  # clients


def alpha_step(say: Narrator, procedure: Procedure, trace: Trace) -> Step:
    k, alphas = say.problem.k, sorted({*_ALPHAS, trace.alpha})
    pictures = _pictures(say, procedure, trace, alphas)
    stops = [
        Stop(
            _place(alpha, alphas),
            f"α = {number(alpha)}",
            picture,
            figures=[
                Figure("Supply grows like α", number(alpha)),
                Figure("Distance, like log k / log α", number(math.log(k, alpha))),
            ],
            # A radius that was fitted anew would change the picture as the hand lets go.
            edit=Set(alpha=alpha, radius_factor=trace.radius_factor),
        )
        for alpha, picture in zip(alphas, pictures, strict=True)
    ]
    start = alphas.index(trace.alpha)
    top = 1 + 2 * _balance(k)
    series = [
        Series("supply", "c3", [round(alpha / top, 3) for alpha in alphas]),
        Series("distance", "ball", [round(math.log(k, alpha) / top, 3) for alpha in alphas]),
    ]
    meeting = _place(_balance(k), alphas)
    ticks = [Tick(meeting, "they meet")] if 0 <= meeting <= 1 else []
    return Step(
        "alpha",
        "Where the bound comes from",
        "Depots multiply supply by 2α. A larger α buys more, but stops the balls sooner. "
        "For large k, these costs meet near log k / log log k.",
        _depots(say, trace),
        figures=stops[start].figures,
        grab=Grab("Drag α", stops, start, series, ticks=ticks),
        detail=formulas(
            "Each growth multiplies a ball's clients by more than α, and k of them end it.",
            "The costs meet where α log α = log k.",
            "By default α is log k / log log k, and e below k = 16.",
        ),
    )


def _pictures(
    say: Narrator, procedure: Procedure, trace: Trace, alphas: Sequence[float]
) -> list[Layers]:
    """The map at each α. Where that is too much work, it changes only as the hand lets go."""
    if say.problem.m <= _MOST_REDRAWN:
        constants = [(trace.radius_factor, alpha) for alpha in alphas]
        runs = list(affordable(procedure, constants, say.clients_named(say.choices.picks)))
        if len(runs) == len(alphas):
            return [_depots(say, run) for run in runs]
    return [Layers()] * len(alphas)


def _depots(say: Narrator, run: Trace) -> Layers:
    depots = depots_of(say.problem, run)
    lines = [end for depot in depots for j in depot.clients for end in (depot.facility, j, 1)]
    supply = {depot.facility: round(depot.units, 4) for depot in depots}
    return Layers(supply, clients=classes_of(say, run), links=Links(lines))


def _place(alpha: float, alphas: Sequence[float]) -> float:
    return round(math.log(alpha / alphas[0]) / math.log(alphas[-1] / alphas[0]), 6)


def _balance(k: int) -> float:
    """The α at which α = log k / log α."""
    alphas = np.linspace(1, 10, 901)
    return float(np.interp(math.log(k), alphas * np.log(alphas), alphas))
