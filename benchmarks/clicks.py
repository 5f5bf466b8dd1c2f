"""What a person waits for in the app: `python -m benchmarks.clicks`."""

import sys
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, expect

from benchmarks.targets import Row, show
from rflviz.formats.examples.generate import uniform
from rflviz.story.lesson.script import LESSONS
from tests.browser.screen import Screen
from tests.browser.server import Server, chromium
from tests.public import PUBLIC

_CLICKS = 20
_DRAG_SECONDS = 3.0
# A screen of 60 Hz seldom counts exactly 60.
_FULL_RATE = 58

# Times run from the release of the button to the frame after the one that draws the change.
_TIME_A_CLICK = """() => {
  const map = document.querySelector('.rv-map');
  const before = map.dataset.clients;
  const when = (done) => new Promise((resolve) => {
    const look = () => requestAnimationFrame(done() ? () => resolve(performance.now()) : look);
    look();
  });
  window.timing = new Promise((resolve) => addEventListener('pointerup', async (event) => {
    const point = await when(() => map.dataset.clients !== before);
    const solution = await when(() => map.dataset.stale === 'false');
    resolve([point - event.timeStamp, solution - event.timeStamp]);
  }, { once: true, capture: true }));
}"""
_FRAME_GAPS = """() => new Promise((resolve) => {
  const [root, map] = [document.querySelector('.rv'), document.querySelector('.rv-map')];
  const gaps = [];
  let last = null;
  const look = (now) => {
    if (last && map.dataset.moving === 'true') gaps.push(now - last);
    last = now;
    if (root.player.head.playing && gaps.length < 200) requestAnimationFrame(look);
    else resolve(gaps);
  };
  requestAnimationFrame(look);
})"""
# The pointer moves at every frame, which the browser's remote control is too slow to do.
_DRAG = """async ([x, y, across, down, seconds]) => {
  const { player } = document.querySelector('.rv');
  const [revisions, stops] = [new Set(), new Set()];
  const start = await new Promise(requestAnimationFrame);
  let [frames, now] = [0, start];
  while (now - start < 1000 * seconds) {
    const turn = (now - start) / 1000 / seconds * 2 * Math.PI;
    const at = { clientX: x + across * Math.sin(2 * turn), clientY: y + down * Math.sin(3 * turn) };
    window.held.target.dispatchEvent(new PointerEvent('pointermove', {
      ...at, pointerId: window.held.pointerId, pointerType: 'mouse', buttons: 1, bubbles: true,
    }));
    now = await new Promise(requestAnimationFrame);
    frames++;
    revisions.add(player.story.revision);
    stops.add(document.querySelector('.rv-grab-strip').getAttribute('aria-valuenow'));
  }
  const taken = (now - start) / 1000;
  return { frames: frames / taken, solutions: (revisions.size - 1) / taken, stops: stops.size };
}"""


def _screen(browser: Browser) -> Screen:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(60_000)
    return Screen(page)


def _click_rows(screen: Screen, searching: bool) -> list[Row]:
    """Each click adds a client. It is undone afterwards, so that the size stays 15 × 60."""
    rng, during = np.random.default_rng(int(searching)), 0
    times: list[list[float]] = []
    while len(times) < _CLICKS:
        spot = screen.spot(*rng.uniform(0.2, 0.8, 2))
        if any(np.hypot(*np.subtract(spot, screen.where(f"F{i}"))) < 30 for i in range(1, 16)):
            continue
        if searching:
            # A map that nobody has solved yet sets a new search going.
            screen.page.mouse.click(*screen.spot(0.02, 0.1 + 0.035 * len(times)))
            expect(screen.page.locator(".rv-status progress")).to_be_visible()
            screen.page.wait_for_selector(".rv-map[data-stale=false]")
        screen.page.evaluate(_TIME_A_CLICK)
        during += screen.button("Stop").is_visible()
        screen.page.mouse.click(*spot)
        times.append(screen.page.evaluate("window.timing"))
        screen.press(*["Undo"] * (1 + searching))
    when = f"a search running at {during} of {_CLICKS} clicks" if searching else "idle"
    point, solution = (
        f"median {np.median(ms):.0f} ms, slowest {max(ms):.0f} ms" for ms in np.transpose(times)
    )
    met = bool(np.median(times, axis=0)[1] <= 100)
    return [
        Row(f"Click to point, {when}", point),
        Row(f"Click to solution, {when}", solution, "median within 100 ms", met),
    ]


