"""From two spreadsheets to a page to send around."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample

SITES = "Site,Lat,Lon,Cost,Quote\nLille,50.61,3.05,1,120\nNantes,47.22,-1.55,2,80\n"
SHOPS = "Shop,Lat,Lon\nRouen,49.44,1.09\nRennes,48.11,-1.68\nOrléans,47.9,1.91\nNîmes,43.84,4.36\n"
NAMES = ["=1+1", "<b>x</b>", "$5 or *6*", "</script><img src=x>", "%{x} & y"]


def upload(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def test_two_tables_become_a_report_and_a_link(show, new_screen):
    screen = show(permissions=["clipboard-read", "clipboard-write"])
    page = screen.page
    dialog = screen.open_dialog()
    dialog.locator("input[type=file]").set_input_files(
        [upload("sites.csv", SITES), upload("shops.csv", SHOPS)]
    )
    expect(dialog).to_contain_text("2 facilities and 4 clients")
    dialog.get_by_role("combobox", name="Cost", exact=True).click()
    page.get_by_role("option", name="Quote").click()
    expect(dialog.get_by_text("Cost", exact=False).filter(has_text="not used")).to_be_visible()
    dialog.get_by_test_id("stBaseButton-primary").click()
    expect(dialog).to_be_hidden()
    expect(page.locator(".rv-surface")).to_contain_text("Nantes")
    assert screen.settle().read("story.scene.facilities.map((site) => site.cost)") == [120, 80]
    assert screen.read("outlines.land.length") > 0

    answer = screen.chapter("Decide").panel.locator(".rv-text").inner_text()
    assert answer.startswith("Put")
    assert answer in screen.download("Report").read_text(encoding="utf-8")
    assert "Nantes" in screen.download("CSV").read_text(encoding="utf-8-sig")
    assert screen.download("Excel").read_bytes().startswith(b"PK")

    screen.press("What if", "Pin this plan", "Share", "Copy a link to this step")
    other = new_screen().visit(page.evaluate("navigator.clipboard.readText()"))
    assert other.read("head.address") == "decide/what-if/compare"
    assert "Pinned" in other.panel.inner_text()
    assert other.panel.inner_text() == screen.panel.inner_text()


def test_a_map_too_large_for_a_link_is_offered_as_a_file(show):
    distances = np.random.default_rng(0).uniform(1, 9, (12, 120))
    screen = show(Instance.from_distances(distances, costs=3, k=1))
    expect(screen.page.locator(".rv-surface")).to_contain_text("A sketch")
    saved = screen.download("Share", "Copy a link to this step")
    assert '"distances"' in saved.read_text(encoding="utf-8")


def test_a_damaged_link_gets_a_message_and_the_usual_map(server, new_screen):
    screen = new_screen().visit(server.link(load_sample("crowd"))[:-20])
    expect(screen.page.locator(".rv-toast")).to_contain_text("cut short or damaged")
    assert screen.read("story.title") == "Town and country"


def test_names_stay_text_in_the_app_and_its_exports(show, new_screen, tmp_path):
    plain = load_sample("price-of-static")
    instance = replace(
        plain,
        facilities=[replace(f, id=n) for f, n in zip(plain.facilities, NAMES, strict=False)],
        clients=[replace(c, id=n) for c, n in zip(plain.clients, NAMES, strict=True)],
        name=NAMES[3],
        currency="<i>€</i>",
    )
    app = show(instance)
    exported = tmp_path / "story.html"
    exported.write_bytes(app.download("Share", "The whole story as one HTML file").read_bytes())
    assert "&#60;b&#62;x" in app.download("Share", "This step as SVG").read_text(encoding="utf-8")
    for screen in (app, new_screen().visit(exported.as_uri())):
        expect(screen.panel.locator("h2")).to_have_text(NAMES[3])
        assert set(NAMES[:4]) <= set(screen.page.locator(".rv-surface text").all_text_contents())
        for name in NAMES:
            screen.page.mouse.move(*screen.where(name))
            expect(screen.page.locator(".rv-tooltip b")).to_have_text(name)
        screen.go("adversary/main/ladder")
        expect(screen.page.locator(".rv-chart")).to_contain_text("total cost (<i>€</i>)")
        expect(screen.page.locator(".rv img, .rv i")).to_have_count(0)


def test_a_click_on_the_curve_sets_k_and_a_pin_shows_the_difference(show):
    screen = show(load_sample("crowd"), "decide/what-if").press("Pin this plan", "Cost against k")
    box = screen.page.locator(".rv-chart .point").first.bounding_box()
    screen.page.mouse.click(box["x"] + 4, box["y"] + 4)
    expect(screen.sidebar.get_by_role("spinbutton", name="k: clients")).to_have_value("1")
    screen.press("What if")
    assert screen.figure("Pinned, k = 2") == "205"
    assert screen.figure("Change").startswith("−")


def test_clicks_drags_and_balls_work_across_the_date_line(show):
    islands = Instance.from_points(
        [(178, -18), (-175, -21)], [(179, -16), (-177, -19)], costs=50, k=1, metric="great-circle"
    )
    screen = show(replace(islands, radius_factor=0.5))
    (west, _), (east, _) = screen.where("F1"), screen.where("F2")
    assert west < screen.where("c1")[0] < screen.where("c2")[0] < east
    middle = screen.spot(0.5, 0.5)
    screen.page.mouse.click(*middle)
    assert screen.settle().where("c3") == pytest.approx(middle, abs=1)
    target = screen.spot(0.8, 0.3)
    assert screen.drag("c1", target).where("c1") == pytest.approx(target, abs=1)

    screen.chapter("Procedure 1").press("Next step")
    ball = screen.page.locator(".rv-ball").first.bounding_box()
    assert ball["width"] == pytest.approx(ball["height"], rel=0.03)
    assert ball["x"] + ball["width"] / 2 == pytest.approx(screen.where("c1")[0], abs=2)
