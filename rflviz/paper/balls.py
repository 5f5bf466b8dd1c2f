"""Closed balls, which Procedure 1 and both roundings draw."""

from bisect import bisect_right
from dataclasses import replace

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.problem import Problem

_RIM = 1 + 1e-9


def within(distances: Floats, radius: float | Floats) -> Mask:
    """Which distances lie in the ball. A point on the rim does, despite rounding errors."""
    return distances <= radius * _RIM


class Nearest:
    """The places within `reach` of one centre, sorted once to serve many balls."""

    def __init__(self, distances: Floats, reach: float) -> None:
        near = np.flatnonzero(within(distances, reach))
        order = near[np.argsort(distances[near])]
        self._places: list[int] = order.tolist()
        self._distances: list[float] = distances[order].tolist()

    def within(self, radius: float, among: set[int]) -> tuple[int, ...]:
        inside = self._places[: bisect_right(self._distances, radius * _RIM)]
        return tuple(sorted(among.intersection(inside)))


def distances_from(problem: Problem, centre: int, reach: float) -> Floats:
    """`problem.from_client(centre)`, but quicker: what lies past `reach` may be overstated."""
    if problem.client_stops is not None:
        price = problem.distance_cost
        return price * problem.client_stops.distances_from(centre, reach / price * (1 + 1e-6))
    own = problem.distances_to(centre)
    if problem.client_points is None:
        near = within(own, max(reach, own.min()))
        routes = None if problem.routes is None else problem.routes[near]
        nearby = replace(problem, distances=problem.distances[near], routes=routes)
        return nearby.from_client(centre)
    # By the triangle inequality, near clients are about equally far from any one facility.
    near = np.abs(problem.distances[0] - own[0]) <= reach + 1e-6 * (reach + own[0])
    nearby = replace(problem, client_points=problem.client_points[near])
    found = np.full(problem.m, np.inf)
    found[near] = nearby.from_client(int(near[:centre].sum()))
    return found


def members(inside: Mask) -> tuple[int, ...]:
    return tuple(inside.nonzero()[0].tolist())


def cheapest(costs: Floats, facilities: tuple[int, ...]) -> int:
    """The cheapest of these facilities, and the first of them in a tie."""
    return facilities[int(costs[list(facilities)].argmin())]


def rising(radii: Floats) -> list[int]:
    """The clients by rising radius. Radii that differ only by noise go by file order."""
    order = np.argsort(radii, kind="stable")
    steps = ~within(radii[order][1:], radii[order][:-1])
    ranks = np.concatenate(([0], steps.cumsum()))
    return [int(j) for j in order[np.lexsort((order, ranks))]]
