"""What would be hard to read, or to tap, on the player's screen as it is now."""

from pathlib import Path

from playwright.sync_api import Page

_CHECK = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_CHART_DRAWN = """() => {
  const chart = document.querySelector('.rv-chart');
  return chart.hidden || chart.ariaBusy === 'false';
}"""


def faults(page: Page, *, phone: bool = False) -> list[str]:
    """Text that is clipped or overlaps other text. Nobody can scroll a projector.

    On a `phone`, text may be scrolled to, but must be 14 px, and each control 44 px.
    """
    page.wait_for_function(_CHART_DRAWN)
    least = {"smallestText": 14 if phone else 0, "smallestTarget": 44 if phone else 0}
    found: list[str] = page.evaluate(_CHECK, least)
    return found
