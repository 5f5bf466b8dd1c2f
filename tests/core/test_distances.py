import math

import numpy as np
import pytest

from rflviz.core.distances import EARTH_RADIUS_KM, Metric, pairwise


@pytest.mark.parametrize(("metric", "far"), [(Metric.EUCLIDEAN, 5), (Metric.MANHATTAN, 7)])
def test_distances_on_a_plane(metric, far):
    assert pairwise(metric, np.array([[1, 1]]), np.array([[4, -3], [1, 1]])).tolist() == [[far, 0]]


@pytest.mark.parametrize(
    ("one", "other", "degrees"),
    [((0, 0), (77, 90), 90), ((179, 0), (-179, 0), 2), ((10, 20), (-170, -20), 180)],
)
def test_great_circles_reach_the_pole_the_date_line_and_the_far_side(one, other, degrees):
    distance = pairwise(Metric.GREAT_CIRCLE, np.array([one]), np.array([other])).item()
    assert distance == pytest.approx(EARTH_RADIUS_KM * math.radians(degrees))


def test_great_circles_equal_the_angle_between_vectors():
    points = np.random.default_rng(0).uniform((-180, -90), (180, 90), (12, 2))
    x, y = np.radians(points).T
    rays = np.c_[np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)]
    expected = EARTH_RADIUS_KM * np.arccos(rays[:5] @ rays[5:].T)
    assert pairwise(Metric.GREAT_CIRCLE, points[:5], points[5:]) == pytest.approx(expected)
