import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.decision import words
from rflviz.story.decision.comparison import compare
from rflviz.story.findings import compared
from rflviz.story.outputs.report import report_html
from tests.examples import AWKWARD_NAMES, awkward, islands, solved


class Page(HTMLParser):
    """A report's pieces of text, and each element as its tag and attributes."""

    def __init__(self, analysis):
        super().__init__()
        self.texts, self.elements = [], []
        findings = compared(analysis, Budget.of(0))
        self.compared = compare(findings)
        self.feed(report_html(findings))
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def drawn(self, style):
        return [found for tag, found in self.elements if tag != "i" and found.get("class") == style]


def test_a_city_report_has_the_answer_a_map_and_labelled_samples_and_no_greek():
    analysis = solve_fully(load_sample("hurricane-season"), Budget.of(0))
    page = Page(analysis)
    sides = page.compared.sides
    assert words.headline(page.compared) in page.texts
    assert page.drawn("land")[0]["d"].startswith("M")
    assert len(page.drawn("stock")) == sum((side.supply > 0).sum() for side in sides)
    assert len(page.drawn("caller")) == len(sides) * analysis.problem.k
    for said in ("a sample, not a guarantee: 10 random days", "USD per km", "are made up"):
        assert said in page.text
    assert not re.search("[\u0370-\u03ffℓ]|SCRFL|URFL|LP", page.text)


def test_users_text_stays_text_and_the_page_loads_nothing():
    page = Page(awkward())
    assert {*AWKWARD_NAMES, "=2+2 <script>"} <= set(page.texts)
    plain = Page(solved(islands(list("abcdefgh"), notes=("note",))))
    assert [tag for tag, _ in page.elements if tag in "bi"] == [
        tag for tag, _ in plain.elements if tag in "bi"
    ]
    assert not {tag for tag, _ in page.elements} & {"script", "link", "img"}
    assert not {name for _, found in page.elements for name in found} & {"src", "href"}


def test_a_long_plan_and_long_notes_are_cut_and_say_so():
    notes = ("Unused columns: " + "x, " * 600, "No k was given.")
    page = Page(solved(islands([f"Site {i}" for i in range(20)], notes=notes)))
    assert page.texts[page.texts.index("10 more sites") :][:4] == [
        "10 more sites",
        "10",
        "In all",
        "20",
    ]
    assert "No k was given. • The plan's Excel workbook has 1 more note." in page.texts


@pytest.mark.parametrize(
    "instance",
    [
        Instance.from_points([(5, 5)], [(5, 5)], costs=0, k=1),
        Instance.from_points([(0, 90)], [(0, 90)], costs=1, k=1, metric="great-circle"),
        Instance.from_points([(1e15, 0)], [(-1e15, 0)], costs=1e-9, k=1, model="urfl"),
        replace(islands(["a", "b"]), distance_cost=1e-9),
        Instance.from_distances([[0, 0]], costs=0, k=1),
    ],
)
def test_a_degenerate_map_is_still_drawn_inside_its_frame(instance):
    page = Page(solve_fully(instance, Budget.of(60)))
    assert all(0 < float(square["x"]) < 380 for square in page.drawn("stock"))
    assert page.drawn("stock")
    assert not re.search(r"\b(nan|inf)\b", str(page.elements) + page.text)
