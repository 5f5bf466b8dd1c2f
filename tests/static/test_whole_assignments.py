from itertools import product

import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.static.whole_assignments import best_whole_assignment
from tests.paper.maps import EXPECTED, assert_valid, awkward, case


def by_enumeration(problem):
    most, totals = 1 if problem.model is Model.URFL else problem.k, []
    for homes in product(range(problem.n), repeat=problem.m):
        supply = np.minimum(np.bincount(homes, minlength=problem.n), most)
        if problem.limits is None or (supply <= problem.limits).all():
            paid = sorted(problem.distances[homes, range(problem.m)])
            totals.append(problem.costs @ supply + sum(paid[-problem.k :]))
    return min(totals, default=None)


def test_the_known_value():
    known = EXPECTED["whole-assignments"]["scrfl"]["best_with_whole_static_assignments"]
    policy = best_whole_assignment(case("whole-assignments"), Budget())
    assert policy.bounds.exact
    assert policy.total == pytest.approx(known, abs=1e-4)


def test_it_equals_enumeration_and_stays_true_without_time():
    for seed in range(60):
        problem = awkward(seed, 3, 6)
        value = by_enumeration(problem)
        best, rushed = (best_whole_assignment(problem, b) for b in (Budget(), Budget.of(0)))
        if value is None:
            assert best is rushed is None
            continue
        assert (best.lower, best.total) == pytest.approx((value, value))
        assert rushed.lower <= value * (1 + 1e-9)
        for policy in (best, rushed):
            assert_valid(problem, policy)
            assert set(policy.assignment.ravel()) <= {0, 1}


def test_hard_limits_can_rule_out_every_whole_assignment():
    assert best_whole_assignment(case("hard-limits"), Budget()) is None
