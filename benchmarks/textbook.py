"""The methods that the search is measured against, with every easy advantage given to them."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Ints, round_up
from rflviz.core.bounds import Bounds
from rflviz.core.budget import Budget
from rflviz.core.problem import Problem
from rflviz.core.solver import Entries, Program
from rflviz.core.transport import serve
from rflviz.paper.policy import StaticPolicy

_SECONDS_AN_ATTACK = 1.0


@dataclass(frozen=True, eq=False)
class Found:
    clients: Ints
    bounds: Bounds


def big_m_attack(problem: Problem, supply: Floats, budget: Budget) -> Found:
    """max Σ_j v_j − x·u, with v_j ≤ d_ij + u_i, v_j ≤ M_j h_j, Σ_j h_j = k and binary h.

    Only stocked facilities take part. One of them is free, so M_j is the way to the farthest.
    """
    distances, k, m = problem.distances[supply > 0], problem.k, problem.m
    big = distances.max(axis=0)
    program = Program()
    u = program.add_columns(supply[supply > 0], 0.0, (big - distances).max(axis=1))
    v = program.add_columns(np.full(m, -1.0))
    h = program.add_columns(np.zeros(m), 0.0, 1.0)
    pairs, clients = np.arange(distances.size).reshape(distances.shape), np.arange(m)
    offers = Entries.of((pairs, v, 1.0), (pairs, u[:, None], -1.0))
    program.add_rows(distances.size, -np.inf, distances.ravel(), offers)
    program.add_rows(m, -np.inf, 0.0, Entries.of((clients, v, 1.0), (clients, h, -big)))
    program.add_rows(1, k, k, Entries.of((0, h, 1.0)))
    program.make_whole(h)
    solution = program.solve(budget)
    wanted = distances.min(axis=0) if solution.values is None else solution.values[h]
    chosen = np.argsort(-wanted)[:k]
    upper = min(-solution.bound, float(np.sort(big)[-k:].sum()))
    return Found(chosen, Bounds(serve(problem, supply, chosen).cost, upper))


def scenario_generation(problem: Problem, static: StaticPolicy, budget: Budget) -> Bounds:
    """Solve a MILP over a list of scenarios, attack its supply with the big-M MILP, and repeat.

    It starts from the static LP's supply rounded up, as the search does.
    """
    n, k = problem.n, problem.k
    program = Program()
    x, theta = program.add_columns(problem.costs, 0.0, k), program.add_columns([1.0])
    program.make_whole(x)
    bounds = Bounds(0.0, float(problem.costs @ round_up(static.supply)) + static.second_stage)
    clients = np.argsort(-static.client_costs)[:k]
    while bounds.gap > budget.gap and not budget.expired:
        flow, places = program.add_columns(np.zeros((n, k))), np.arange(n)
        program.add_rows(n, -np.inf, 0.0, Entries.of((places[:, None], flow, 1), (places, x, -1)))
        program.add_rows(k, 1.0, 1.0, Entries.of((np.arange(k), flow, 1.0)))
        paid = Entries.of((0, flow, problem.distances[:, clients]), (0, theta, -1.0))
        program.add_rows(1, -np.inf, 0.0, paid)
        solution = program.solve(budget)
        bounds = replace(bounds, lower=max(bounds.lower, solution.bound))
        if solution.values is not None:
            supply = solution.values[x].round()
            found = big_m_attack(problem, supply, budget.within(_SECONDS_AN_ATTACK))
            total = float(problem.costs @ supply) + found.bounds.upper
            bounds, clients = replace(bounds, upper=min(bounds.upper, total)), found.clients
    return bounds
