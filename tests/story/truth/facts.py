"""What is true of one map, by enumeration and from the definitions, and never from the story."""

import math
from dataclasses import replace
from functools import cached_property
from itertools import combinations, product

import numpy as np
from scipy.optimize import linprog

from tests import brute

_MOST_DAYS, _MOST_PLANS = 130, 300


class TooLarge(Exception):
    """The fact cannot be enumerated on this map."""


def le(left, right):
    return left <= right + 1e-6 * max(abs(right), 1e-3)


def eq(left, right):
    return le(left, right) and le(right, left)


def shows(printed, value):
    """Whether a number, printed to four digits, is this value."""
    return abs(printed - value) <= 1.1e-3 * abs(printed) + 1e-6


class Facts:
    def __init__(self, findings):
        self.findings, self.analysis = findings, findings.analysis
        self.instance, self.problem = self.analysis.instance, self.analysis.problem
        if self.instance.distances is not None:
            table = self.instance.distances * self.instance.distance_cost
            self.problem = replace(self.problem, distances=table)
        self.static, self.urfl = self.analysis.static, self.instance.model == "urfl"
        self.d, self.k = self.problem.distances, self.problem.k
        self.n, self.m = self.d.shape
        self.limits = np.array(
            [np.inf if f.max_supply is None else f.max_supply for f in self.instance.facilities]
        )
        self._worst = {}

    def small(self, plans=1):
        if math.comb(self.m, self.k) > _MOST_DAYS or plans > _MOST_PLANS:
            raise TooLarge
        return self.problem

    def facility(self, name):
        return [site.id for site in self.instance.facilities].index(name)

    def client(self, name):
        ids = [home.id for home in self.instance.clients]
        return ids.index(name if name in ids else "c" + name.split()[-1])

    def length(self, priced):
        return priced / self.instance.distance_cost

    def day(self, supply, clients):
        whole = np.array_equal(supply, np.round(supply))
        # A fractional supply is only asked about when it can serve every day.
        problem = replace(self.problem, distances=self.d if whole else np.minimum(self.d, 1e4))
        return brute.service_cost(problem, supply, clients) if len(clients) else 0.0

    def worst(self, supply):
        if (key := tuple(supply)) not in self._worst:
            days = combinations(range(self.small().m), self.k)
            self._worst[key] = max(self.day(supply, clients) for clients in days)
        return self._worst[key]

    def total(self, supply):
        return self.problem.costs @ supply + self.worst(supply)

    def plans(self):
        """Every whole supply that holds enough in all."""
        most = 1 if self.urfl else self.k
        ends = zip(self.problem.least, np.minimum(most, self.limits), strict=True)
        units = [range(int(low), int(max(low, top)) + 1) for low, top in ends]
        self.small(math.prod(map(len, units)))
        return [np.array(x, float) for x in product(*units) if sum(x) >= most]

    @cached_property
    def best(self):
        return brute.optimum(self.small(len(self.plans())))

    @cached_property
    def best_lp(self):
        return brute.lp_optimum(self.small())

    @cached_property
    def best_static(self):
        """The static LP with rows for every day, in the variables x, the worst day, and y."""
        n, m, routed = self.n, self.small().m, np.isfinite(self.d)
        days = [np.isin(range(m), day) for day in combinations(range(m), self.k)]
        rows = [np.r_[np.zeros(n), -1, np.where(routed & day, self.d, 0).ravel()] for day in days]
        for day in np.eye(m) if self.urfl else days:
            rows += [np.r_[-own, 0, np.outer(own, day).ravel()] for own in np.eye(n)]
        most = np.r_[self.limits, np.inf, routed.ravel()]
        covers = np.hstack([np.zeros((m, n + 1)), np.tile(np.eye(m), n)])
        costs = np.r_[self.problem.costs, 1, np.zeros(n * m)]
        bounds = np.c_[np.r_[self.problem.least, np.zeros(1 + n * m)], most]
        result = linprog(costs, rows, np.zeros(len(rows)), covers, np.ones(m), bounds)
        return result.fun if result.success else np.inf

    @cached_property
    def best_unsplit(self):
        self.small(self.n**self.m / 5)
        policies = (np.eye(self.n)[:, list(h)] for h in product(range(self.n), repeat=self.m))
        allowed = (y for y in policies if (self.drawn(y) <= self.limits).all())
        return min((self.policy_cost(y) for y in allowed), default=np.inf)

    def prices(self, shares):
        return (np.where(shares > 0, self.d, 0) * shares).sum(axis=0)

    def dearest(self, shares):
        return sum(sorted(self.prices(shares))[-self.k :])

    def drawn(self, shares):
        return np.sort(shares)[:, -1 if self.urfl else -self.k :].sum(axis=1)

    def policy_cost(self, shares):
        supply = np.maximum(self.drawn(shares), self.problem.least)
        return self.problem.costs @ supply + self.dearest(shares)

    @cached_property
    def metric(self):
        if self.instance.distances is None:
            return True
        d = self.d
        detours = d[:, None, None, :] + d[None, None, :, :] + d.T[None, :, :, None]
        return bool((d <= detours.min(axis=(2, 3)) * (1 + 1e-9)).all())

    def apart(self, j):
        """From client j to each client, in the map's own unit."""
        if self.instance.distances is None:
            return self.length(self.problem.from_client(j))
        return np.where(np.arange(self.m) == j, 0, self.length(self.d[:, [j]] + self.d).min(axis=0))
