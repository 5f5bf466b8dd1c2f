"""α as a thing to drag, beside the two costs that it trades."""

import math
from collections.abc import Sequence
from dataclasses import replace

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
_MOST_LINKED = 400  # clients


def alpha_step(say: Narrator, procedure: Procedure, trace: Trace) -> Step:
    k, picks = say.problem.k, say.clients_named(say.choices.picks)
    others = [(trace.radius_factor, alpha) for alpha in _ALPHAS if alpha != trace.alpha]
    runs = sorted([trace, *affordable(procedure, others, picks)], key=lambda run: run.alpha)
    stops = [_stop(say, run, runs) for run in runs]
    start = runs.index(trace)
    top = 1 + 2 * _balance(k)
    series = [
        Series("supply", "c3", [round(run.alpha / top, 3) for run in runs]),
        Series("distance", "ball", [round(math.log(k, run.alpha) / top, 3) for run in runs]),
    ]
    meeting = _place(_balance(k), runs)
    ticks = [Tick(meeting, "they meet")] if 0 <= meeting <= 1 else []
    return Step(
        "alpha",
        "Where the bound comes from",
        "Depots multiply supply by 2α. A larger α buys more, but stops the balls sooner. "
        "For large k, these costs meet near log k / log log k.",
        stops[start].layers,
        figures=stops[start].figures,
        grab=Grab("Drag α", stops, start, series, ticks=ticks) if len(runs) > 1 else None,
        detail=formulas(
            "Each growth multiplies a ball's clients by more than α, and k of them end it.",
            "The costs meet where α log α = log k.",
            "By default α is log k / log log k, and e below k = 16.",
        ),
    )


def _stop(say: Narrator, run: Trace, runs: Sequence[Trace]) -> Stop:
    depots = depots_of(say.problem, run)
    lines = [end for depot in depots for j in depot.clients for end in (depot.facility, j, 1)]
    layers = Layers(
        {depot.facility: round(depot.units, 4) for depot in depots}, clients=classes_of(say, run)
    )
    return Stop(
        _place(run.alpha, runs),
        f"α = {number(run.alpha)}",
        replace(layers, links=Links(lines)) if say.problem.m <= _MOST_LINKED else layers,
        figures=[
            Figure("Supply grows like α", number(run.alpha)),
            Figure("Distance, like log k / log α", number(math.log(say.problem.k, run.alpha))),
        ],
        # A radius that was fitted anew would change the picture as the hand lets go.
        edit=Set(alpha=run.alpha, radius_factor=run.radius_factor),
    )


def _place(alpha: float, runs: Sequence[Trace]) -> float:
    low, high = runs[0].alpha, runs[-1].alpha
    return round(math.log(alpha / low) / (math.log(high / low) or 1), 6)


def _balance(k: int) -> float:
    """The α at which α = log k / log α."""
    alphas = np.linspace(1, 10, 901)
    return float(np.interp(math.log(k), alphas * np.log(alphas), alphas))
