"""The files that the commands write, each made within one budget."""

from collections import deque
from dataclasses import dataclass, replace

from rflviz.analysis.batch import Watcher, shortfalls, solve_fully
from rflviz.analysis.curve import cost_curve
from rflviz.analysis.pipeline import Analysis, share
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.static.whole_assignments import best_whole_assignment
from rflviz.story.answer import answer
from rflviz.story.decision import words
from rflviz.story.decision.comparison import compare
from rflviz.story.findings import Findings, compared
from rflviz.story.outputs.export import export_html
from rflviz.story.outputs.report import report_html
from rflviz.story.outputs.spreadsheet import plan_csv, plan_xlsx

REPORT_SUFFIXES = (".html", ".csv", ".xlsx")


@dataclass(frozen=True)
class Document:
    data: bytes
    answer: str
    notes: tuple[str, ...]


def make_report(instance: Instance, suffix: str, budget: Budget, watch: Watcher) -> Document:
    """The one-page report or the plan's spreadsheet, as one of REPORT_SUFFIXES says."""
    compares = suffix != ".csv" or instance.has_stock
    analysis, notes = _solved(instance, share(budget, 0.7 if compares else 1), watch)
    findings = compared(analysis, budget) if compares else Findings(analysis)
    if suffix == ".html":
        data = report_html(findings).encode()
    else:
        data = plan_csv(findings) if suffix == ".csv" else plan_xlsx(findings)
    return Document(data, _answer(findings), notes)


def make_export(instance: Instance, budget: Budget, watch: Watcher) -> Document:
    """The whole story as one page. Each part hands the time that it leaves on to the next."""
    analysis, notes = _solved(instance, share(budget, 0.55), watch)
    findings = compared(analysis, share(budget, 0.45))
    whole = best_whole_assignment(analysis.problem, share(budget, 0.3))
    curve = deque(cost_curve(analysis, budget), maxlen=1)[0]
    page = export_html(replace(findings, curve=curve, whole=whole))
    return Document(page.encode(), _answer(findings), notes)


def _answer(findings: Findings) -> str:
    if findings.today is None:
        return answer(findings.analysis)
    comparison = compare(findings)
    return f"{words.headline(comparison)}. {words.caption(comparison)}"


def _solved(instance: Instance, budget: Budget, watch: Watcher) -> tuple[Analysis, tuple[str, ...]]:
    analysis = solve_fully(instance, budget, watch)
    return analysis, analysis.notes + shortfalls(analysis, budget)
