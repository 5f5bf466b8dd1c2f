"""Why the problem is hard, and the idea that makes it easy: one day, served in two ways."""

import math

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats
from rflviz.core.transport import serve
from rflviz.core.wording import count
from rflviz.story.board import Gloss, Layers, Mark, Step
from rflviz.story.chapters.served import MOST_CALLERS, beside
from rflviz.story.layers import largest, links, marked, stock
from rflviz.story.narrator import Narrator, sentence

_MANY_DIGITS = 3
_MOST_DIGITS = 15
_MOST_DRAWN = 3  # callers; with more, only one caller's lines can be followed
_LEAST_TAGGED = 0.005


def _digits(m: int, k: int) -> float:
    """The decimal logarithm of the number of days."""
    return (math.lgamma(m + 1) - math.lgamma(k + 1) - math.lgamma(m - k + 1)) / math.log(10)


def _ways(m: int, k: int) -> str:
    if _digits(m, k) < _MOST_DIGITS:
        return count(math.comb(m, k), "way")
    return f"about 10^{round(_digits(m, k))} ways"


def days(say: Narrator) -> Step:
    m, k = say.problem.m, say.problem.k
    one_day = np.linspace(0, m, k, endpoint=False).astype(int).tolist()
    return Step(
        "days",
        "Too many days to list" if _digits(m, k) > _MANY_DIGITS else "Count the days",
        f"The adversary can pick {count(k, 'caller')} from {count(m, 'client')} in {_ways(m, k)}. "
        "Each day needs its own answer to who is served from where.",
        Layers(clients=marked(Mark.PLAIN * m, one_day, Mark.CALLS)),
        aside="The map shows one of those days. With twice the clients and twice the callers, "
        f"there are {_ways(2 * m, 2 * k)}.",
        glosses=[Gloss(_ways(m, k), "Each set of k clients is one day.", clients=one_day)],
    )


def both_ways(say: Narrator) -> list[Step]:
    """Two days with one caller in common, chosen so that a free planner would treat it apart."""
    problem, supply, k = say.problem, say.static.supply, say.problem.k
    if k > MOST_CALLERS:
        return []
    reach = np.where(supply[:, None] > UNIT_TOLERANCE, problem.distances, np.inf)
    home = reach.argmin(axis=0)
    wanted = np.minimum(np.bincount(home, minlength=problem.n), k)
    busiest = int(np.where(wanted > 0, wanted - supply, -np.inf).argmax())
    crowd = sorted(largest(-problem.distances[busiest] + np.where(home == busiest, 1e12, 0), k))
    flow = serve(problem, supply, crowd).flow
    j = crowd[int(np.where(home[crowd] == busiest, flow[busiest], np.inf).argmin())]
    others = [each for each in largest(problem.distances[busiest], k + 1) if each != j]
    quiet = sorted([j, *others[: k - 1]])
    first = Step(
        "idea",
        "The idea: decide in advance",
        "A free planner assigns callers once it sees the day. A static policy fixes each client's "
        "shares beforehand: what part of its unit comes from each facility.",
        aside="Both may use fractions of a unit, for now.",
    )
    if quiet == crowd:
        return [_day(say, first, crowd, flow, j)]
    quiet_flow = serve(problem, supply, quiet).flow
    moved = _parts(flow[:, crowd.index(j)]) != _parts(quiet_flow[:, quiet.index(j)])
    drained = flow[busiest].sum() >= supply[busiest] - UNIT_TOLERANCE
    regained = quiet_flow[busiest, quiet.index(j)] > flow[busiest, crowd.index(j)]
    why = f"The day before, other callers needed the stock at {say.facility(busiest)}."
    second = Step(
        "another-day",
        "Only one side rearranges" if moved else "Another day",
        sentence(
            f"{say.client(j)} calls again, in other company. The free planner serves it "
            f"{'differently' if moved else 'as before'}. The static policy always gives it the "
            "same shares, whoever else calls."
        ),
        aside=why if moved and drained and regained else "",
    )
    return [_day(say, first, crowd, flow, j), _day(say, second, quiet, quiet_flow, j)]


def _parts(shares: Floats) -> dict[int, str]:
    return {int(i): f"{shares[i]:.0%}" for i in np.flatnonzero(shares >= _LEAST_TAGGED)}


def _day(say: Narrator, step: Step, callers: list[int], free: Floats, j: int) -> Step:
    name = say.client(j)

    def side(flow: Floats) -> Layers:
        own = flow[:, [callers.index(j)]]
        return Layers(
            stock(say.static.supply),
            clients=say.only(callers, Mark.CALLS),
            links=links(flow, callers) if len(callers) <= _MOST_DRAWN else links(own, [j]),
            ringed_clients=[j],
            facility_tags={i: f"{part} of {name}" for i, part in _parts(own[:, 0]).items()},
            client_tags={j: name},
        )

    fixed = say.static.assignment[:, callers]
    return beside(step, ("Free planner", side(free)), ("Static policy", side(fixed)))
