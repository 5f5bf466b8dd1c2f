"""The proof that follows the search's favourite supply, and tells the master what it finds."""

from dataclasses import dataclass, replace

import numpy as np

from rflviz.core.arrays import Floats
from rflviz.core.budget import Budget
from rflviz.core.plan import Attack, Plan
from rflviz.core.transport import serve, usable_supply
from rflviz.search.adversary.prices import cuts_of, dearest
from rflviz.search.adversary.proof import Proof, advance, climbed, outline
from rflviz.search.optimum.master import Master

_MOST_CARRIED_BYTES = 4_000_000


@dataclass
class Prover:
    master: Master
    proof: Proof | None

    def has_work(self, favourite: Floats, limit: float, tolerance: float) -> bool:
        """Turn to the favourite if the supply in hand costs over `limit`. Is anything unproven?"""
        if self.proof is None or self._behind(self.proof, favourite, limit):
            self.proof = None
            return True
        return not self.proof.within(2 * tolerance)

    def step(self, favourite: Floats, tolerance: float, budget: Budget) -> tuple[Plan, int]:
        """Begin or advance the proof. Return its plan, and the work that this took."""
        problem, before = self.master.problem, self.proof
        if before is None:
            self.proof = proof = examined(self.master, favourite, budget)
            return proof.plan(problem), 1
        self.proof = proof = advance(problem, before, replace(budget, gap=2 * tolerance))
        if proof.attack.service is not before.attack.service:
            teach(self.master, proof.plan(problem))
        return proof.plan(problem), proof.effort - before.effort

    def carried(self) -> Proof | None:
        """The proof, without its boxes if they are too many to be worth sending anywhere."""
        proof = self.proof
        if proof is None or proof.boxes is None or proof.boxes.nbytes <= _MOST_CARRIED_BYTES:
            return proof
        return replace(proof, boxes=None, pull=None)

    def _behind(self, proof: Proof, favourite: Floats, limit: float) -> bool:
        dearer = proof.plan(self.master.problem).total.lower > limit
        return dearer and not np.array_equal(proof.supply, favourite)


def examined(master: Master, supply: Floats, budget: Budget) -> Proof:
    """The start of a proof, with the worst scenario that the master's cuts lead to."""
    problem = master.problem
    stocked = usable_supply(problem, supply, problem.k) > 0
    starts = master.cuts.highest(supply, 2).prices[:, stocked]
    proof = climbed(problem, outline(problem, supply.copy(), budget), starts, budget)
    teach(master, proof.plan(problem))
    return proof


def revisited(master: Master, plan: Plan, budget: Budget) -> Plan:
    """The plan under the scenario that the master's highest cut picks."""
    problem, supply = master.problem, plan.supply
    clients = dearest(master.distances, problem.k, master.cuts.highest(supply, 1).prices)[0]
    service = serve(problem, supply, clients, budget)
    return replace(plan, attack=Attack.of(service, plan.attack.upper))


def teach(master: Master, plan: Plan) -> None:
    """Add the cut of a plan's worst known scenario."""
    service = plan.attack.service
    stocked = usable_supply(master.problem, plan.supply, master.problem.k) > 0
    scenario = master.distances[None, :, service.clients]
    master.learn(cuts_of(scenario, stocked, service.flow[None, stocked]), plan.supply)
