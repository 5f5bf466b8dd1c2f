"""Each result as text to read."""

from collections.abc import Sequence

import numpy as np

from rflviz.analysis.pipeline import Analysis, Source
from rflviz.analysis.today import Today
from rflviz.api.text import note_list, page, paragraph, table
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Plan
from rflviz.core.problem import Problem
from rflviz.core.wording import at_most, count, number, span, with_unit
from rflviz.paper.procedure import Trace, Verdict
from rflviz.story.answer import answer

_SOURCES = {Source.STATIC_LP: "the static LP's supply", Source.SEARCH: "the search's best supply"}


def solution_summary(analysis: Analysis, today: Today | None, notes: Sequence[str]) -> str:
    instance, optimum = analysis.instance, analysis.optimum
    plans = {"Recommended plan": optimum.recommended} if optimum else {}
    if today is not None and today.plan is not None:
        plans["Stock today"] = today.plan
    if analysis.paper is not None:
        plans["Paper's plan"] = analysis.paper
    worst = [
        f"Worst clients found against the {name.lower()}: "
        f"{_some(instance, plan.attack.service.clients, 30)}"
        for name, plan in plans.items()
    ]
    return page(
        _heading(instance, analysis.problem),
        paragraph(answer(analysis)) if optimum else "",
        _costs(analysis, plans),
        _supplies(analysis, plans),
        "\n".join(map(paragraph, worst)),
        note_list(notes),
    )


def attack_summary(instance: Instance, problem: Problem, plan: Plan, notes: Sequence[str]) -> str:
    service, currency = plan.attack.service, instance.currency
    proof = "No scenario costs more."
    if not plan.attack.bounds.exact:
        proof = f"No scenario costs more than {with_unit(at_most(plan.attack.upper), currency)}."
    verdict = (
        f"Serving the worst {count(problem.k, 'client')} found costs "
        f"{with_unit(number(service.cost), currency)}. {proof} "
        f"With the supply, the total is {with_unit(span(plan.total), currency)}."
    )
    rows = [("Facility", "Supply", "Serves", "Clients")]
    for i in np.flatnonzero(plan.supply > 0):
        served = [service.clients[t] for t in np.flatnonzero(service.flow[i] > 1e-9)]
        amounts = number(plan.supply[i]), number(service.flow[i].sum())
        rows.append((instance.facilities[i].id, *amounts, _some(instance, served, 30)))
    return page(
        _heading(instance, problem), paragraph(verdict), table(rows, "<>><"), note_list(notes)
    )


def split_summary(analysis: Analysis, source: Source, trace: Trace, notes: Sequence[str]) -> str:
    instance = analysis.instance
    given = (
        f"Procedure 1 ran on {_SOURCES[source]}, whose second stage costs at most "
        f"{with_unit(at_most(trace.second_stage), instance.currency)}. "
        f"The radius is {with_unit(number(trace.radius), instance.currency)} "
        f"(factor {number(trace.radius_factor)}), and alpha is {number(trace.alpha)}."
    )
    rows: list[Sequence[str]] = [("Round", "Centre", "Level", "Class", "Size", "Clients")]
    sizes = dict.fromkeys((Verdict.CROWDED, Verdict.STARVED, Verdict.SUPPLIED), 0)
    for t, each in enumerate(trace.rounds, 1):
        sizes[each.verdict] += len(each.clients)
        facts = t, instance.clients[each.centre].id, each.level, each.verdict.value
        rows.append((*map(str, facts), str(len(each.clients)), _some(instance, each.clients, 8)))
    totals = ", ".join(f"{kind.value} has {count(size, 'client')}" for kind, size in sizes.items())
    heading = _heading(instance, analysis.problem)
    return page(heading, paragraph(given), table(rows, "><><><"), f"{totals}.", note_list(notes))


def _heading(instance: Instance, problem: Problem) -> str:
    size = f"{count(problem.n, 'facility', 'facilities')}, {count(problem.m, 'client')}"
    facts = f"{problem.model.name}, {size}, k = {problem.k}"
    return paragraph(f"{instance.name}: {facts}" if instance.name else facts)


def _costs(analysis: Analysis, plans: dict[str, Plan]) -> str:
    currency, static = analysis.instance.currency, analysis.static
    rows = [(f"Cost ({currency})" if currency else "Cost", "Supply", "Worst case", "Total")]
    for name, plan in plans.items():
        rows.append((name, number(plan.supply_cost), span(plan.attack.bounds), span(plan.total)))
    if analysis.has_static:
        stages = number(static.first_stage), number(static.second_stage)
        rows.append(("Static LP", *stages, span(static.bounds)))
    if analysis.optimum is not None:
        rows.append(("LP optimum", "", "", span(analysis.optimum.lp)))
        rows.append(("Optimum", "", "", span(analysis.optimum.integer)))
    return table(rows, "<>>>") if rows[1:] else ""


def _supplies(analysis: Analysis, plans: dict[str, Plan]) -> str:
    columns = {name: plan.supply for name, plan in plans.items()}
    if analysis.has_static:
        columns["Static LP"] = analysis.static.supply
    if not columns:
        return ""
    supplies = np.array(list(columns.values()))
    rows = [("Open" if analysis.problem.model is Model.URFL else "Units", *columns)]
    for i in np.flatnonzero(supplies.max(axis=0) > 1e-9):
        rows.append((analysis.instance.facilities[i].id, *map(number, supplies[:, i])))
    rows.append(("In all", *map(number, supplies.sum(axis=1))))
    return table(rows, "<" + ">" * len(supplies))


def _some(instance: Instance, clients: Sequence[int], most: int) -> str:
    names = ", ".join(instance.clients[j].id for j in clients[:most])
    return names if len(clients) <= most else f"{names} and {len(clients) - most:,} more"
