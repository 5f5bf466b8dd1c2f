"""Theorem 1: without capacities, a static policy loses nothing."""

from dataclasses import replace

import numpy as np

from rflviz.core.instance import Model
from rflviz.core.wording import number
from rflviz.paper.checks import policy_checks
from rflviz.paper.policy import filled_from
from rflviz.story.board import Ball, Figure, Rim, Step
from rflviz.story.layers import links
from rflviz.story.narrator import Narrator, cards, open_example, sentence, switch_to

_MOST_SIPS = 5


def steps(say: Narrator) -> list[Step]:
    filled = filled_from(say.problem.distances, say.static.supply)
    j = int(np.lexsort((say.static.client_costs, (filled > 0).sum(axis=0)))[-1])
    nearest = [int(i) for i in np.argsort(say.problem.distances[:, j], kind="stable")]
    sources = [i for i in nearest if filled[i, j] > 0]
    shown = [*range(1, min(len(sources), _MOST_SIPS)), len(sources)]
    shares = [float(filled[i, j]) for i in sources]
    checks = [c for c in policy_checks(say.problem, say.static) if c.name == "Theorem 1"]
    everyone = Step(
        "everyone",
        "Theorem 1: fixed shares lose nothing",
        "Each client fills up from its nearest open facilities, and competes with nobody. Its "
        "shares never change, so the static LP equals the free planner.",
        replace(say.policy_layers, links=links(filled)),
        checks=cards(checks),
        formerly=["static/remarks/other-model"],  # so that a switch of model lands here
        offers=[
            open_example("See partly open facilities", "fractional-urfl", "static/theorem-1/fill-1")
        ]
        if len(sources) == 1
        else [],
    )
    return [*(_sip(say, j, sources[:taken], shares, len(sources)) for taken in shown), everyone]


def _sip(say: Narrator, j: int, sources: list[int], shares: list[float], needed: int) -> Step:
    i, column = sources[-1], np.zeros((say.problem.n, 1))
    column[sources, 0] = shares[: len(sources)]
    which = "its nearest open facility" if len(sources) == 1 else "the next nearest"
    rest = "That completes its unit." if len(sources) == needed else "It still needs more."
    layers = replace(
        say.policy_layers,
        clients=say.only([j]),
        links=links(column, [j]),
        balls=[Ball(j, say.length(say.problem.distances[i, j]), Rim.INTERNAL)],
        ringed_facilities=[i],
        client_tags={j: say.client(j)},
    )
    return Step(
        f"fill-{len(sources)}",
        "Fill up from the nearest",
        sentence(
            f"{say.client(j)} goes to {which}, {say.facility(i)}, which is open by "
            f"{number(say.static.supply[i])}. It takes {number(column[i, 0])}. {rest}"
        ),
        layers,
        figures=[Figure("Filled so far", f"{number(column.sum())} of 1")],
    )


def other_model(say: Narrator) -> Step:
    return Step(
        "other-model",
        "Theorem 1 is about the other model",
        "If a facility is paid for once and never runs out, fixed shares lose nothing. On this "
        "map each unit is paid for, so clients compete.",
        say.policy_layers,
        offers=[switch_to(Model.URFL)] if say.problem.limits is None else [],
        formerly=["static/theorem-1/other-model"],
    )
