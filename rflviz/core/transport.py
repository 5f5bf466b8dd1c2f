"""The second stage: serving one scenario from a supply as cheaply as possible."""

from collections.abc import Iterable

import numpy as np

from rflviz.core.arrays import UNIT_TOLERANCE, Floats, fill_nearest
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError, SolverError
from rflviz.core.instance import Model
from rflviz.core.plan import Service
from rflviz.core.problem import Problem
from rflviz.core.solver import Entries, Program, unit_of
from rflviz.core.wording import count


def serve(problem: Problem, supply: Floats, clients: Iterable[int]) -> Service:
    """The cheapest service of these clients, from a whole or a fractional supply."""
    chosen = sorted({int(j) for j in clients})
    stock = usable_supply(problem, supply, len(chosen))
    stocked = np.flatnonzero(stock)
    distances = problem.distances[np.ix_(stocked, chosen)]
    flow = np.zeros((problem.n, len(chosen)))
    if chosen and problem.model is Model.URFL:
        flow[stocked] = fill_nearest(distances, stock[stocked])
    elif chosen:
        flow[stocked] = transport(distances, stock[stocked])[0]
    return Service(tuple(chosen), flow, float((flow[stocked] * distances).sum()))


def usable_supply(problem: Problem, supply: Floats, callers: int) -> Floats:
    """The supply without a solver's noise, or an error if it cannot serve so many clients."""
    needed = min(callers, 1) if problem.model is Model.URFL else callers
    stock = np.where(supply > 1e-9, np.minimum(supply, needed), 0.0)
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


def transport(distances: Floats, stock: Floats) -> tuple[Floats, Floats]:
    """The cheapest flow that gives each column one unit, and the price of each row's stock."""
    n, k = distances.shape
    unit = unit_of(float(distances.mean()))
    program = Program(presolve="off")
    flow = program.add_columns(distances / unit)
    program.add_rows(n, -np.inf, stock, Entries.of((np.arange(n)[:, None], flow, 1.0)))
    program.add_rows(k, 1.0, 1.0, Entries.of((np.arange(k), flow, 1.0)))
    solution = program.solve(Budget())
    if solution.values is None or solution.duals is None:
        raise SolverError("HiGHS found no flow, though the supply is enough.")
    return np.maximum(solution.values[flow], 0.0), np.maximum(-solution.duals[:n], 0.0) * unit
