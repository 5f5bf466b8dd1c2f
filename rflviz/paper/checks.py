"""The paper's statements, in forms that have two sides to compute.

x is the supply given to Procedure 1, U the bound on its worst case, r the radius, and ℓ the level
at which a client was classed.
"""

import math

import numpy as np

from rflviz.core.arrays import Floats, Ints, top_sum
from rflviz.core.bounds import Bounds
from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.core.transport import serve
from rflviz.paper.appendix_a import BallRounding
from rflviz.paper.appendix_b import FilterRounding
from rflviz.paper.assumptions import limits_lapse, metric_lapse, radius_lapse
from rflviz.paper.balls import within
from rflviz.paper.check import Check, Relation, compare, each_at_most
from rflviz.paper.construction import Construction
from rflviz.paper.policy import StaticPolicy, filled_from, needed_supply
from rflviz.paper.procedure import Trace, Verdict
from rflviz.paper.rounding import Rounding
from rflviz.paper.water_line import water_line

__all__ = [
    "Check",
    "Relation",
    "construction_checks",
    "policy_checks",
    "procedure_checks",
    "rounding_checks",
    "split_lapse",
]

# Checks are worked out while a page is drawn, so their one transport problem stays small.
_MOST_SERVED_AFRESH = 40


def policy_checks(problem: Problem, policy: StaticPolicy, lp: Bounds | None = None) -> list[Check]:
    """The static LP's statements. `lp` brackets LP-SCRFL, once a search has bounds on it.

    No check takes both of its sides from one source. The sources are the shares, the supply
    alone, the solver's proven bound, and the search.
    """
    costs, bought = _client_costs(problem, policy.assignment), problem.cost_of(policy.supply)
    relation, meets = (
        (Relation.EQUALS, "equals") if policy.bounds.exact else (Relation.AT_LEAST, "is at least")
    )
    statement = f"Supply + kμ + Σω, from the shares, {meets} the solver's bound"
    charged = bought + water_line(costs, problem.k).total
    checks = [compare("Equation 2", statement, charged, relation, policy.lower)]
    if problem.model is Model.URFL:
        filled = bought + _worst_case(problem, filled_from(problem.distances, policy.supply))
        statement = f"Filling from the nearest, in all, {meets} the solver's bound"
        return [*checks, compare("Theorem 1", statement, filled, relation, policy.lower)]
    dearest = np.argsort(-costs, kind="stable")[: min(problem.k, _MOST_SERVED_AFRESH)]
    statement = "Served afresh, the dearest clients pay no more than by their shares"
    afresh = _served_afresh(problem, policy.supply, dearest)
    checks.append(compare("Equation 5", statement, afresh, Relation.AT_MOST, costs[dearest].sum()))
    if lp is not None:
        statement = "A free planner's lower bound is at most the static LP"
        checks.append(compare("Static-SCRFL", statement, lp.lower, Relation.AT_MOST, charged))
    return checks


def procedure_checks(problem: Problem, trace: Trace) -> list[Check]:
    """What Procedure 1 promises about its classes."""
    classed = np.bincount([j for each in trace.rounds for j in each.clients], minlength=problem.m)
    removed = np.bincount([i for each in trace.rounds for i in each.removed], minlength=problem.n)
    most_levels = 2 + math.log(problem.k, trace.alpha)
    return [
        compare(
            "Procedure 1",
            "No facility is claimed by more than one C3 ball",
            removed.max(),
            Relation.AT_MOST,
            1,
        ),
        compare(
            "Lemma 1",
            "Every client is in exactly one class",
            (classed == 1).sum(),
            Relation.EQUALS,
            problem.m,
        ),
        compare(
            "Lemma 1",
            "The level ℓ stays below 2 + log k / log α",
            trace.top_level,
            Relation.BELOW,
            most_levels,
        ),
        compare(
            "Lemma 3",
            "C2 holds at most k clients, one day's worth",
            len(trace.clients_in(Verdict.STARVED)),
            Relation.AT_MOST,
            problem.k,
            split_lapse(problem, trace.radius_factor),
        ),
    ]


def construction_checks(
    problem: Problem, trace: Trace, construction: Construction, policy: StaticPolicy
) -> list[Check]:
    """Lemmas 2 to 4 on what each class pays, then Theorem 2. `policy` is the static LP's."""
    return _class_checks(problem, trace, construction) + _theorem_2_checks(
        problem, trace, construction, policy
    )


def theorem_2_factor(trace: Trace) -> float:
    """The constant behind Theorem 2's O(·), at the highest level that this run reached."""
    crowded = 1 + 2 * (2 * trace.top_level - 1) * trace.radius_factor
    supplied = (4 * trace.top_level + 1) * trace.radius_factor
    return max(2 + 2 * trace.alpha, 1 + max(crowded, supplied))


