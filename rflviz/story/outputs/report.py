"""The one-page report: a self-contained page that prints on one sheet of A4 or Letter."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from rflviz.analysis.pipeline import Analysis, optimum_of
from rflviz.analysis.robustness import Robustness
from rflviz.core.instance import Instance, Model
from rflviz.core.plan import Plan
from rflviz.core.wording import at_least, at_most, count, number
from rflviz.story.answer import answer, price_of_robustness, shorten, stocked
from rflviz.story.board import Mark
from rflviz.story.look import COLOURS
from rflviz.story.outputs.assumptions import assumptions, notes
from rflviz.story.outputs.report_chart import days_chart
from rflviz.story.outputs.report_map import legend_key, plan_map

# What one sheet has room for.
_MOST_ROWS = 13
_MOST_NOTE_CHARACTERS = 1200


def report_html(analysis: Analysis, robustness: Robustness) -> str:
    instance, problem = analysis.instance, analysis.problem
    plan = optimum_of(analysis).recommended
    unit = shorten(instance.currency, 16) or "cost units"
    facts = (
        count(problem.n, "candidate site"),
        count(problem.m, "client"),
        f"up to {problem.k:,} calling at once",
    )
    template = files("rflviz.story.outputs").joinpath("report.html").read_text(encoding="utf-8")
    return Template(template).substitute(
        palette=" ".join(f"--{name}: {colour};" for name, colour in COLOURS.items()),
        title=escape(instance.name or "Supply plan"),
        name=escape(instance.name),
        facts=" · ".join(facts),
        answer=escape(answer(analysis)),
        figures=_figures(analysis, unit),
        day="worst day" if plan.attack.bounds.exact else "worst day found",
        map=plan_map(instance, plan),
        client_key=legend_key(Mark.PLAIN),
        caller_key=legend_key(Mark.CALLS),
        stocked="Open site" if instance.model is Model.URFL else "Units stocked",
        plan=_plan_table(instance, plan, unit),
        price=escape(price_of_robustness(robustness, instance.currency)),
        chart=days_chart(robustness, f"Total, {unit}"),
        samples=_about_the_samples(robustness, problem.k),
        assumptions="".join(f"<li>{escape(line)}</li>" for line in assumptions(analysis)),
        notes=escape(_notes_that_fit(notes(analysis))),
    )


def _figures(analysis: Analysis, unit: str) -> str:
    optimum = optimum_of(analysis)
    plan, best = optimum.recommended, optimum.integer
    figures = (
        ("Paid up front", "", number(plan.supply_cost)),
        ("Service on the worst day", "at most ", at_most(plan.attack.upper)),
        ("Worst-case total", "at most ", at_most(plan.total.upper)),
        ("Any plan's worst case", "at least ", at_least(best.lower)),
    )
    return "".join(
        f"<div><dt>{name}</dt><dd>{bound}<b>{amount}</b> {escape(unit)}</dd></div>"
        for name, bound, amount in figures
    )


def _plan_table(instance: Instance, plan: Plan, unit: str) -> str:
    sites = stocked(plan.supply)
    shown = sites if len(sites) <= _MOST_ROWS else sites[: _MOST_ROWS - 1]
    groups = [(instance.facilities[i].id, [i]) for i in shown]
    if len(shown) < len(sites):
        groups.append((count(len(sites) - len(shown), "more site"), sites[len(shown) :]))
    rows = []
    for name, group in [*groups, ("In all", sites)]:
        cost = sum(plan.supply[i] * instance.facilities[i].cost for i in group)
        rows.append(_row("td", name, number(plan.supply[group].sum()), number(cost)))
    amount = "Open" if instance.model is Model.URFL else "Units"
    heading = _row("th", "Site", amount, f"Cost, {unit}" if instance.currency else "Cost")
    return f"<thead>{heading}</thead><tbody>{''.join(rows[:-1])}</tbody><tfoot>{rows[-1]}</tfoot>"


def _row(tag: str, *cells: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _about_the_samples(robustness: Robustness, k: int) -> str:
    best = "to within the search's tolerance" if robustness.proven else "though not proven the best"
    return (
        f"The bars are a sample, not a guarantee: {count(robustness.fresh_days, 'random day')}, "
        f"with {count(k, 'caller')} each and all clients equally likely. "
        f"The plan for the average is the cheapest{'' if robustness.proven else ' found'} on a "
        f"separate sample of {count(robustness.training_days, 'day')}, {best}. "
        "The worst cases are proven for every day."
    )


def _notes_that_fit(lines: Sequence[str]) -> str:
    """All the notes if there is room. The longest, which list rows and columns, go first."""
    kept = list(lines)
    while sum(len(line) + 3 for line in kept) > _MOST_NOTE_CHARACTERS:
        kept.remove(max(kept, key=len))
    if len(kept) < len(lines):
        kept.append(f"The plan's Excel workbook has {count(len(lines) - len(kept), 'more note')}.")
    return " • ".join(kept)