def _drag(screen: Screen, start: Sequence[float], reach: Sequence[float]) -> dict[str, float]:
    page = screen.page
    page.evaluate("addEventListener('pointerdown', (event) => (window.held = event), true)")
    page.mouse.move(*start)
    page.mouse.down()
    counted: dict[str, float] = page.evaluate(_DRAG, [*start, *reach, _DRAG_SECONDS])
    page.mouse.up()
    screen.settle()
    return counted


def _point_row(screen: Screen, where: str, address: str) -> Row:
    counted = _drag(screen.go(address), screen.where("c1"), (60, 60))
    rate = counted["solutions"]
    measured = f"{rate:.1f} solutions and {counted['frames']:.0f} frames a second"
    return Row(f"A point dragged in {where}", measured, "8 solutions", rate >= 8)


def _grab_row(screen: Screen, what: str, address: str) -> Row:
    box = screen.go(address).page.locator(".rv-grab-strip").bounding_box()
    assert box is not None
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    counted = _drag(screen, middle, (box["width"] / 2, 0))
    measured = f"{counted['frames']:.1f} frames a second, through {counted['stops']} outcomes"
    met = counted["frames"] >= _FULL_RATE and counted["stops"] > 1
    return Row(f"{what} dragged", measured, f"60 frames (at least {_FULL_RATE})", met)


def _playback_row(screen: Screen) -> Row:
    screen.go("split/main/start").press("1×", "2×")
    screen.button("Play").click()
    gaps = screen.page.evaluate(_FRAME_GAPS)
    measured = f"{1000 / np.mean(gaps):.0f} frames a second, over {len(gaps)} frames"
    return Row("Playback of Procedure 1", measured)


def _upload_row(screen: Screen, files: list[Path]) -> Row:
    dialog = screen.open_dialog()
    start = time.monotonic()
    dialog.locator("input[type=file]").set_input_files(files)
    dialog.get_by_text("16 facilities and 205 clients").wait_for()
    dialog.get_by_test_id("stBaseButton-primary").click()
    screen.page.wait_for_selector(".rv-map[data-clients='205'][data-stale=false]")
    screen.page.locator(".rv-tabs button", has_text="Decide").click()
    screen.panel.locator("h2", has_text="Stock").wait_for()
    first = time.monotonic() - start
    status = screen.settle().page.locator(".rv-status span").inner_text().strip("✓ ").lower()
    measured = f"first in {first:.1f} s, final in {time.monotonic() - start:.1f} s ({status})"
    return Row("San Francisco, upload to recommendation", measured)


def main() -> None:
    with Server() as server, chromium() as browser:
        screen = _screen(browser).visit(server.link(uniform(15, 60, 10, seed=0)))
        # The server works out its lessons as it starts.
        for name in LESSONS:
            screen.page.request.get(f"{server.url}{name}.json", timeout=120_000)
        rows = [*_click_rows(screen, searching=False), *_click_rows(screen, searching=True)]
        rows += [
            _point_row(screen, "Place", "place/main/map"),
            _point_row(screen, "Procedure 1", "split/main/done"),
            _grab_row(screen, "The radius", "split/main/radius"),
            _grab_row(screen, "The water line", "static/small/any-line"),
            _playback_row(screen),
        ]
        screen.page.close()
        met = show("One person, on a map of 15×60", rows)
        if files := sorted(PUBLIC.glob("SF_*.csv")):
            show("A real table", [_upload_row(_screen(browser).visit(server.url), files)])
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
