import re
from dataclasses import replace

import pytest

from rflviz.analysis.batch import solve_fully
from rflviz.analysis.changes import MOST_CHANGES
from rflviz.core.budget import Budget
from rflviz.formats.examples.generate import uniform
from rflviz.story.findings import compared
from rflviz.story.outputs.report import report_html


@pytest.mark.parametrize("stock", [None, 4])
def test_the_fullest_report_prints_on_one_sheet(browser, stock):
    plain = uniform(30, 60, 20, seed=0)
    depots = [
        replace(f, id=f"Regional warehouse and depot {f.id}", stock=stock if i < 6 else None)
        for i, f in enumerate(plain.facilities)
    ]
    notes = [f'customers_{i}.csv: "REVENUE" and "Post code" are not used.' for i in range(40)]
    texts = {"name": "Spare parts " * 20, "currency": "Swiss francs", "notes": tuple(notes)}
    instance = replace(plain, facilities=depots, distance_cost=123_456, **texts)
    findings = compared(solve_fully(instance, Budget.of(0)), Budget.of(0))
    if today := findings.today:
        findings = replace(findings, today=replace(today, changes=today.changes * MOST_CHANGES))
    page = browser.new_page()
    page.set_content(report_html(findings))
    assert page.locator(".sites tbody tr").count() == 12
    assert page.locator(".changes tbody tr").count() == (5 if stock else 0)
    assert "more notes" in page.locator(".notes").inner_text()
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
    page.close()
