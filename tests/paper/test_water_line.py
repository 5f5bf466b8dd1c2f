import numpy as np
import pytest

from rflviz.paper.water_line import water_line


def test_the_line_stands_at_the_kth_largest_value():
    line = water_line(np.array([3.0, 9.0, 5.0, 1.0]), 2)
    assert (line.level, line.above.tolist(), line.total) == (5, [0, 4, 0, 0], 14)


@pytest.mark.parametrize("k", range(1, 9))
def test_the_total_is_the_sum_of_the_k_largest(k):
    values = np.random.default_rng(k).integers(0, 4, 8).astype(float)
    assert water_line(values, k).total == sum(sorted(values)[-k:])
