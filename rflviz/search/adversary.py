"""The worst k clients for a supply, with a proof."""

from collections import deque
from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from rflviz.core.arrays import Floats, fill_nearest, top_sum
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Attack
from rflviz.core.problem import Problem
from rflviz.core.transport import serve, transport, usable_supply


def first_attack(problem: Problem, supply: Floats) -> Attack:
    """A good scenario at once, with a cheap proven bound."""
    stock, k = usable_supply(problem, supply, problem.k), problem.k
    d, x = problem.distances[stock > 0], stock[stock > 0]
    costs = (fill_nearest(d, x if problem.model is Model.URFL else x / k) * d).sum(axis=0)
    service = serve(problem, supply, np.argsort(-costs, kind="stable")[:k])
    upper = float(top_sum(costs, k))
    if problem.model is Model.SCRFL:
        for start in [d.min(axis=0), *d[:6], *-d[:6]]:
            clients = np.argsort(-start)[:k]
            for _ in range(3):
                clients = np.argsort(-(d + transport(d[:, clients], x)[1][:, None]).min(axis=0))[:k]
            service = max(service, serve(problem, supply, clients), key=lambda s: s.cost)
    return Attack(service, max(upper, service.cost))


def attacks(problem: Problem, supply: Floats, budget: Budget) -> Iterator[Attack]:
    """Ever better attacks, until the budget's gap or deadline."""
    attack, k = first_attack(problem, supply), problem.k
    yield attack
    if attack.bounds.exact or attack.bounds.gap <= budget.gap:
        return
    service = attack.service
    if comb(problem.m, k) <= 200:
        every = (serve(problem, supply, s) for s in combinations(range(problem.m), k))
        service = max(every, key=lambda s: s.cost)
        yield Attack(service, service.cost)
        return
    stock = usable_supply(problem, supply, k)
    d, x = problem.distances[stock > 0], stock[stock > 0]
    s = len(x)
    low = np.zeros((s, s))
    high = np.array([np.maximum((d - row).max(axis=1), 0) for row in d]).T.max(axis=0) * (
        1 - np.eye(s)
    )
    bound, closed = np.full(s, attack.upper), 0.0
    while len(bound) and not budget.expired:
        order = np.argsort(-bound)
        now, later = order[: 1 + 500_000 // d.size], order[1 + 500_000 // d.size :]
        lo, hi = low[now], high[now]
        mid = (lo + hi) / 2
        priced = d + mid[:, :, None]
        at, values = priced.argmin(axis=1), priced.min(axis=1)
        best = (top_sum(values, k) - mid @ x).argmax()
        found = serve(problem, supply, np.argsort(-values[best])[:k])
        service = max(service, found, key=lambda s: s.cost)
        mu = np.sort(values, axis=1)[:, -k, None]
        own, near = at[:, None, :] == np.arange(s)[:, None], d[at, np.arange(problem.m)] - mu
        ends = [
            (own * np.maximum(near + np.take_along_axis(u, at, 1), 0)[:, None]).sum(axis=2) - x * u
            for u in (lo, hi)
        ]
        new = np.minimum(bound[now], k * mu[:, 0] + np.maximum(*ends).sum(axis=1))
        keep = new * (1 - max(budget.gap, 1e-8)) > service.cost
        closed = max(closed, new[~keep].max(initial=0))
        lo, hi, mid, new = lo[keep], hi[keep], mid[keep], new[keep]
        side = (hi - lo).argmax(axis=1)[:, None] == np.arange(s)
        low = np.vstack([low[later], lo, np.where(side, mid, lo)])
        high = np.vstack([high[later], np.where(side, mid, hi), hi])
        bound = np.concatenate([bound[later], new, new])
    yield Attack(service, float(max(service.cost, closed, bound.max(initial=0))))


def worst_attack(problem: Problem, supply: Floats, budget: Budget) -> Attack:
    """The best attack within the budget."""
    return deque(attacks(problem, supply, budget), maxlen=1)[0]
