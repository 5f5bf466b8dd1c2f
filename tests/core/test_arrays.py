import numpy as np
import pytest
from scipy.optimize import linprog

from rflviz.core.arrays import fill_nearest, round_up, top_sum


def test_round_up_forgives_noise_but_not_a_real_fraction():
    rounded = round_up(np.array([2.0000001, 1.9999999, 2.001, -1e-9]))
    assert rounded.tolist() == [2, 2, 3, 0]
    assert not np.signbit(rounded).any()


@pytest.mark.parametrize("k", [1, 3, 7])
def test_top_sum_equals_sorting(k):
    values = np.random.default_rng(k).integers(0, 5, (4, 7)).astype(float)
    assert top_sum(values, k).tolist() == [sum(sorted(row)[-k:]) for row in values]


@pytest.mark.parametrize("seed", range(5))
def test_fill_nearest_is_the_cheapest_split(seed):
    rng = np.random.default_rng(seed)
    distances, caps = rng.random((5, 3)), rng.uniform(0.2, 0.7, 5)
    shares = fill_nearest(distances, caps)
    assert (shares <= caps[:, None] + 1e-12).all()
    for column, split in zip(distances.T, shares.T, strict=True):
        best = linprog(column, A_eq=np.ones((1, 5)), b_eq=[1], bounds=[(0, cap) for cap in caps])
        assert (split.sum(), split @ column) == pytest.approx((1, best.fun))


def test_fill_nearest_breaks_ties_by_file_order_and_may_fall_short():
    assert fill_nearest(np.ones((3, 1)), np.full(3, 0.75)).ravel().tolist() == [0.75, 0.25, 0]
    assert fill_nearest(np.ones((2, 1)), np.full(2, 0.25)).sum() == 0.5
