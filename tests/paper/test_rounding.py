import numpy as np
import pytest

from rflviz.core.budget import Budget
from rflviz.paper.appendix_a import Ball
from rflviz.paper.balls import rising
from rflviz.paper.policy import policy_of
from rflviz.paper.rounding import round_policy
from rflviz.static.solve import solve_static
from tests import brute
from tests.paper.maps import awkward, case, grown, most_drawn, on_a_line, ring


def test_appendix_a_by_hand():
    problem = on_a_line([0, 4, 20], [1, 12, 19], [5, 3, 4], k=2, model="urfl")
    shares = np.array([[0.25, 0, 0], [0.75, 0.5, 0], [0, 0.5, 1]])
    rounding = round_policy(problem, policy_of(problem, shares))
    assert rounding.balls == (
        Ball(2, pytest.approx(4 / 3), (2,), opened=2),
        Ball(0, pytest.approx(10 / 3), (0, 1), opened=1),
        Ball(1, pytest.approx(32 / 3), (1, 2), blocker=0, shared=1),
    )
    assert rounding.supply.tolist() == [0, 1, 1]


def test_appendix_b_by_hand():
    problem = on_a_line([1, 2, 3, 4, 50], [0], [9, 7, 8, 1, 1], k=1)
    shares = np.array([[0.2], [0.2], [0.2], [0.1], [0.3]])
    rounding = round_policy(problem, policy_of(problem, shares))
    assert rounding.radii.tolist() == [3]
    np.testing.assert_allclose(rounding.filtered_assignment[:, 0], [0.4, 0.4, 0.4, 0, 0])
    np.testing.assert_allclose(rounding.rounded_supply, [0.4, 0.4, 0.4, 0.2, 1])
    (merge,) = rounding.merges
    assert (merge.client, merge.facilities, merge.target, merge.units) == (0, (0, 1, 2), 1, 2)
    np.testing.assert_allclose(merge.supply, [0, 2, 0, 0.2, 1])
    assert (rounding.small, rounding.dropped) == ((0, 1, 2, 3), (3,))
    assert rounding.whole_supply.tolist() == [0, 2, 0, 0, 1]
    assert rounding.supply.tolist() == [0, 4, 0, 0, 2]


def test_balls_that_overlap_but_share_no_facility_are_both_kept():
    problem = on_a_line([-4, 14], [0, 10], 1, k=2, model="urfl")
    assert round_policy(problem, policy_of(problem, np.eye(2))).supply.tolist() == [1, 1]


def test_the_last_doubling_is_needed():
    problem = on_a_line(range(1, 11), [0, 0, 0], 1, k=3)
    shares = np.full((10, 3), 0.08)
    shares[3] = 0.28
    rounding = round_policy(problem, policy_of(problem, shares))
    assert rounding.whole_supply.sum() < problem.k <= rounding.supply.sum()


def test_a_merge_can_carry_a_minor_share_beyond_3g():
    problem = on_a_line([-1, 0, 20, 21, 99], [0, 10], [9, 9, 1, 9, 9], k=1)
    shares = np.array([[0.8, 0], [0.2, 0.2], [0, 0.2], [0, 0.2], [0, 0.4]])
    rounding = round_policy(problem, policy_of(problem, shares))
    assert rounding.radii.tolist() == [1, 11]
    np.testing.assert_allclose(rounding.whole_assignment[:, 0], [1.6, 0, 0.4, 0, 0])


def test_noise_does_not_buy_a_unit_or_change_the_order():
    problem = on_a_line([0, 1], [0], 1, k=1)
    policy = policy_of(problem, np.array([[0.5 + 1e-8], [0.5 - 1e-8]]))
    assert round_policy(problem, policy).rounded_supply.tolist() == [1, 1]
    assert rising(np.array([2.0, 1 + 1e-13, 1.0, 0.0])) == [3, 1, 2, 0]


def test_hard_limits_have_no_rounding():
    problem = case("hard-limits")
    assert round_policy(problem, solve_static(problem, Budget())) is None


@pytest.mark.parametrize(("model", "factor"), [("urfl", 4), ("scrfl", 12)])
def test_the_true_cost_stays_within_the_factor(model, factor):
    for seed in range(30):
        problem = ring(seed, model)
        policy = grown(problem)
        supply = round_policy(problem, policy).supply
        assert problem.costs @ supply + brute.worst_case(problem, supply) <= factor * policy.total


def test_the_supply_is_whole_and_enough_even_without_a_metric():
    for seed in range(150):
        problem = awkward(seed, 8, 12)
        if problem.limits is None:
            rounding = round_policy(problem, grown(problem))
            assert np.array_equal(rounding.supply, rounding.supply.round())
            np.testing.assert_allclose(rounding.assignment.sum(axis=0), 1)
            assert (most_drawn(problem, rounding.assignment) <= rounding.supply + 1e-6).all()
