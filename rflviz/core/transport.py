"""The second stage: serving one scenario from a supply as cheaply as possible.

Where an array has three axes, it is a stack of scenarios: [scenario, facility, client].
"""

from collections.abc import Iterable

import numpy as np
from scipy.optimize import linear_sum_assignment

from rflviz.core.arrays import UNIT_TOLERANCE, Floats, Mask, fill_nearest
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError, SolverError
from rflviz.core.instance import Model
from rflviz.core.plan import Service
from rflviz.core.problem import Problem
from rflviz.core.shortage import SLIVER
from rflviz.core.solver import PRECISION, Entries, Program, Status, unit_of
from rflviz.core.wording import count

_MOST_MATCHED_PAIRS = 1_000_000
_MOST_DENSE_PAIRS = 2_000
_FIRST_ARCS = 5

NO_LIMIT = Budget()


class OutOfTime(Exception):
    """The budget ended before a flow was found. A flow that is not the cheapest is of no use."""


def serve(
    problem: Problem, supply: Floats, clients: Iterable[int], budget: Budget = NO_LIMIT
) -> Service:
    """The cheapest service of these clients, from a whole or a fractional supply."""
    chosen = sorted({int(j) for j in clients})
    stock = usable_supply(problem, supply, len(chosen))
    stocked = np.flatnonzero(stock)
    distances = problem.distances[stocked][:, chosen]
    flow = np.zeros((problem.n, len(chosen)))
    if chosen and problem.model is Model.URFL:
        flow[stocked] = uncontested_flow(distances, stock[stocked])
    elif chosen:
        flow[stocked] = cheapest_flows(distances[None], stock[stocked], budget)[0]
    flow[stocked] = _without_slivers(flow[stocked], distances)
    return Service(tuple(chosen), flow, float((flow[stocked] * distances).sum()))


def _without_slivers(flow: Floats, distances: Floats) -> Floats:
    """Over a vast distance, even a rounding error would cost more than all the rest."""
    real = flow > SLIVER
    return np.where(real | (distances <= distances.max(initial=0, where=real)), flow, 0.0)


def usable_supply(problem: Problem, supply: Floats, callers: int) -> Floats:
    """The supply without a solver's noise, or an error if it cannot serve so many clients."""
    needed = min(callers, 1) if problem.model is Model.URFL else callers
    stock: Floats = np.clip(np.asarray(supply, dtype=float), 0, needed)
    stock = np.where(np.abs(stock - stock.round()) <= PRECISION, stock.round(), stock)
    total = float(stock.sum())
    if total >= needed:
        return stock
    if total >= needed * (1 - UNIT_TOLERANCE):
        return stock * (needed / total)
    if problem.model is Model.URFL:
        raise InputError(f"The supply adds up to {total:g}. Open at least 1 facility.")
    raise InputError(
        f"The supply adds up to {total:g}, but {count(callers, 'client')} can call at once. "
        f"Add at least {count(needed - total, 'unit')}."
    )


def uncontested_flow(distances: Floats, stock: Floats) -> Floats:
    """The cheapest flow when each client may take up to a facility's whole stock."""
    if (stock < 1).any():
        return fill_nearest(distances, stock)
    return _least(distances, 1, axis=0).astype(float)


def cheapest_flows(distances: Floats, stock: Floats, budget: Budget) -> Floats:
    """For each scenario, the cheapest flow that gives every client one unit."""
    nearest = _least(distances, 1, axis=1)
    flows: Floats = nearest.astype(float)
    crowded = (nearest.sum(axis=2) > stock).any(axis=1)
    if crowded.any():
        if budget.expired:
            raise OutOfTime
        whole = np.array_equal(stock, stock.round())
        small = stock.sum() * distances.shape[2] <= _MOST_MATCHED_PAIRS
        rest = distances[crowded]
        flows[crowded] = _match(rest, stock) if whole and small else _ship(rest, stock, budget)
    return flows


def _match(distances: Floats, stock: Floats) -> Floats:
    units = np.repeat(np.arange(len(stock)), stock.astype(int))
    picks = [linear_sum_assignment(scenario[units].T)[1] for scenario in distances]
    return np.asarray(units[np.array(picks)][:, None] == np.arange(len(stock))[:, None], float)


