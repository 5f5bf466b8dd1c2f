import math
from dataclasses import replace

import pytest

from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance
from rflviz.core.problem import pose

LIMITED = Facility("F", 0, 0, 1, max_supply=1)
PAIR = Instance([Facility("F", 0, 0, 1)], [Client("a", 3, 4), Client("b", 3, -4)], 2)


def test_every_distance_is_priced():
    problem = pose(replace(PAIR, distance_cost=10))
    assert problem.distances.tolist() == [[50, 50]]
    assert problem.from_client(0).tolist() == [0, 80]


def test_with_a_matrix_clients_meet_through_a_facility():
    problem = pose(Instance.from_distances([[1, 9, 4], [5, 2, 7]], costs=1, k=1))
    assert problem.from_client(0).tolist() == [0, 7, 5]


def test_k_is_clamped_with_a_note():
    problem = pose(replace(PAIR, k=5, notes=("Read.",)))
    assert problem.k == 2
    assert problem.notes == ("Read.", "k = 5 is more than the number of clients, so k = 2 is used.")


def test_a_facility_without_a_limit_has_an_infinite_one():
    assert pose(PAIR).limits is None
    mixed = replace(PAIR, facilities=[LIMITED, Facility("G", 1, 1, 1)])
    assert pose(mixed).limits.tolist() == [1, math.inf]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"facilities": []}, "no facility yet"),
        ({"facilities": [], "clients": []}, "no facility and no client"),
        ({"facilities": [LIMITED]}, "add up to 1, but 2 clients"),
        ({"facilities": [LIMITED], "model": "urfl"}, "max_supply"),
    ],
)
def test_an_instance_without_an_answer_says_why(change, message):
    with pytest.raises(InputError, match=message):
        pose(replace(PAIR, **change))
