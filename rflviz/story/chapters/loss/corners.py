"""Five corners: one day served both ways, and why every fixed choice of shares gets caught."""

from dataclasses import replace
from functools import cache

import numpy as np

from rflviz.analysis.loss import free_on_corners, static_on_corners
from rflviz.core.arrays import Floats, top_sum
from rflviz.core.problem import Problem, pose
from rflviz.core.wording import count, number
from rflviz.formats.examples.corners import corners
from rflviz.story.board import (
    Detail,
    Figure,
    Grab,
    Layers,
    Mark,
    OtherMap,
    Series,
    Step,
    Stop,
    Tick,
)
from rflviz.story.geography.layout import lay_out
from rflviz.story.layers import links, links_of, marked, stock
from rflviz.story.roads.following import along_roads
from rflviz.story.scene import scene_of

N = 5
_TENTHS = range(11)


@cache
def corners_map(n: int) -> OtherMap:
    instance = corners(n)
    return OtherMap(scene_of(instance, lay_out(instance)))


@cache
def steps() -> tuple[Step, ...]:
    """They are the same whatever the viewer's map, so they are made once."""
    instance = corners(N)
    problem = pose(instance)
    told = along_roads([_the_map(problem), _both_ways(problem), _caught(problem)], instance)
    return tuple(replace(s, layers=replace(s.layers, other_map=corners_map(N))) for s in told)


def _the_map(problem: Problem) -> Step:
    trips = problem.distances[:, 0]
    return Step(
        "corners",
        "A map built to beat fixed shares",
        f"A client sits midway between every two corners. It costs {number(trips.min())} to serve "
        f"from either, and {number(trips.max())} from any other. Any {problem.k} clients may call.",
        Layers(
            clients=marked(Mark.PLAIN * problem.m, [0], Mark.CALLS),
            links=links(np.where(trips == trips.min(), 1.0, 0.0)[:, None], [0]),
            facility_tags={i: f"trip: {number(trip)}" for i, trip in enumerate(trips)},
        ),
        aside=f"A unit of supply costs {number(problem.costs[0])}.",
    )


def _both_ways(problem: Problem) -> Step:
    callers = _neighbours(problem)
    marks = marked(Mark.FADED * problem.m, callers, Mark.CALLS)
    few = np.full(N, free_on_corners(N)[1])
    halves = _shares(problem, 1.0)
    supply, _, trips = _costs(problem, halves)
    # Each caller goes to the other end of its road.
    flow = halves[:, callers] * 2 * (np.arange(N) > 0)[:, None]
    fixed = Layers(
        stock(supply),
        stock(halves[:, callers].sum(axis=1)),
        marks,
        links=links_of(halves, callers),
        title="Fixed halves",
    )
    return Step(
        "both-ways",
        "One day, served both ways",
        f"The {len(callers)} clients beside A call. The free planner sends each to an end with "
        f"supply left, so {count(few[0], 'unit')} per corner suffices. Fixed halves draw "
        f"{number(supply[0])} from A.",
        Layers(
            stock(few),
            stock(flow.sum(axis=1)),
            marks,
            links=links(flow, callers),
            title="Free planner",
            beside=fixed,
        ),
        figures=[
            _sum(
                "Free planner",
                problem,
                few,
                float((flow * problem.distances[:, callers]).sum()),
            ),
            _sum("Fixed halves", problem, supply, trips),
        ],
        aside="Halves take half from each end, whoever calls. Any corner may be hit, so each "
        f"needs {number(supply[0])}.",
    )


def _caught(problem: Problem) -> Step:
    policies = [_shares(problem, tenths / 10) for tenths in _TENTHS]
    _, bought, trips = zip(*(_costs(problem, shares) for shares in policies), strict=True)
    top, least = float(np.add(bought, trips).max()), number(static_on_corners(N))
    free = free_on_corners(N)[0]
    grab = Grab(
        "Served from next door",
        [_at_share(problem, shares, t / 10) for t, shares in zip(_TENTHS, policies, strict=True)],
        start=len(policies) - 1,
        series=[
            Series("supply", "ink", [cost / top for cost in bought]),
            Series("worst day", "attack", [cost / top for cost in trips]),
        ],
        stacked=True,
        ticks=[Tick(0, "none"), Tick(1, "all")],
        levels=[
            Tick(static_on_corners(N) / top, f"best static: {least}"),
            Tick(free / top, f"free planner: {number(free)}"),
        ],
    )
    return Step(
        "caught",
        "Every choice of shares gets caught",
        "Shares from next door need more supply. Shares from afar cost more travel. Slide: the "
        f"total never falls below {least}. The free planner pays {number(free)}.",
        grab.stops[-1].layers,
        figures=grab.stops[-1].figures,
        aside=f"A corner stocks the shares of all {problem.k} neighbours, who may call at once.",
        grab=grab,
        detail=Detail("Why uneven shares fail too", _proof(problem)),
    )


def _at_share(problem: Problem, shares: Floats, near: float) -> Stop:
    """The day that drains A: its heaviest shares, which are far ones when few are near."""
    supply, _, trips = _costs(problem, shares)
    callers = np.argsort(-shares[0], kind="stable")[: problem.k].tolist()
    from_a = shares * (np.arange(N) == 0)[:, None]
    layers = Layers(
        stock(supply),
        clients=marked(Mark.FADED * problem.m, callers, Mark.CALLS),
        links=links_of(from_a, callers),
        title=f"A stocks {count(problem.k, 'share')} of {number(shares[0].max())}",
    )
    return Stop(
        near, f"{near:.0%}", layers, figures=[_sum("Static policy", problem, supply, trips)]
    )


def _proof(problem: Problem) -> list[str]:
    price, k, m = float(problem.costs[0]), problem.k, problem.m
    return [
        "Say that clients take a share q from their own two ends, on average.",
        f"A corner's {k} neighbours may call together, so it stocks all their shares: {m}q units "
        f"in all, costing {number(price * m)}q.",
        f"The average client costs 3 − 2q, so the dearest {k} cost {3 * k} − {2 * k}q or more.",
        f"Together that is {number(static_on_corners(N))} or more, whatever q is.",
    ]


def _neighbours(problem: Problem) -> list[int]:
    """The clients on the roads that meet at the first corner."""
    return [int(j) for j in np.flatnonzero(problem.distances[0] == problem.distances.min())]


def _shares(problem: Problem, near: float) -> Floats:
    """Each client takes `near` from its two ends, and the rest from the other corners, evenly."""
    return np.where(problem.distances == problem.distances.min(), near / 2, (1 - near) / (N - 2))


def _costs(problem: Problem, shares: Floats) -> tuple[Floats, float, float]:
    """The supply that these shares need, its cost, and the cost of their worst day."""
    supply = top_sum(shares, problem.k)
    worst = top_sum((shares * problem.distances).sum(axis=0), problem.k)
    return supply, problem.cost_of(supply), float(worst)


def _sum(who: str, problem: Problem, supply: Floats, day: float) -> Figure:
    bought = f"{number(supply.sum())} × {number(problem.costs[0])}"
    total = number(problem.cost_of(supply) + day)
    return Figure(f"{who}: supply + worst day", f"{bought} + {number(day)} = {total}")