def _ship(distances: Floats, stock: Floats, budget: Budget) -> Floats:
    typical = float(distances.mean())
    while True:
        # A few vast distances, which stand for "no road", would drown the rest in rounding.
        flows = _solve(np.minimum(distances / unit_of(typical), 1 / PRECISION), stock, budget)[0]
        paid = float((flows * distances).sum(where=flows > SLIVER) / flows.sum())
        if not 0 < paid < typical / 100:
            return flows
        typical = paid


def _solve(costs: Floats, stock: Floats, budget: Budget) -> tuple[Floats, Floats]:
    """Flows and prices. A large problem starts from the prices of a sample of its clients."""
    _, n, k = costs.shape
    if n * k <= _MOST_DENSE_PAIRS or k <= _FIRST_ARCS:
        return _reroute(
            costs, stock, np.zeros(costs.shape[:2]), np.ones(costs.shape, dtype=bool), budget
        )
    sample = costs[:, :, ::2]
    prices = _solve(sample, stock * (sample.shape[2] / k), budget)[1]
    return _reroute(costs, stock, prices, _likely_arcs(costs + prices[:, :, None], stock), budget)


def _reroute(
    costs: Floats, stock: Floats, guess: Floats, arcs: Mask, budget: Budget
) -> tuple[Floats, Floats]:
    """Put each client at its best facility at the guessed prices, and let an LP move it.

    The LP starts with these arcs, and gains others as they prove worth having.
    """
    scenarios, n, k = costs.shape
    extra = costs + guess[:, :, None]
    home, at_home = extra.argmin(axis=1), _least(extra, 1, axis=1)
    extra -= extra.min(axis=1, keepdims=True)
    program, room = Program.precise(), (stock - at_home.sum(axis=2)).ravel()
    idle = program.add_columns(guess.ravel())
    sources = program.add_rows(len(idle), room, room, Entries.of((idle, idle, 1.0)))
    movers = program.add_rows(scenarios * k, -np.inf, 1.0, Entries.of(([], [], [])))
    sources, movers = sources.reshape(scenarios, n), movers.reshape(scenarios, k)
    held, arcs = np.empty(0, np.intp), arcs & ~at_home
    while True:
        s, i, j = np.nonzero(arcs)
        new = np.arange(len(s))
        ends = (sources[s, i], new, 1), (sources[s, home[s, j]], new, -1), (movers[s, j], new, 1)
        program.add_columns(extra[arcs], entries=Entries.of(*ends))
        held = np.concatenate([held, np.flatnonzero(arcs)])
        solution = program.solve(budget)
        if solution.status is Status.STOPPED:
            raise OutOfTime
        if solution.values is None or solution.duals is None:
            raise SolverError("HiGHS found no flow, though the supply is enough.")
        fall = solution.duals[sources]
        paid = solution.duals[movers] - np.take_along_axis(fall, home, axis=1)
        regret = extra - fall[:, :, None] - paid[:, None]
        regret.flat[held] = 0.0
        arcs = regret < -PRECISION
        if not arcs.any():
            flows = np.zeros(costs.shape)
            flows.flat[held] = solution.values[len(idle) :]
            flows += at_home * (1 - flows.sum(axis=1, keepdims=True))
            return np.where(flows > 1e-12, flows, 0.0), guess - fall
        arcs &= _least(regret, _FIRST_ARCS, axis=1) | _least(regret, _FIRST_ARCS, axis=2)


def _likely_arcs(priced: Floats, stock: Floats) -> Mask:
    """The best few arcs of each client and of each facility, and enough to carry some flow."""
    extra = priced - priced.min(axis=1, keepdims=True)
    arcs = _least(extra, _FIRST_ARCS, axis=1) | _least(extra, _FIRST_ARCS, axis=2)
    # Queue the clients by their best facility, and hand out the units in the same order.
    place = extra.argmin(axis=1).argsort(axis=1, kind="stable").argsort(axis=1)[:, None]
    ends = stock.cumsum()[:, None]
    return np.asarray(arcs | ((place < ends) & (place + 1 > ends - stock[:, None])))


def _least(values: Floats, how_many: int, axis: int) -> Mask:
    """Mark so many of the least values along an axis."""
    if how_many >= values.shape[axis]:
        return np.ones(values.shape, dtype=bool)
    if how_many == 1:
        places = values.argmin(axis=axis, keepdims=True)
    else:
        places = values.argpartition(how_many, axis=axis).take(range(how_many), axis=axis)
    least = np.zeros(values.shape, dtype=bool)
    np.put_along_axis(least, places, True, axis=axis)
    return least
