"""Remake the README's animation from the real app: `python -m scripts.make_tour`."""

import io
from pathlib import Path

from PIL import Image

from tests.browser.screen import Screen
from tests.browser.server import Server, chromium

_TARGET = Path(__file__).resolve().parents[1] / "docs" / "tour.gif"
_SIZE = (960, 540)
_HOLD_MS = 1700
_STEPS = (
    "split/main/test-2-1-10",
    "split/main/grow-2-2",
    "split/main/test-2-2-10",
    "split/main/class-2",
    "split/main/class-3",
    "split/main/class-4",
    "round/costs",
    "adversary/recommended/serve",
    "decide/robustness",
    "place",
    "static/small/best-line",
    "split/main/class-1",
)


def _picture(screen: Screen, address: str) -> Image.Image:
    screen.go(address)
    if screen.read("head.step.chart"):
        screen.page.wait_for_timeout(1000)
    shot = Image.open(io.BytesIO(screen.page.screenshot())).convert("RGB")
    small = shot.resize(_SIZE, Image.Resampling.LANCZOS)
    # The default method loses colours that cover few pixels, such as a lone C2 client's.
    return small.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def main() -> None:
    with Server() as server, chromium() as browser:
        screen = Screen(browser.new_page(viewport={"width": 1280, "height": 720})).visit(server.url)
        first, *rest = [_picture(screen, address) for address in _STEPS]
    first.save(_TARGET, save_all=True, append_images=rest, duration=_HOLD_MS, loop=0)


if __name__ == "__main__":
    main()
