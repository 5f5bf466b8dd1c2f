"""Good scenarios without a proof, by way of prices on the facilities.

For any prices u ≥ 0 and any k clients, Σ_j min_i (d_ij + u_i) − x·u is at most the worst case of
every supply x. At the right prices and clients it equals it.
"""

from dataclasses import dataclass

import numpy as np

from rflviz.core.arrays import Floats, Ints, Mask
from rflviz.core.budget import Budget
from rflviz.core.transport import cheapest_flows

# About as many numbers as numpy gets through in a few milliseconds.
_BATCH = 300_000
_SHIPPED_BATCH = 8_000


@dataclass(frozen=True, eq=False)
class Cuts:
    """Planes below the worst case, one a row: it is at least value − prices·supply."""

    prices: Floats
    values: Floats

    @classmethod
    def none(cls, n: int) -> "Cuts":
        return cls(np.empty((0, n)), np.empty(0))

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rows: Ints | Mask | slice) -> "Cuts":
        return Cuts(self.prices[rows], self.values[rows])

    def __add__(self, other: "Cuts") -> "Cuts":
        return Cuts(np.vstack([self.prices, other.prices]), np.append(self.values, other.values))

    def at(self, supply: Floats) -> Floats:
        return self.values - self.prices @ supply

    def highest(self, supply: Floats, how_many: int) -> "Cuts":
        return self[np.argsort(-self.at(supply), kind="stable")[:how_many]]


def corners(distances: Floats, how_many: int) -> Floats:
    """Prices to start from: none at all, and those of a crowd around each of some far clients."""
    sample = distances[:, :: 1 + distances.size // _BATCH]
    apart, chosen = sample.mean(axis=0), []
    for _ in range(min(how_many - 1, sample.shape[1], _room(distances))):
        chosen.append(int(apart.argmax()))
        gaps = np.abs(sample - sample[:, chosen[-1:]]).max(axis=0)
        apart = np.minimum(apart, gaps) if len(chosen) > 1 else gaps
    reach = sample[:, chosen].T
    prices = reach.max(axis=1, keepdims=True) - reach
    prices[1::2] /= 2
    return np.vstack([np.zeros(len(distances)), prices])


def dearest(distances: Floats, k: int, prices: Floats) -> Ints:
    """For each row of prices, the k clients who pay most, in rising order of index."""
    paid = (distances + prices[:, :, None]).min(axis=1)
    return np.sort(np.argpartition(-paid, k - 1, axis=1)[:, :k], axis=1)


def climb(
    distances: Floats, k: int, stock: Floats, starts: Floats, rounds: int, budget: Budget
) -> Cuts:
    """Let prices pick a scenario and the scenario set the prices, by turns, from each start."""
    stocked = stock > 0
    near, supply = distances[stocked], stock[stocked]
    batch = _BATCH if np.array_equal(stock, stock.round()) and k <= 100 else _SHIPPED_BATCH
    room = min(_room(near), 1 + 4 * _BATCH // (len(stock) * k), 1 + batch // (len(near) * k))
    cuts, prices, seen = Cuts.none(len(stock)), starts[:room], set[bytes]()
    for _ in range(rounds):
        found = {row.tobytes(): row for row in dearest(near, k, prices[:, stocked])}
        fresh = [row for key, row in found.items() if key not in seen]
        if not fresh or budget.expired:
            break
        seen.update(found)
        scenarios = distances[:, np.array(fresh)].swapaxes(0, 1)
        latest = cuts_of(scenarios, stocked, cheapest_flows(scenarios[:, stocked], supply, budget))
        cuts, prices = cuts + latest, latest.prices
    return cuts


def cuts_of(scenarios: Floats, stocked: Mask, flows: Floats) -> Cuts:
    """The least prices that make these flows, from the stocked facilities, the cheapest.

    A client pays its distance plus its facility's price, and no facility may undercut that.
    """
    near = scenarios[:, stocked]
    used = np.where(flows > 0, near, -np.inf)
    paid = used.max(axis=1)
    for _ in range(near.shape[1]):
        prices = np.maximum((paid[:, None] - near).max(axis=2), 0.0)
        paid, before = (used + prices[:, :, None]).max(axis=1), paid
        if (paid <= before * (1 + 1e-12)).all():
            break
    prices = np.maximum((paid[:, None] - scenarios).max(axis=2), 0.0)
    return Cuts(prices, (scenarios + prices[:, :, None]).min(axis=1).sum(axis=1))


def _room(distances: Floats) -> int:
    return 1 + 4 * _BATCH // distances.size
