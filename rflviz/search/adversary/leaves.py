"""The scenarios that a small box of prices can pick. Serving them all closes the box exactly."""

from itertools import product

import numpy as np

from rflviz.core.arrays import Floats, Ints, kth_largest
from rflviz.search.adversary.boxes import ROUNDING, Market


def scenarios_in(market: Market, low: Floats, high: Floats, most: int) -> list[Ints] | None:
    """Scenarios among which is a dearest one at any prices in the box, or None if over `most`."""
    k, offers = market.k, market.distances + low[:, None]
    least, dearest = offers.min(axis=0), (market.distances + high[:, None]).min(axis=0)
    ranking = np.argsort(-least, kind="stable")
    if (dearest <= least * (1 + ROUNDING)).all():
        return [np.sort(ranking[:k])]
    ranking = ranking[dearest[ranking] >= least[ranking[k - 1]]]
    sure = least[ranking] > kth_largest(dearest, k)
    open_to = np.where(offers <= dearest, offers - least, -1.0)
    queues = _queues(ranking[~sure], open_to)
    counts = _ways([len(queue) for queue in queues], k - int(sure.sum()), most)
    if counts is None:
        return None
    return [
        np.sort(np.concatenate([ranking[sure], *(q[:c] for q, c in zip(queues, way, strict=True))]))
        for way in counts
    ]


def _queues(clients: Ints, open_to: Floats) -> list[Ints]:
    """Group the clients whose payments move in step all over the box, and so keep order."""
    groups: dict[bytes, list[int]] = {}
    for j in clients.tolist():
        groups.setdefault(open_to[:, j].tobytes(), []).append(j)
    return [np.array(group) for group in groups.values()]


def _ways(sizes: list[int], total: int, most: int) -> list[tuple[int, ...]] | None:
    """Every way to take `total` from the fronts of queues of these sizes."""
    ways: list[tuple[int, ...]] = [()]
    left = sum(sizes)
    for size in sizes:
        left -= size
        longer = ((*way, taken) for way, taken in product(ways, range(size + 1)))
        ways = [way for way in longer if total - left <= sum(way) <= total]
        if len(ways) > most:
            return None
    return ways
