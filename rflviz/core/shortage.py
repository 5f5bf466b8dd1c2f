"""Clients who can call on one day, and reach too few units between them (Hall's condition)."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Mask
from rflviz.core.budget import Budget
from rflviz.core.solver import PRECISION, Entries, Program, Status

# A shortage or a flow this small is a solver's noise.
SLIVER = 1e-8
_MOST_ENUMERATED = 4_000_000
_MAGNIFIED = 1e3


class Undecided(Exception):
    """Time ran out before a shortage was found or ruled out. The question is NP-hard."""


@dataclass(frozen=True, eq=False)
class Shortage:
    clients: tuple[int, ...]  # just enough of them to run short
    facilities: Mask  # all that they can reach
    units: float  # the supply there


def find_shortage(routes: Mask, supply: Floats, callers: int, budget: Budget) -> Shortage | None:
    """A shortage among at most so many clients, or None if every such day can be served."""
    reached = supply @ routes
    if reached.min() < 1 - SLIVER:
        return _among(routes, supply, np.arange(len(reached)) == reached.argmin())
    at_risk = reached < callers - SLIVER
    demand = routes[:, at_risk].sum(axis=1)
    # A facility with a unit for each client at risk that it reaches takes them all out of risk.
    while (ample := (demand > 0) & (supply >= demand)).any():
        at_risk &= ~routes[ample].any(axis=0)
        demand = routes[:, at_risk].sum(axis=1)
    if not at_risk.any():
        return None
    sites = (demand > 0) & (supply > 0)
    kinds, sizes = np.unique(routes[sites][:, at_risk], axis=1, return_counts=True)
    if (1 << len(kinds)) * sum(kinds.shape) <= _MOST_ENUMERATED:
        drained = _enumerated(kinds, sizes.astype(float), supply[sites], callers)
    else:
        drained = _programmed(kinds, sizes.astype(float), supply[sites], callers, budget)
    if drained is None:
        return None
    return _among(routes, supply, at_risk & ~routes[sites][~drained].any(axis=0))


def least_supply(routes: Mask, facilities: Mask, callers: int) -> int:
    """What these facilities must hold between them, for the clients who can reach no other."""
    return min(callers, int((~routes[~facilities].any(axis=0)).sum()))


def _among(routes: Mask, supply: Floats, confined: Mask) -> Shortage:
    clients = np.flatnonzero(confined)
    reach = np.logical_or.accumulate(routes[:, clients], axis=1)
    units = supply @ reach
    last = int((units < np.arange(1, len(clients) + 1) - SLIVER).argmax())
    return Shortage(tuple(clients[: last + 1].tolist()), reach[:, last], float(units[last]))


def _enumerated(kinds: Mask, sizes: Floats, stock: Floats, callers: int) -> Mask | None:
    """Of all sets of facilities that can be overdrawn, the one with the least stock."""
    sets = (np.arange(1 << len(stock))[:, None] >> np.arange(len(stock))) & 1
    held, confined = sets @ stock, ((1.0 - sets) @ kinds == 0) @ sizes
    short = np.minimum(confined, callers) > held + SLIVER
    return np.asarray(sets[np.where(short, held, np.inf).argmin()] == 1) if short.any() else None


def _programmed(
    kinds: Mask, sizes: Floats, stock: Floats, callers: int, budget: Budget
) -> Mask | None:
    """min x·t − Σ size_j s_j,  with s_j ≤ t_i on each route, Σ size_j s_j ≤ k, and t binary."""
    program = Program(mip_feasibility_tolerance=PRECISION)
    drained = program.add_columns(_MAGNIFIED * stock, upper=1.0)
    calling = program.add_columns(-_MAGNIFIED * sizes, upper=1.0)
    program.make_whole(drained)
    i, j = np.nonzero(kinds)
    rows = np.arange(len(i))
    needs = Entries.of((rows, calling[j], 1.0), (rows, drained[i], -1.0))
    program.add_rows(len(rows), -np.inf, 0.0, needs)
    program.add_rows(1, -np.inf, callers, Entries.of((0, calling, sizes)))
    # Any shortage will do, so the gap may be wide. It is infinite until there is one.
    solution = program.solve(replace(budget, gap=float(callers)))
    if solution.values is not None:
        chosen = solution.values[drained] > 1 / 2
        confined = float(sizes @ ~kinds[~chosen].any(axis=0))
        if min(confined, callers) > float(stock @ chosen) + SLIVER:
            return np.asarray(chosen)
    if solution.status is not Status.OPTIMAL:
        raise Undecided
    return None