def rounding_checks(
    problem: Problem, policy: StaticPolicy, rounding: Rounding, plan: Plan | None = None
) -> list[Check]:
    """An appendix's steps and its theorem. An attacked `plan` sharpens the theorem's left side."""
    total = problem.cost_of(rounding.supply) + _worst_case(problem, rounding.assignment)
    if plan is not None:
        total = min(total, plan.total.upper)
    if isinstance(rounding, BallRounding):
        name, factor, steps = "Theorem 3", 4, _ball_checks(problem, policy, rounding)
    else:
        name, factor, steps = "Theorem 4", 12, _filter_checks(problem, rounding)
    statement = f"The rounded plan costs at most {factor} times the static LP"
    limit = factor * policy.total
    return [*steps, compare(name, statement, total, Relation.AT_MOST, limit, metric_lapse(problem))]


def _class_checks(problem: Problem, trace: Trace, construction: Construction) -> list[Check]:
    paid, levels = _client_costs(problem, construction.assignment), np.zeros(problem.m)
    for each in trace.rounds:
        levels[list(each.clients)] = each.level
    crowded, supplied = trace.clients_in(Verdict.CROWDED), trace.clients_in(Verdict.SUPPLIED)
    return [
        each_at_most(
            "Lemma 2",
            "No C1 client pays more than the proof's limit",
            paid[crowded],
            trace.second_stage / problem.k + 2 * (2 * levels[crowded] - 1) * trace.radius,
            metric_lapse(problem),
        ),
        compare(
            "Lemma 3",
            "C2 as a whole pays no more than the worst day",
            paid[trace.clients_in(Verdict.STARVED)].sum(),
            Relation.AT_MOST,
            trace.second_stage,
            overflow_lapse(problem, trace),
        ),
        each_at_most(
            "Lemma 4",
            "No C3 client pays more than the proof's limit",
            paid[supplied],
            (4 * levels[supplied] + 1) * trace.radius,
            metric_lapse(problem),
        ),
    ]


def _theorem_2_checks(
    problem: Problem, trace: Trace, construction: Construction, policy: StaticPolicy
) -> list[Check]:
    given = problem.cost_of(trace.supply)
    return [
        each_at_most(
            "Theorem 2",
            "No day asks a facility for more than it holds",
            needed_supply(problem, construction.assignment),
            construction.supply,
        ),
        compare(
            "Theorem 2",
            "The supply's cost grows at most 2 + 2α times",
            construction.first_stage,
            Relation.AT_MOST,
            (2 + 2 * trace.alpha) * given,
        ),
        compare(
            "Theorem 2",
            "The policy costs no less than the static LP",
            construction.total,
            Relation.AT_LEAST,
            policy.lower,
            limits_lapse(problem),
        ),
        compare(
            "Theorem 2",
            "The policy costs no more than the proof's bound",
            construction.total,
            Relation.AT_MOST,
            theorem_2_factor(trace) * (given + trace.second_stage),
            overflow_lapse(problem, trace) or metric_lapse(problem),
        ),
    ]


def _ball_checks(problem: Problem, policy: StaticPolicy, rounding: BallRounding) -> list[Check]:
    clients = [ball.client for ball in rounding.balls]
    return [
        compare(
            "Appendix A",
            "The open facilities cost at most 4 times the LP's",
            problem.cost_of(rounding.supply),
            Relation.AT_MOST,
            4 * policy.first_stage,
        ),
        each_at_most(
            "Appendix A",
            "Each client has an open facility within 3 times its radius",
            problem.distances[rounding.supply > 0].min(axis=0, initial=np.inf)[clients],
            3 * np.array([ball.radius for ball in rounding.balls]),
            metric_lapse(problem),
        ),
    ]


def _filter_checks(problem: Problem, rounding: FilterRounding) -> list[Check]:
    near = within(problem.distances, 3 * rounding.radii) & (rounding.whole_supply >= 1)[:, None]
    return [
        compare(
            "Appendix B",
            "Each client keeps at least ½ on whole facilities within 3g",
            (rounding.whole_assignment * near).sum(axis=0).min(),
            Relation.AT_LEAST,
            1 / 2,
            metric_lapse(problem),
        ),
        each_at_most(
            "Appendix B",
            "After the doubling, every scenario fits in the supply",
            needed_supply(problem, rounding.assignment),
            rounding.supply,
        ),
    ]


def split_lapse(problem: Problem, radius_factor: float) -> str | None:
    """The broken assumptions, if any, behind Lemma 3's limit on C2."""
    lapses = (radius_lapse(radius_factor), metric_lapse(problem))
    return "; ".join(lapse for lapse in lapses if lapse) or None


def overflow_lapse(problem: Problem, trace: Trace) -> str | None:
    """Once C2 fits in one day, the rest of the proof no longer needs its radius factor."""
    if len(trace.clients_in(Verdict.STARVED)) <= problem.k:
        return None
    return "C2 holds more than k clients"


def _served_afresh(problem: Problem, supply: Floats, clients: Ints) -> float:
    """The cheapest service of these clients, which is infinite if the supply falls short."""
    try:
        return serve(problem, supply, clients.tolist()).cost
    except InputError:
        return math.inf


def _client_costs(problem: Problem, assignment: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", problem.distances, assignment))


def _worst_case(problem: Problem, assignment: Floats) -> float:
    return float(top_sum(_client_costs(problem, assignment), problem.k))
