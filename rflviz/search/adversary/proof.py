"""Branch and bound over prices: the proof that no scenario costs more than the one in hand.

A function that is given a budget may raise OutOfTime. The proof that it was given still stands.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats, Ints, Mask, top_sum
from rflviz.core.budget import Budget
from rflviz.core.instance import Model
from rflviz.core.plan import Attack, Plan
from rflviz.core.problem import Problem
from rflviz.core.solver import PRECISION
from rflviz.core.transport import OutOfTime, cheapest_flows, serve, uncontested_flow, usable_supply
from rflviz.search.adversary.box_bound import Survey, survey
from rflviz.search.adversary.boxes import Boxes, Market, paid, split
from rflviz.search.adversary.horizon import horizon, least_positive
from rflviz.search.adversary.leaves import scenarios_in
from rflviz.search.adversary.prices import climb, dearest
from rflviz.search.adversary.rules import first_boxes, narrow, pulls
from rflviz.search.adversary.static_bound import capped_policy_costs

_BATCH = 100_000  # numbers in one array of a batch of boxes: few enough for the processor's cache
_MOST_BYTES = 40_000_000
_BYTES_A_BATCH = 2_000_000
_BATCHES_A_CLIMB = 12
_FEW_BOXES = 24
_NEARLY_CLOSED = 0.002
_MOST_IN_A_LEAF = 2_000


@dataclass(frozen=True, eq=False)
class Proof:
    """An attack on one supply, and the boxes of prices that may still hide a worse one."""

    supply: Floats
    attack: Attack
    cap: float  # on distances, which changes the cost of no scenario
    boxes: Boxes | None = None  # None until the first step
    pull: Floats | None = None  # the table of `pulls`
    served: frozenset[bytes] = frozenset()  # scenarios known to cost no more than the attack's
    effort: int = 0  # batches of boxes so far

    @property
    def to_beat(self) -> float:
        return self.attack.service.cost * (1 + PRECISION)

    def within(self, gap: float) -> bool:
        return self.attack.upper <= self.to_beat or self.attack.bounds.gap <= gap

    def market(self, problem: Problem) -> Market:
        return _capped(_market(problem, self.supply), self.cap)

    def plan(self, problem: Problem) -> Plan:
        return Plan(self.supply, problem.cost_of(self.supply), self.attack)


def outline(problem: Problem, supply: Floats, budget: Budget, upper: float = math.inf) -> Proof:
    """The bound of a static policy, or `upper` if that is less, and that policy's worst clients."""
    market, k = _market(problem, supply), problem.k
    reach = horizon(market.distances, market.stock, k, problem.callers, budget)
    market = _capped(market, reach.cap)
    uncontested = problem.model is Model.URFL or k == 1
    if uncontested:
        costs = (uncontested_flow(market.distances, market.stock) * market.distances).sum(axis=0)
    else:
        costs = capped_policy_costs(market.distances, market.stock, k)
    upper = min(upper, reach.upper, float(top_sum(costs, k)))
    if not uncontested:
        costs[list(reach.stranded)] = np.inf
    service = serve(problem, supply, np.argsort(-costs, kind="stable")[:k], budget)
    attack = Attack.of(service, service.cost if uncontested or k == problem.m else upper)
    return Proof(supply, attack, reach.cap)


def climbed(problem: Problem, proof: Proof, starts: Floats, budget: Budget) -> Proof:
    """Look for a worse scenario from these prices, one row a start, for the stocked places."""
    if proof.within(0):
        return proof
    market = proof.market(problem)
    cuts = climb(market.distances, market.k, market.stock, starts, 4, budget)
    if cuts.at(market.stock).max(initial=0) <= proof.to_beat:
        return proof
    clients = dearest(market.distances, market.k, cuts.highest(market.stock, 1).prices)[0]
    return _facing(problem, proof, clients, budget)


def advance(problem: Problem, proof: Proof, budget: Budget) -> Proof:
    """Work on the boxes with the highest bounds, as far as they stand in the way of the gap."""
    market = proof.market(problem)
    boxes = proof.boxes
    if boxes is None:
        boxes, proof = first_boxes(market, proof.attack.upper), replace(proof, pull=pulls(market))
    size = 1 + _BATCH // market.distances.size
    now, later = _choose(boxes, size, proof.attack.service.cost, budget.gap)
    parts = [later]
    while len(now) and not budget.expired:
        narrowed = narrow(market, now[:size], proof.pull)
        now, proof = now[size:], replace(proof, effort=proof.effort + 1)
        if len(narrowed.boxes):
            found = survey(market, narrowed, proof.to_beat)
            proof = _prospect(problem, market, proof, found, budget)
            proof, still_open = _settle(
                problem, market, proof, found.boxes, narrowed.choices, budget
            )
            parts.append(_children(found.boxes[still_open], found.doubt[still_open], size))
    boxes = Boxes.joined([*parts, now])
    # A soft minimum leaves a trace of a bound that is really 0.
    to_beat = proof.to_beat or PRECISION * least_positive(market.distances)
    boxes, service = boxes[boxes.bound > to_beat], proof.attack.service
    attack = Attack(service, float(boxes.bound.max(initial=service.cost)))
    return replace(proof, attack=attack, boxes=boxes)


