"""What Decide says in each state of a comparison. tests/story/truth holds its figures true."""

import csv
import io
from dataclasses import replace

import openpyxl
import pytest

import rflviz
from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.story.chapters.decide.chapter import tracks
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings, compared
from rflviz.story.narrator import Narrator
from rflviz.story.outputs.report import report_html
from rflviz.story.outputs.spreadsheet import plan_csv, plan_xlsx
from tests.analysis.test_today import stocked
from tests.paper.maps import CASES

TOWN = rflviz.load(CASES / "today.json")


def found(instance):
    return compared(solve_fully(instance, Budget(gap=0)), Budget(gap=0))


def told(findings, track="main"):
    (step,) = next(t.steps for t in tracks(Narrator(findings, Choices(), True)) if t.id == track)
    return step


def test_the_headline_the_table_and_the_maps_agree():
    step = told(found(TOWN))
    assert step.headline.endswith(": save 130.5 on the worst day")
    assert step.table.rows[3] == ["Worst-day total", "242.3", "111.9", "−130.5"]
    before, after = step.layers.supply, step.layers.beside.supply
    tags = {
        i: int(t.split()[0].replace("−", "-")) for i, t in step.layers.beside.facility_tags.items()
    }
    assert {i: before.get(i, 0) + tags.get(i, 0) for i in range(4)} == {
        i: after.get(i, 0) for i in range(4)
    }
    assert [mark["x"][0] for mark in step.chart.data[1::2]] == pytest.approx([242.3356, 111.8741])
    assert "greedy" in told(found(TOWN), "first").aside


def test_kept_stock_is_only_added_to():
    step = told(found(replace(TOWN, keep_stock=True)))
    assert all(tag.startswith("+") for tag in step.layers.beside.facility_tags.values())
    assert "What is new costs" in step.text
    assert step.offers[0].on


def test_no_stock_given_is_not_a_stock_of_nothing():
    assert "No stock is given" in told(found(stocked(TOWN, [None] * 4))).text
    assert told(found(stocked(TOWN, [0] * 4))).text.startswith("Today you are 3 units short.")


@pytest.mark.parametrize("stock", [(1, 0), (0, 1)])
def test_a_stock_as_good_as_the_best_is_left_alone_in_every_output(stock):
    findings = found(stocked(Instance.from_distances([[4], [4]], costs=1, k=1), stock))
    assert told(findings).headline == "Change nothing: today’s plan is the best"
    assert told(findings).layers.beside is None
    assert "Change nothing" in report_html(findings)
    (row,) = csv.DictReader(io.StringIO(plan_csv(findings).decode("utf-8-sig")))
    assert (row["Facility"], row["Change"]) == (f"F{stock.index(1) + 1}", "0")


@pytest.mark.parametrize(
    ("slack", "ending"),
    [(10, "save at least 120.4 on the worst day"), (150, "no saving is proven")],
)
def test_with_open_bounds_a_saving_is_a_bound(slack, ending):
    findings = found(TOWN)
    plan = findings.today.plan
    service = replace(plan.attack.service, cost=plan.attack.service.cost - slack)
    loose = replace(plan, attack=replace(plan.attack, service=service))
    step = told(replace(findings, today=replace(findings.today, standing=loose)))
    assert step.headline.endswith(ending)
    assert " to " in step.table.rows[3][1]
    assert "worst day found" in step.layers.title


def test_results_for_another_stock_are_not_shown():
    findings = found(TOWN)
    other = replace(findings.analysis, instance=stocked(TOWN, [0, 3, 0, 0]))
    assert told(Findings(other, today=findings.today)).layers.beside is None


def test_the_plan_for_the_average_is_called_the_best_only_if_proven():
    findings = found(Instance.from_distances([[4]], costs=1, k=1))
    assert "also the best plan for an average day" in told(findings).text
    unproven = replace(findings, robustness=replace(findings.robustness, proven=False))
    assert "one may exist" in told(unproven).text


def test_the_workbook_carries_the_comparison():
    book = openpyxl.load_workbook(io.BytesIO(plan_xlsx(found(TOWN))))
    rows = {name: cells for name, *cells in book["Comparison"].values}
    assert rows["Worst-day total"] == pytest.approx([242.3356, 111.8741])
    assert "If we can do only one thing" in rows
    heading, *sites = book["Plan"].values
    assert sum(site[heading.index("Today")] for site in sites) == 4
