"""The radius r as a thing to drag, and the two steps that carry it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rflviz.analysis.radius import starved_too_many
from rflviz.core.wording import at_most, count, number, with_unit
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Trace, Verdict, default_alpha
from rflviz.story.board import Ball, Grab, Layers, Offer, Rim, Series, Step, Stop, Tick, Zone
from rflviz.story.chapters.procedure.progress import MARKS, classes_of, tally
from rflviz.story.edits import Set
from rflviz.story.layers import stock
from rflviz.story.narrator import Narrator, formulas
from rflviz.story.outputs.assumptions import distance_unit

_MARKS_BUDGET = 50_000  # stops × clients; each stop carries a mark for every client


def radius_steps(
    say: Narrator, trace: Trace, swept: Sequence[Trace], fitted: float, unplayed: int
) -> tuple[Step, Step]:
    """The step that says where r comes from, and the one that ends the split."""
    runs = _runs(say, trace, swept)
    grab = _grab(say, runs, runs.index(trace))
    here = grab.stops[grab.start]
    layers = replace(here.layers, supply=stock(trace.supply))
    average = _average_trip(say, trace)
    opening = Step(
        "radius",
        "A yardstick: the radius r",
        "On this supply's worst day, the average caller travels at most "
        f"{with_unit(at_most(average), distance_unit(say.instance))}. The proof measures "
        "“nearby” with r, a multiple of that.",
        layers,
        figures=here.figures,
        aside=_whose_factor(trace.radius_factor, fitted),
        offers=_offers(trace.radius_factor, fitted),
        detail=formulas(
            f"r = {number(trace.radius_factor)} × OPT₂ / k, where OPT₂ = "
            f"{say.money_at_most(trace.second_stage)} bounds this supply's worst day."
        ),
    )
    skipped = f"The last {count(unplayed, 'pick')} went by unplayed." if unplayed > 0 else ""
    ending = Step(
        "done",
        *_outcome(say, trace),
        layers,
        figures=here.figures,
        aside=f"{_moral(say, trace)} {skipped}".strip(),
        offers=opening.offers,
    )
    if len(runs) == 1:
        return opening, ending
    told = []
    for stop, run in zip(grab.stops, runs, strict=True):
        headline, text = _outcome(say, run)
        aside = ending.aside if run is trace else _moral(say, run)
        told.append(replace(stop, headline=headline, text=text, aside=aside))
    return (
        replace(opening, grab=replace(grab, spoils=True)),
        replace(ending, grab=replace(grab, stops=told)),
    )


def _average_trip(say: Narrator, trace: Trace) -> float:
    return say.length(trace.second_stage / say.problem.k)


def _runs(say: Narrator, trace: Trace, swept: Sequence[Trace]) -> list[Trace]:
    stride = math.ceil(len(swept) * say.problem.m / _MARKS_BUDGET)
    by_factor = {
        each.radius_factor: each
        for at, each in enumerate(swept)
        if trace.radius > 0 and (at % stride == 0 or each.radius_factor == PAPER_RADIUS_FACTOR)
    }
    by_factor[trace.radius_factor] = trace
    return [by_factor[factor] for factor in sorted(by_factor)]


def _grab(say: Narrator, runs: Sequence[Trace], start: int) -> Grab:
    low, high = (math.log(each.radius_factor) for each in (runs[0], runs[-1]))
    places = [(math.log(each.radius_factor) - low) / (high - low or 1) for each in runs]
    stops = [_stop(say, each, round(at, 6)) for each, at in zip(runs, places, strict=True)]
    series = [
        Series(
            "",
            verdict.lower(),
            [round(stop.layers.clients.count(mark) / say.problem.m, 3) for stop in stops],
        )
        for verdict, mark in MARKS.items()
    ]
    ticks = [
        Tick(stop.at, f"the proof's 5 × {at_most(_average_trip(say, each))}")
        for stop, each in zip(stops, runs, strict=True)
        if each.radius_factor == PAPER_RADIUS_FACTOR
    ]
    zones = _zones(places, [starved_too_many(say.problem, each) for each in runs])
    return Grab("Drag r", stops, start, series, stacked=True, ticks=ticks, zones=zones, rims=True)


def _stop(say: Narrator, run: Trace, at: float) -> Stop:
    marks = classes_of(say, run)
    ball = Ball(run.rounds[0].centre, say.length(run.radius), Rim.INTERNAL, "r")
    trip = at_most(_average_trip(say, run))
    return Stop(
        at,
        f"{number(run.radius_factor)} × {trip} = {say.distance(run.radius)}",
        Layers(clients=marks, balls=[ball]),
        figures=tally(marks),
        edit=Set(radius_factor=run.radius_factor),
    )


def _zones(places: Sequence[float], too_many: Sequence[bool]) -> list[Zone]:
    """Each reaches halfway to the stops on either side, as the plot's columns do."""
    padded = [places[0], *places, places[-1]]
    zones: list[Zone] = []
    for broken, alike in groupby(range(len(places)), lambda at: too_many[at]):
        if broken:
            stretch = list(alike)
            start, end = (sum(padded[at : at + 2]) / 2 for at in (stretch[0], stretch[-1] + 1))
            zones.append(Zone(round(start, 4), round(end, 4), "" if zones else "over k starved"))
    return zones


def _outcome(say: Narrator, run: Trace) -> tuple[str, str]:
    if starved_too_many(say.problem, run):
        return (
            "Too many are starved",
            "C2 is too large to be served as one day, so the proof fails at this radius.",
        )
    if len(run.rounds) > 1:
        return (
            "Every client has a class",
            "Each class can be served by fixed shares: C1 from the supply, C2 from a second copy "
            "of it, and C3 from extra units nearby.",
        )
    (only,) = run.rounds
    farthest = float(say.problem.from_client(only.centre).max())
    rim, steps = ("external", 1) if only.verdict is Verdict.SUPPLIED else ("internal", -1)
    radius = say.distance((2 * only.level + steps) * run.radius)
    grown = " after growing" if only.level > 1 else ""
    return (
        "One ball took everyone",
        f"The farthest client is {say.distance(farthest)} from the first pick. The {rim} ball "
        f"has a radius of {radius}{grown}, so it holds them all.",
    )


def _moral(say: Narrator, run: Trace) -> str:
    problem = say.problem
    if breaks_metric(problem) or problem.routes is not None or problem.limits is not None:
        return "Theorem 2 assumes a metric, every route and no hard limits, so it is silent here."
    if starved_too_many(problem, run):
        return "With a multiple above 4, that cannot happen."
    if run.alpha != default_alpha(problem.k):
        return "With the default α, that is Theorem 2's bound. The static LP can only do better."
    return (
        "Supply and trips grow at most like log k / log log k, so it keeps within Theorem 2's "
        "bound. The static LP can only do better."
    )


def _whose_factor(factor: float, fitted: float) -> str:
    if factor == PAPER_RADIUS_FACTOR:
        return "The next steps use the proof's own multiple, 5."
    how = ", fitted to this map" if factor == fitted else ""
    return f"The next steps use {number(factor)}{how}. The proof takes 5, to suit every map."


def _offers(factor: float, fitted: float) -> list[Offer]:
    paper = Offer("Use the proof's 5", Set(radius_factor=PAPER_RADIUS_FACTOR))
    fit = Offer("Fit r to this map", Set(radius_factor=None))
    return [
        *([paper] if factor != PAPER_RADIUS_FACTOR else []),
        *([fit] if factor != fitted else []),
    ]
