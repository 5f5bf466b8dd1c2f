"""Appendix A: round Static-URFL by opening one facility in each of some disjoint balls."""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.problem import Problem
from rflviz.paper.balls import cheapest, members, rising, within
from rflviz.paper.policy import StaticPolicy, filled_from

STRETCH = 4 / 3  # this appendix's α


@dataclass(frozen=True)
class Ball:
    """One client's ball: either kept, with `opened`, or dropped, with `blocker` and `shared`."""

    client: int
    radius: float
    members: tuple[int, ...]  # facilities
    opened: int | None = None
    blocker: int | None = None  # the client whose kept ball this one meets
    shared: int | None = None  # a facility in both

    @property
    def kept(self) -> bool:
        return self.opened is not None


@dataclass(frozen=True, eq=False)
class BallRounding:
    balls: tuple[Ball, ...]  # by rising radius
    supply: Floats  # 1 where open, else 0
    assignment: Floats  # each client at its nearest open facility


def round_by_balls(problem: Problem, policy: StaticPolicy) -> BallRounding:
    """Keep each ball, smallest first, that shares no facility with a ball kept before it.

    A facility that must stay open does. The LP has paid for it in full, so the factor 4 holds.
    """
    radii = STRETCH * policy.client_costs
    owners = np.full(problem.n, -1)
    supply = problem.least.copy()
    balls = []
    for j in rising(radii):
        inside = within(problem.distances[:, j], radii[j])
        ball, taken = members(inside), inside & (owners >= 0)
        if taken.any():
            shared = int(taken.argmax())
            balls.append(Ball(j, float(radii[j]), ball, blocker=int(owners[shared]), shared=shared))
        else:
            opened = cheapest(problem.costs, ball)
            owners[inside], supply[opened] = j, 1.0
            balls.append(Ball(j, float(radii[j]), ball, opened=opened))
    return BallRounding(tuple(balls), supply, filled_from(problem.distances, supply))
