"""What a person waits for in the app: `python -m benchmarks.clicks`."""

import statistics
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, expect

from rflviz.formats.examples.generate import uniform
from tests.browser.screen import Screen
from tests.browser.server import Server, chromium
from tests.public import PUBLIC

_CLICKS = 20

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
    if (root.player.head.playing) requestAnimationFrame(look);
    else resolve(gaps);
  };
  requestAnimationFrame(look);
})"""


def _screen(browser: Browser) -> Screen:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(60_000)
    return Screen(page)


def _click_rows(screen: Screen, searching: bool) -> list[str]:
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
    return [
        f"| Click to {what}, {when} | median {np.median(ms):.0f} ms, slowest {max(ms):.0f} ms |"
        for what, ms in zip(("point", "solution"), np.transpose(times), strict=True)
    ]


def _playback_row(screen: Screen) -> str:
    screen.sidebar.get_by_role("button", name="Advanced").click()
    screen.page.get_by_label("Radius factor").fill("0.5")
    screen.page.keyboard.press("Enter")
    screen.page.keyboard.press("Escape")
    screen.page.wait_for_timeout(1000)
    screen.chapter("Procedure 1").press("1×", "2×")
    screen.button("Play").click()
    gaps = screen.page.evaluate(_FRAME_GAPS)
    rate = 1000 / statistics.mean(gaps)
    return f"| Playback of Procedure 1 | {rate:.0f} frames a second, over {len(gaps)} frames |"


def _upload_row(screen: Screen, files: list[Path]) -> str:
    dialog = screen.open_dialog()
    start = time.monotonic()
    dialog.locator("input[type=file]").set_input_files(files)
    dialog.get_by_text("16 facilities and 205 clients").wait_for()
    dialog.get_by_test_id("stBaseButton-primary").click()
    screen.page.wait_for_selector(".rv-map[data-clients='205'][data-stale=false]")
    screen.page.locator(".rv-tabs button", has_text="Decide").click()
    screen.panel.get_by_text("What to buy").wait_for()
    first = time.monotonic() - start
    status = screen.settle().page.locator(".rv-status span").inner_text().strip("✓ ").lower()
    return (
        f"| San Francisco, upload to recommendation | first in {first:.1f} s, "
        f"final in {time.monotonic() - start:.1f} s ({status}) |"
    )


def main() -> None:
    print("| What | Measured |\n|---|---|")
    with Server() as server, chromium() as browser:
        screen = _screen(browser).visit(server.link(uniform(15, 60, 10, seed=0)))
        for searching in (False, True):
            print(*_click_rows(screen, searching), sep="\n", flush=True)
        print(_playback_row(screen), flush=True)
        if files := sorted(PUBLIC.glob("SF_*.csv")):
            print(_upload_row(_screen(browser).visit(server.url), files))


if __name__ == "__main__":
    main()