def _capped(market: Market, cap: float) -> Market:
    if cap == math.inf:
        return market
    return replace(market, distances=np.minimum(market.distances, cap))


def _market(problem: Problem, supply: Floats) -> Market:
    stock = usable_supply(problem, supply, problem.k)
    return Market(problem.distances[stock > 0], stock[stock > 0], problem.k)


def _choose(boxes: Boxes, size: int, cost: float, gap: float) -> tuple[Boxes, Boxes]:
    """The boxes for now, and the rest. When memory runs short, those nearly closed go first."""
    urgent = np.flatnonzero(boxes.bound * (1 - gap) > cost)
    if not len(urgent):
        urgent = np.arange(len(boxes))
    keys = boxes.bound[urgent] if boxes.nbytes > _MOST_BYTES else -boxes.bound[urgent]
    # Each step copies every box, so a long list is worked on in larger bites.
    how_many = size * min(1 + boxes.nbytes // _BYTES_A_BATCH, 16)
    chosen = np.zeros(len(boxes), dtype=bool)
    chosen[urgent[np.argsort(keys, kind="stable")[:how_many]]] = True
    return boxes[chosen], boxes[~chosen]


def _children(boxes: Boxes, doubt: Floats, size: int) -> Boxes:
    """Split once, or more often while the boxes are too few to be worth a batch."""
    boxes = split(boxes, doubt)
    while 0 < len(boxes) <= min(_FEW_BOXES, size // 2):
        doubt = np.vstack([doubt, doubt])
        boxes = split(boxes, doubt)
    return boxes


def _prospect(
    problem: Problem, market: Market, proof: Proof, found: Survey, budget: Budget
) -> Proof:
    """Climb from the best prices of a batch if they beat the attack, and now and then anyway."""
    prices = found.prices[np.argsort(-found.boxes.bound, kind="stable")[:32]]
    values = top_sum(paid(market, prices), market.k) - prices @ market.stock
    if proof.effort % _BATCHES_A_CLIMB == 0:
        return climbed(problem, proof, prices[np.argsort(-values, kind="stable")[:8]], budget)
    if values.max() <= proof.to_beat:
        return proof
    return climbed(problem, proof, prices[[values.argmax()]], budget)


def _settle(
    problem: Problem, market: Market, proof: Proof, boxes: Boxes, choices: Floats, budget: Budget
) -> tuple[Proof, Mask]:
    """Serve every scenario of the nearly closed boxes that hold few. Mark the boxes left open."""
    cost, still_open = proof.to_beat, boxes.bound > proof.to_beat
    scenarios: dict[bytes, Ints] = {}
    # The smaller the problem and the longer the proof, the more it pays to try scenarios singly.
    few = 2 + proof.effort * 2_000 / market.distances.size
    nearly = boxes.bound < cost * (1 + _NEARLY_CLOSED)
    for row in np.flatnonzero(still_open & (nearly | (choices <= few))):
        if budget.expired:
            raise OutOfTime
        low, high = boxes.low[row], boxes.high[row]
        # Ties can keep many scenarios in a box however small it gets, so allow more as it shrinks.
        value = boxes.bound[row]
        most = few + 2 + math.sqrt(value / market.k / max((high - low).max(), value * 1e-12))
        inside = scenarios_in(market, low, high, min(int(most), _MOST_IN_A_LEAF))
        if inside is not None:
            still_open[row] = False
            scenarios.update((clients.tobytes(), clients) for clients in inside)
    fresh = [clients for key, clients in scenarios.items() if key not in proof.served]
    size = 1 + 8_000 // (len(market.stock) * market.k)
    for first in range(0, len(fresh), size):
        distances = market.distances[:, np.array(fresh[first : first + size])].swapaxes(0, 1)
        costs = (cheapest_flows(distances, market.stock, budget) * distances).sum(axis=(1, 2))
        if costs.max() > proof.to_beat:
            proof = _facing(problem, proof, fresh[first + int(costs.argmax())], budget)
    return replace(proof, served=proof.served.union(scenarios)), still_open


def _facing(problem: Problem, proof: Proof, clients: Ints, budget: Budget) -> Proof:
    service = serve(problem, proof.supply, clients, budget)
    if service.cost <= proof.attack.service.cost:
        return proof
    return replace(proof, attack=Attack.of(service, proof.attack.upper))
