"""Every step fits the screen, and can be reached without a mouse."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample

OVERFLOWING = """async () => {
  const { head, root } = document.querySelector('.rv').player;
  const parts = ['.rv-panel', '.rv-top', '.rv-row', '.rv-bar', '.rv-listing'];
  const boxes = [root, document.querySelector('[data-testid=stMain]'),
    ...parts.map((part) => root.querySelector(part))];
  const found = [];
  for (let last = ''; last !== head.address; head.advance(1, true)) {
    last = head.address;
    await new Promise(requestAnimationFrame);
    const spills = (box) => box.scrollHeight > box.clientHeight + 1
      || box.scrollWidth > box.clientWidth + 1;
    found.push(...boxes.filter(spills).map((box) => `${last}: ${box.className}`));
  }
  return found;
}"""


@pytest.mark.parametrize(
    ("example", "size", "presenting"),
    [
        ("three-classes", (1280, 720), False),
        ("three-classes", (1280, 720), True),
        ("too-many-starved", (1280, 720), False),
        ("fractional-urfl", (1920, 1080), False),
        ("hurricane-season", (1024, 768), False),
        ("hard-limits", (820, 1180), False),
    ],
)
def test_no_step_needs_scrolling(show, example, size, presenting):
    screen = show(load_sample(example), size=size)
    if presenting:
        screen.page.keyboard.press("f")
    assert screen.page.evaluate(OVERFLOWING) == []
    assert screen.read("head.address").startswith("decide/what-if")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, theme):
    screen = show(color_scheme=theme)
    assert screen.read("root.style.colorScheme") == theme
    steps = [
        "place",
        "static/small/listing",
        "split/main/class-2",
        "split/main/checks",
        "adversary/main/ladder",
        "decide",
    ]
    for address in steps:
        screen.go(address).press("Share")
        found = Axe().run(screen.page, context=".rv").response["violations"]
        assert [v for v in found if v["impact"] in ("serious", "critical")] == []


def test_the_map_is_edited_by_keys_alone(show):
    screen = show(load_sample("crowd"))
    keys = screen.page.keyboard
    for _ in range(60):
        keys.press("Tab")
        if screen.page.locator(".rv-surface:focus").count():
            break
    keys.press("Enter")
    placed = screen.settle().where("c4")
    keys.press("Shift+ArrowUp")
    assert screen.settle().where("c4") == pytest.approx((placed[0], placed[1] - 12), abs=1)
    keys.press("n")
    expect(screen.page.locator(".rv-tooltip b")).to_have_text("F1")
    keys.press("Delete")
    assert screen.settle().read("story.scene.facilities.length") == 1
    keys.press("3")
    assert screen.read("head.chapter.id") == "split"


def test_taps_place_points_and_two_fingers_zoom(show):
    screen = show(load_sample("crowd"), size=(1180, 820), has_touch=True)
    x, y = screen.spot(0.5, 0.25)
    screen.button("● Add client").tap()
    screen.page.touchscreen.tap(x, y)
    assert screen.settle().where("c4") == pytest.approx((x, y), abs=1)
    before = screen.read("map.frame.view.scale")
    touch = screen.page.context.new_cdp_session(screen.page)
    for kind, reach in [("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)]:
        fingers = [{"x": x + side * reach, "y": y + 90} for side in (-1, 1) if reach]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert screen.settle().read("map.frame.view.scale") == pytest.approx(2 * before, rel=0.05)
    assert screen.read("story.scene.clients.length") == 4
