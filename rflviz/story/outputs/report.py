"""The one-page report: a self-contained page that prints on one sheet of A4 or Letter."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

import numpy as np

from rflviz.core.wording import count, number
from rflviz.story.answer import shorten
from rflviz.story.board import Mark, Table
from rflviz.story.decision import tables, words
from rflviz.story.decision.chart import sampled
from rflviz.story.decision.comparison import Comparison, compare
from rflviz.story.findings import Findings
from rflviz.story.look import COLOURS
from rflviz.story.outputs.assumptions import assumptions, notes
from rflviz.story.outputs.report_chart import days_chart
from rflviz.story.outputs.report_map import legend_key, plan_map

# What one sheet has room for.
_MOST_ROWS = 11
_MOST_CHANGES = 3
_LONGEST_NAME = 19  # beside two plans
_MOST_NOTE_CHARACTERS = 500


def report_html(findings: Findings) -> str:
    compared, analysis = compare(findings), findings.analysis
    instance, problem = analysis.instance, analysis.problem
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
        headline=escape(words.headline(compared)),
        caption=escape(words.caption(compared)),
        sureness=escape(words.sureness(compared)),
        maps=_maps(compared),
        client_key=legend_key(Mark.PLAIN),
        caller_key=legend_key(Mark.CALLS),
        stocked="Open site" if compared.opens else "Units stocked",
        costs=_table(tables.cost_table(compared), "costs"),
        changes=_changes(compared),
        sites=_table(_site_table(compared), "sites"),
        days=_days(compared),
        assumptions="".join(f"<li>{escape(line)}</li>" for line in assumptions(analysis)),
        notes=escape(_notes_that_fit(notes(analysis))),
    )


def _maps(compared: Comparison) -> str:
    sides = compared.sides
    return "".join(
        f"<figure><h3>{escape(words.title(compared, side))}</h3>"
        f"{plan_map(compared.instance, side, side.supply - sides[0].supply)}</figure>"
        for side in sides
    )


def _changes(compared: Comparison) -> str:
    if compared.other is None or not compared.changes:
        return ""
    first = compared.changes[:_MOST_CHANGES]
    table = _table(tables.change_table(compared, compared.other, first), "changes")
    note = tables.greedy_note(first)
    return f'<h2>If we can do only one thing</h2>{table}<p class="small">{note}</p>'


def _site_table(compared: Comparison) -> Table:
    """The largest changes first, and then the fullest sites."""
    supplies = np.array([side.supply for side in compared.sides])
    order = np.lexsort((-supplies[-1], -np.abs(supplies[-1] - supplies[0])))
    sites = [i for i in order.tolist() if supplies[:, i].any()]
    shown = sites if len(sites) <= _MOST_ROWS else sites[: _MOST_ROWS - 1]
    groups = [(compared.instance.facilities[i].id, [i]) for i in shown]
    if len(supplies) > 1:
        groups = [(shorten(name, _LONGEST_NAME), group) for name, group in groups]
    if len(shown) < len(sites):
        groups.append((count(len(sites) - len(shown), "more site"), sites[len(shown) :]))
    rows = [["Open" if compared.opens else "Units", *(side.name for side in compared.sides)]]
    rows[0] += ["Change"] * (len(supplies) - 1)
    for name, group in [*groups, ("In all", sites)]:
        units = supplies[:, group].sum(axis=1).tolist()
        rows.append([name, *map(number, units), *(tables.signed(units[0], u) for u in units[1:])])
    return Table(rows, len(groups))


def _table(table: Table, style: str) -> str:
    def row(tag: str, cells: Sequence[str], strong: bool = False) -> str:
        start = '<tr class="strong">' if strong else "<tr>"
        return f"{start}{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    heading, *lines = table.rows
    body = "".join(row("td", cells, at == table.strong) for at, cells in enumerate(lines))
    return (
        f'<table class="{style}"><thead>{row("th", heading)}</thead><tbody>{body}</tbody></table>'
    )


def _days(compared: Comparison) -> str:
    if not (rows := sampled(compared)):
        return ""
    about = (
        f"The bars are a sample, not a guarantee: {count(len(rows[0][1]), 'random day')}, with "
        f"{count(compared.analysis.problem.k, 'caller')} each and all clients equally likely."
    )
    if (average := compared.average) is not None:
        best = (
            "to within the search's tolerance" if average.proven else "though not proven the best"
        )
        about += (
            f" The average plan is the cheapest{'' if average.proven else ' found'} on a "
            f"separate sample of {count(average.training_days, 'day')}, {best}."
        )
    chart = days_chart(rows, f"Total, {shorten(compared.instance.currency, 16) or 'cost units'}")
    return f'<h2>Ordinary days and the worst day</h2>{chart}<p class="small">{about}</p>'


def _notes_that_fit(lines: Sequence[str]) -> str:
    """All the notes if there is room. The longest, which list rows and columns, go first."""
    kept = list(lines)
    while sum(len(line) + 3 for line in kept) > _MOST_NOTE_CHARACTERS:
        kept.remove(max(kept, key=len))
    if len(kept) < len(lines):
        kept.append(f"The plan's Excel workbook has {count(len(lines) - len(kept), 'more note')}.")
    return " • ".join(kept)
