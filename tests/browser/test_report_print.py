import re
from dataclasses import replace

import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.formats.examples.generate import uniform
from rflviz.story.findings import compared
from rflviz.story.outputs.report import report_html


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_fullest_report_prints_on_one_sheet(browser, paper):
    plain = uniform(30, 60, 20, seed=0)
    depots = [replace(f, id=f"Regional warehouse and depot {f.id}") for f in plain.facilities]
    notes = [f'customers_{i}.csv: "REVENUE" and "Post code" are not used.' for i in range(40)]
    texts = {"name": "Spare parts " * 20, "currency": "Swiss francs", "notes": tuple(notes)}
    instance = replace(plain, facilities=depots, distance_cost=123_456, **texts)
    analysis = solve_fully(instance, Budget.of(0))
    page = browser.new_page()
    page.set_content(report_html(compared(analysis, Budget.of(0))))
    assert page.locator("tbody tr").count() == 13
    assert "more notes" in page.locator(".notes").inner_text()
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
    page.close()
