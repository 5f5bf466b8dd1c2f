import math
from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance, Model
from rflviz.core.limits import MAX_CLIENTS, MAX_FACILITIES

TINY = Instance([Facility("F", 0, 0, 1)], [Client("c", 3, 4)], 1)


def test_points_get_numbered_ids_and_one_cost_serves_all():
    instance = Instance.from_points([(0, 1), (2, 3)], np.ones((1, 2)), costs=7, k=1, model="urfl")
    assert instance.facilities == (Facility("F1", 0, 1, 7), Facility("F2", 2, 3, 7))
    assert instance.clients == (Client("c1", 1, 1),)
    assert instance.model is Model.URFL


def test_a_matrix_is_copied_and_cannot_be_changed():
    matrix = np.ones((1, 2))
    instance = Instance.from_distances(matrix, costs=1, k=1)
    matrix[0, 0] = 9
    assert instance.distances.tolist() == [[1, 1]]
    assert not instance.distances.flags.writeable


def test_a_map_may_be_empty_while_it_is_drawn():
    assert Instance.from_points([], [], costs=1, k=3).clients == ()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 0}, "k is 0"),
        ({"k": 1.5}, "whole number"),
        ({"k": True}, "not a number"),
        ({"model": "ufl"}, "scrfl, urfl"),
        ({"distance_cost": 0}, "above 0"),
        ({"alpha": 1}, "alpha is 1"),
        ({"radius_factor": -1}, "radius factor is -1"),
        ({"facilities": [Facility("F", 0, 0, -2)]}, "Facility F: the cost is -2"),
        ({"facilities": [Facility("F", 0, 0, math.inf)]}, "too large"),
        ({"facilities": [Facility("F", 0, 0, 1, 0.5)]}, "max_supply is 0.5"),
        ({"clients": [Client("c", math.nan, 0)]}, "Client c: x is nan"),
        ({"clients": [Client("c", 0, None)]}, "Client c: y is missing"),
        ({"clients": [Client("", 0, 0)]}, "Client number 1 has no id"),
        ({"clients": TINY.clients * 2}, "Client c appears twice"),
        ({"clients": [Client("c", 0, 95)], "metric": "great-circle"}, "latitude 95"),
        ({"metric": "matrix"}, "there are no distances"),
        ({"distances": [[1]]}, 'Set it to "matrix"'),
        ({"metric": "matrix", "distances": [[1, 2]]}, "1 rows of 2"),
        ({"metric": "matrix", "distances": [[-1]]}, "from F to c is -1"),
    ],
)
def test_a_bad_value_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(TINY, **change)


@pytest.mark.parametrize(
    ("sites", "homes", "costs", "message"),
    [
        ([(0, 0, 0)], [(0, 0)], 1, r"facilities has the shape \(1, 3\)"),
        ([(0, 0)], [(0, 0), (1,)], 1, "clients must be rows of numbers"),
        ([(0, 0)], [(0, 0)], [1, 2], "costs must be one number, or 1"),
        (np.zeros((MAX_FACILITIES + 1, 2)), [(0, 0)], 1, "facilities, and the limit"),
        ([(0, 0)], np.zeros((MAX_CLIENTS + 1, 2)), 1, "clients, and the limit"),
        (np.zeros((MAX_FACILITIES, 2)), np.zeros((MAX_CLIENTS, 2)), 1, "pairs"),
    ],
)
def test_bad_arrays_are_refused(sites, homes, costs, message):
    with pytest.raises(InputError, match=message):
        Instance.from_points(sites, homes, costs=costs, k=1)


@pytest.mark.parametrize("none", [None, np.nan, np.inf])
def test_a_missing_route_is_held_as_infinity(none):
    instance = Instance.from_distances([[1, none], [2, 3]], costs=1, k=1)
    assert instance.distances.tolist() == [[1, np.inf], [2, 3]]
