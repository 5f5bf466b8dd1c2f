"""Run a job, and put its result in the user's own ids."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from rflviz.analysis import batch
from rflviz.analysis.batch import Watcher, shortfall, shortfalls, unwatched
from rflviz.analysis.pipeline import Analysis, procedure_input
from rflviz.analysis.radius import fitted_factor
from rflviz.api import results
from rflviz.api.arguments import supply_array
from rflviz.api.figures import draw_attack, draw_solution, draw_split
from rflviz.api.summaries import attack_summary, solution_summary, split_summary
from rflviz.core.arrays import Floats
from rflviz.core.bounds import Bounds, ordered
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError, SolverError
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Attack, Plan
from rflviz.core.problem import Problem, pose
from rflviz.core.routes import places_to_stock, shortage_clause
from rflviz.core.shortage import Undecided
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR, Procedure, Trace, Verdict
from rflviz.search.adversary.attacks import attacks

_LEAST_SECONDS_FOR_ROUTES = 2.0


def run_solve(
    instance: Instance, quick: bool, budget: Budget, watch: Watcher = unwatched
) -> results.Solution:
    today = batch.attack_today(instance, budget)
    analysis = (batch.solve_quickly if quick else batch.solve_fully)(instance, budget, watch)
    problem, static, optimum = analysis.problem, analysis.static, analysis.optimum
    today = today and batch.settle_today(analysis, today, budget)
    notes = (
        analysis.notes + shortfalls(analysis, budget) + batch.today_notes(analysis, today, budget)
    )
    static_lp = results.StaticLP(*_limits(static.bounds), _by_id(instance, static.supply))
    return results.Solution(
        model=problem.model.value,
        k=problem.k,
        facilities=problem.n,
        clients=problem.m,
        static_lp=static_lp if analysis.has_static else None,
        plans=results.Plans(
            paper=_plan(instance, analysis.paper) if analysis.paper else None,
            recommended=_plan(instance, optimum.recommended) if optimum else None,
            today=_plan(instance, today.plan) if today and today.plan else None,
        ),
        lp_optimum=Bounds(*_limits(optimum.lp)) if optimum else None,
        optimum=Bounds(*_limits(optimum.integer)) if optimum else None,
        notes=notes,
        _summary=solution_summary(analysis, today, notes),
        _has_stock=today is not None,
        _draw=partial(draw_solution, analysis),
    )


def run_attack(
    instance: Instance, supply: Mapping[str, float], budget: Budget, watch: Watcher = unwatched
) -> results.Attack:
    problem = pose(instance)
    units = supply_array(instance, supply)
    _check_routes(instance, problem, units, budget)
    for found in attacks(problem, units, budget):
        watch("worst case", found.bounds)
    if problem.routes is not None:
        found = Attack.of(found.service, min(found.upper, problem.longest_day))
    plan = Plan(units, problem.cost_of(units), found)
    notes = problem.notes + shortfall("the worst case", found.bounds, budget)
    lower, upper = _limits(found.bounds)
    return results.Attack(
        clients=_ids(instance, found.service.clients),
        lower=lower,
        upper=upper,
        notes=notes,
        _summary=attack_summary(instance, problem, plan, notes),
        _draw=partial(draw_attack, instance, units, found.service),
    )


def _check_routes(instance: Instance, problem: Problem, units: Floats, budget: Budget) -> None:
    """Refuse a supply that has no worst case, because some day cannot be served at all."""
    if problem.routes is None:
        return
    time = Budget.of(max(budget.remaining, _LEAST_SECONDS_FOR_ROUTES))
    try:
        shortage = problem.shortage(units, time)
    except Undecided:
        raise SolverError(
            "Time ran out before it was known whether this supply can serve every day. "
            "Raise the time limit."
        ) from None
    if shortage is not None:
        raise InputError(
            f"This supply cannot serve every day. If {shortage_clause(instance, shortage)}. "
            f"Put more at {places_to_stock(instance, shortage)}."
        )


def run_split(
    instance: Instance,
    alpha: float | None,
    radius_factor: float | str | None,
    budget: Budget,
    watch: Watcher = unwatched,
) -> results.Split:
    if instance.model is Model.URFL:
        raise InputError(
            "In URFL there is nothing to split: the static LP is already optimal (Theorem 1). "
            "Use the model SCRFL."
        )
    fit = radius_factor == "fit"
    if isinstance(radius_factor, str):
        if not fit:
            raise InputError(f'The radius factor is {radius_factor!r}. Give a number, or "fit".')
        radius_factor = None
    instance = replace(
        instance,
        alpha=instance.alpha if alpha is None else alpha,
        radius_factor=instance.radius_factor if radius_factor is None else radius_factor,
    )
    analysis = batch.solve_relaxation(instance, budget, watch)
    given = procedure_input(analysis)
    procedure = Procedure(analysis.problem, given.supply, given.second_stage)
    factor = fitted_factor(procedure, instance.alpha) if fit else instance.radius_factor
    trace = procedure.run(factor or PAPER_RADIUS_FACTOR, instance.alpha)
    notes = _split_notes(analysis, trace, budget, fit)
    return results.Split(
        source=given.source.value,
        supply=_by_id(instance, given.supply),
        second_stage=float(given.second_stage),
        radius=float(trace.radius),
        alpha=float(trace.alpha),
        radius_factor=float(trace.radius_factor),
        rounds=tuple(
            results.Round(
                instance.clients[each.centre].id,
                int(each.level),
                each.verdict.value,
                _ids(instance, each.clients),
            )
            for each in trace.rounds
        ),
        notes=notes,
        _summary=split_summary(analysis, given.source, trace, notes),
        _draw=partial(draw_split, instance, trace),
    )


def _split_notes(analysis: Analysis, trace: Trace, budget: Budget, fit: bool) -> tuple[str, ...]:
    notes = analysis.notes
    if analysis.optimum is not None:
        notes += shortfall("the LP optimum", analysis.optimum.lp, budget)
    if trace.radius_factor <= 4:
        fits = len(trace.clients_in(Verdict.STARVED)) <= analysis.problem.k
        notes += (
            f"The limit of k clients in C2 {'holds' if fits else 'fails'} on this map. "
            "The paper promises it only for a radius factor above 4.",
        )
    if len(trace.rounds) == 1 and analysis.problem.m > 1 and trace.radius > 0:
        hint = "" if fit else ' The radius factor "fit" may show more of the split.'
        notes += (f"One ball took every client.{hint}",)
    return notes


def _plan(instance: Instance, plan: Plan) -> results.Plan:
    clients = _ids(instance, plan.attack.service.clients)
    return results.Plan(
        {name: round(units) for name, units in _by_id(instance, plan.supply).items()},
        float(plan.supply_cost),
        results.WorstCase(*_limits(plan.attack.bounds), clients),
    )


def _by_id(instance: Instance, supply: Floats) -> dict[str, float]:
    return {instance.facilities[i].id: float(supply[i]) for i in np.flatnonzero(supply > 0)}


def _ids(instance: Instance, clients: Iterable[int]) -> tuple[str, ...]:
    return tuple(instance.clients[j].id for j in clients)


def _limits(bounds: Bounds) -> tuple[float, float]:
    """Plain floats, in order even where rounding has left one a hair past the other."""
    bounds = ordered(bounds.lower, bounds.upper)
    return float(bounds.lower), float(bounds.upper)
