import pytest

from rflviz.core.bounds import Bounds


@pytest.mark.parametrize(
    ("lower", "upper", "gap", "exact"),
    [(75, 100, 0.25, False), (0, 0, 0, True), (0, 1e-9, 1, False), (1 + 1e-12, 1, 0, True)],
)
def test_the_gap_is_a_share_of_the_upper_bound(lower, upper, gap, exact):
    assert (Bounds(lower, upper).gap, Bounds(lower, upper).exact) == (gap, exact)
