"""The whole player on a phone: readable, easy to tap, and edited only on purpose."""

import pytest
from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample
from tests.browser.legibility import faults

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
TOWN = load_sample("town-and-country")


def swipe(screen, start, end, *, once_told=None):
    touch = screen.page.context.new_cdp_session(screen.page)

    def send(kind, *fingers):
        points = [{"x": x, "y": y} for x, y in fingers]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    if once_told:
        send("touchStart", start)
        expect(screen.page.locator(".rv-map .rv-tooltip")).to_contain_text(once_told)
        send("touchMove", end)
    else:
        # The page's clock stands still, so that a slow machine cannot turn this into a hold.
        screen.page.clock.install()
        screen.page.clock.pause_at(screen.page.evaluate("Date.now()") / 1000 + 60)
        send("touchStart", start)
        send("touchMove", end)
    send("touchEnd")
    if not once_told:
        screen.page.clock.resume()
    return screen.settle()


def test_every_step_has_large_text_and_targets_under_one_row_of_tabs(show):
    screen = show(**PHONE)
    assert screen.page.locator(".rv-tabs").bounding_box()["height"] < 50
    found, seen = {}, []
    while (address := screen.settle().read("head.address")) not in seen:
        seen.append(address)
        found |= dict.fromkeys(faults(screen.page, phone=True), address)
        screen.read("head.advance(1, true)")
    assert found == {}
    assert seen[-1].startswith("decide/")


def test_the_check_sees_each_kind_of_fault(show):
    screen = show(load_sample("crowd"), **PHONE)
    screen.page.add_style_tag(
        content=""".rv.rv .rv-panel h2 { font-size: 10px; margin-bottom: -14px }
        .rv.rv.rv .rv-play { min-height: 0; height: 30px }
        .rv-text { width: 600px }"""
    )
    found = " ".join(faults(screen.page, phone=True))
    for fault in ("10.0 px", "overlaps", "×30 px", "is clipped"):
        assert fault in found


def test_a_finger_looks_and_pans_and_edits_only_with_a_tool_or_a_hold(show):
    screen = show(TOWN, **PHONE)
    tap, revision = screen.page.touchscreen.tap, screen.read("story.revision")
    tap(*screen.spot(0.5, 0.6))
    tap(*screen.where("c13"))
    expect(screen.page.locator(".rv-map .rv-tooltip b")).to_have_text("client 13")
    x, y = screen.where("c13")
    swipe(screen, (x, y), (x + 30, y))
    assert screen.read("story.revision") == revision

    facility = screen.where("F5")
    swipe(screen, screen.where("c13"), (200, 300), once_told="Drag to move it")
    assert screen.where("c13") == pytest.approx((200, 300), abs=15)
    assert screen.where("F5") == pytest.approx(facility, abs=1)
    screen.button("● Add client").tap()
    tap(*screen.spot(0.3, 0.1))
    assert screen.settle().read("story.scene.clients.length") == len(TOWN.clients) + 1


def test_a_ball_starts_elsewhere_only_at_a_second_tap(show):
    screen = show(TOWN, "split/main/start", **PHONE)
    screen.page.touchscreen.tap(*screen.where("c13"))
    expect(screen.page.locator(".rv-map .rv-tooltip")).to_contain_text("Tap again")
    assert screen.settle().read("head.step.id") == "start"
    screen.page.touchscreen.tap(*screen.where("c13"))
    assert screen.settle().read("head.step.headline") == "Pick client 13"
