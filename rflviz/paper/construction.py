"""The proof of Theorem 2: a static policy built from Procedure 1's three classes."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.problem import Problem
from rflviz.core.transport import serve
from rflviz.paper.balls import cheapest
from rflviz.paper.policy import filled_from, policy_of
from rflviz.paper.procedure import Trace, Verdict


@dataclass(frozen=True)
class Depot:
    """The cheapest facility of one C3 ball. It gets 2α times the ball's supply."""

    round: int  # an index into the trace's rounds
    facility: int
    units: float
    clients: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Construction:
    """C1 on one copy of x, C2 on a second copy, and C3 on x̂.

    The second copy serves k clients. Where Lemma 3 has lapsed and C2 holds more, the rest are the
    `overflow`. They share the first copy as C1 does, so the policy stays valid, but no lemma
    limits what they pay. If it sends any clients where there is no route, they are `unrouted`, and
    then it is no policy, and its second stage has no meaning.
    """

    depots: tuple[Depot, ...]
    extra_supply: Floats  # x̂
    supply: Floats  # 2x + x̂
    assignment: Floats
    client_costs: Floats
    first_stage: float  # the cost of 2x + x̂
    second_stage: float
    overflow: tuple[int, ...]
    unrouted: tuple[int, ...] = ()

    @property
    def total(self) -> float:
        return self.first_stage + self.second_stage


def construct(problem: Problem, trace: Trace) -> Construction:
    shares = np.zeros_like(problem.distances)
    starved = trace.clients_in(Verdict.STARVED)
    scenario, overflow = starved[: problem.k], starved[problem.k :]

    sharing = trace.clients_in(Verdict.CROWDED) + overflow
    shares[:, sharing] = filled_from(problem.distances[:, sharing], trace.supply / problem.k)

    service = serve(problem, trace.supply, scenario)
    shares[:, list(service.clients)] = service.flow

    depots, extra = depots_of(problem, trace), np.zeros(problem.n)
    for depot in depots:
        extra[depot.facility] = depot.units
        shares[depot.facility, list(depot.clients)] = 1.0

    policy, supply = policy_of(problem, shares), 2 * trace.supply + extra
    return Construction(
        depots=depots,
        extra_supply=extra,
        supply=supply,
        assignment=policy.assignment,
        client_costs=policy.client_costs,
        first_stage=problem.cost_of(supply),
        second_stage=policy.second_stage,
        overflow=tuple(overflow),
        unrouted=problem.unrouted(policy.assignment),
    )


def depots_of(problem: Problem, trace: Trace) -> tuple[Depot, ...]:
    return tuple(
        Depot(
            round=t,
            facility=cheapest(problem.costs, each.removed),
            units=2 * trace.alpha * each.levels[-1].medium_supply,
            clients=each.clients,
        )
        for t, each in enumerate(trace.rounds)
        if each.verdict is Verdict.SUPPLIED
    )
