"""From two tables with a stock column to the meeting's screen and its report."""

import re

from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample
from tests.browser.test_own_data import SHOPS, upload

SITES = """Site,Lat,Lon,Cost,Stock
Lille,50.61,3.05,120,5
Nantes,47.22,-1.55,80,0
Lyon,45.76,4.84,90,
"""


def test_a_stock_column_is_compared_kept_and_reported(show):
    screen = show()
    dialog = screen.open_dialog()
    dialog.locator("input[type=file]").set_input_files(
        [upload("sites.csv", SITES), upload("shops.csv", SHOPS)]
    )
    expect(dialog).to_contain_text("3 facilities and 4 clients")
    dialog.get_by_test_id("stBaseButton-primary").click()
    expect(screen.page.locator(".rv-surface")).to_contain_text("Nantes")

    panel = screen.settle().chapter("Decide").panel
    expect(panel).to_contain_text(re.compile(r"Remove \d at Lille"))
    expect(screen.page.locator(".rv-surface")).to_contain_text("Today, its own worst day")
    expect(panel.get_by_role("row", name="Cost of stock")).to_contain_text("600")

    switch = panel.get_by_role("switch", name="Remove nothing")
    switch.click()
    expect(switch).to_be_checked()
    expect(panel).to_contain_text("What is new costs")
    headline = screen.settle().read("head.step.headline")
    report = screen.download("Report").read_text(encoding="utf-8")
    assert headline in report
    assert "Nothing is taken away" in report
    screen.page.set_content(report)
    assert len(re.findall(rb"/Type /Page\b", screen.page.pdf(format="Letter"))) == 1


def test_a_click_adds_stock_or_loses_a_site(show):
    screen = show(load_sample("hurricane-season"), "decide/stock").click("Montgomery")
    assert screen.figure("Today") == "11 units at 9 sites"
    screen.press("What if").click("Orlando")
    expect(screen.panel).to_contain_text("If we lose Orlando")
    expect(screen.press("Undo").page.locator(".rv-surface")).to_contain_text("Orlando")
