from itertools import combinations

import numpy as np
import pytest

from rflviz.core import shortage
from rflviz.core.budget import Budget
from rflviz.core.shortage import Undecided, find_shortage


@pytest.mark.parametrize("enumerated", [True, False])
def test_a_shortage_is_found_exactly_when_some_clients_reach_too_little(enumerated, monkeypatch):
    if not enumerated:
        monkeypatch.setattr(shortage, "_MOST_ENUMERATED", 0)
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(60):
        routes, k = rng.random((6, 9)) < 0.55, int(rng.integers(2, 7))
        supply = rng.choice([0, 0.5, 1, 1, 1, 1.25, 2], 6)
        sets = (list(s) for size in range(1, k + 1) for s in combinations(range(9), size))
        short = any(supply @ routes[:, s].any(axis=1) < len(s) for s in sets)
        found = find_shortage(routes, supply, k, Budget())
        assert (found is not None) == short
        if found is not None:
            assert found.units == supply @ routes[:, found.clients].any(axis=1)
            assert found.units < len(found.clients) <= k
        outcomes.add(found and len(found.clients) > 1)
    assert outcomes == {None, False, True}


def test_no_answer_is_claimed_when_time_runs_out():
    ring = np.eye(30, dtype=bool) | np.roll(np.eye(30, dtype=bool), 1, axis=0)
    with pytest.raises(Undecided):
        find_shortage(ring, np.ones(30), 5, Budget.of(0))
    assert find_shortage(ring, np.ones(30), 5, Budget()) is None
