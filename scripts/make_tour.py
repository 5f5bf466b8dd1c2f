"""Remake the README's animation from the real app: `python -m scripts.make_tour`."""

import io
from pathlib import Path

from PIL import Image

from tests.browser.screen import Screen
from tests.browser.server import Server, chromium

_TARGET = Path(__file__).resolve().parents[1] / "docs" / "tour.gif"
_SIZE = (960, 540)
_HOLD_MS = 2500
_CHART_MS = 1000
_START_HERE = (
    "lose/main/crowd",
    "idea/main/idea",
    "cost/main/caught",
    "cost/main/grows",
    "proof/main/class-1",
    "proof/main/class-2",
    "proof/main/class-3",
    "proof/main/done",
)


def _picture(screen: Screen, address: str) -> Image.Image:
    screen.go(address)
    if not screen.read("head.address").startswith(address):
        raise SystemExit(f"The app has no step {address}.")
    screen.page.wait_for_timeout(_CHART_MS)
    shot = Image.open(io.BytesIO(screen.page.screenshot())).convert("RGB")
    small = shot.resize(_SIZE, Image.Resampling.LANCZOS)
    # The default method loses colours that cover few pixels, such as a lone C2 client's.
    return small.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def main() -> None:
    with Server() as server, chromium() as browser:
        screen = Screen(browser.new_page(viewport={"width": 1280, "height": 720})).visit(server.url)
        opening = _picture(screen, "place/main")
        screen.press("Start here").button("Leave").wait_for()
        rest = [_picture(screen, address) for address in _START_HERE]
        rest.append(_picture(screen.press("Leave").example("Hurricane season"), "decide/main"))
    opening.save(_TARGET, save_all=True, append_images=rest, duration=_HOLD_MS, loop=0)


if __name__ == "__main__":
    main()
