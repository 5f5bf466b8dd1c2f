"""One browser tab with the player in it, driven as a person would: by mouse and keys."""

from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page

_PLAYER = "document.querySelector('.rv').player"
_SETTLED = """() => {
  const [root, map] = [document.querySelector('.rv'), document.querySelector('.rv-map')];
  return root?.player.map.frame && root.dataset.busy !== 'true'
    && map.dataset.stale === 'false' && map.dataset.moving === 'false';
}"""
_TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Screen:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.panel = page.locator(".rv-panel")
        self.sidebar = page.get_by_test_id("stSidebar")

    def visit(self, url: str) -> "Screen":
        self.page.goto(url)
        return self.settle()

    def settle(self) -> "Screen":
        """Wait until every edit is answered, all work is done and nothing moves."""
        self.page.evaluate(_TWO_FRAMES)
        self.page.wait_for_function(_SETTLED)
        self.page.evaluate(_TWO_FRAMES)
        return self

    def read(self, expression: str) -> Any:
        """A property of the player, such as `story.title`."""
        return self.page.evaluate(f"{_PLAYER}.{expression}")

    def go(self, address: str) -> "Screen":
        """Go straight to `chapter/track/step`, as a link does."""
        self.page.evaluate(
            f"(to) => {{ {_PLAYER}.head.address = to; {_PLAYER}.render(); }}", address
        )
        return self.settle()

    def button(self, name: str) -> Locator:
        return self.page.locator(".rv").get_by_role("button", name=name, exact=True)

    def press(self, *names: str) -> "Screen":
        for name in names:
            self.button(name).click()
        return self.settle()

    def key(self, name: str) -> "Screen":
        self.page.keyboard.press(name)
        return self.settle()

    def chapter(self, title: str) -> "Screen":
        self.page.locator(".rv-tabs button", has_text=title).click()
        return self.settle()

    def example(self, title: str) -> "Screen":
        self.sidebar.get_by_role("combobox").click()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(title)
        self.page.get_by_role("option", name=title).first.click()
        self.page.wait_for_function(f"(title) => {_PLAYER}.story.title.includes(title)", arg=title)
        return self.settle()

    def open_dialog(self) -> Locator:
        """Press Open, and wait until its dialog can take files."""
        self.sidebar.get_by_text("Open", exact=True).click()
        dialog = self.page.get_by_role("dialog")
        dialog.locator("input[type=file]").wait_for(state="attached")
        return dialog

    def figure(self, label: str) -> str:
        return self.panel.locator("dl > div", has_text=label).first.locator("dd").inner_text()

    def spot(self, across: float, down: float) -> tuple[float, float]:
        """The page's pixel at these shares of the map's width and height."""
        box = self.page.locator(".rv-surface").bounding_box()
        assert box is not None
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def where(self, name: str) -> tuple[float, float]:
        """The page's pixel at which a facility or client is drawn."""
        mark = [mark for mark in self.read("map.marks()") if mark["id"] == name][-1]
        left, top = self.spot(0, 0)
        return left + mark["x"], top + mark["y"]

    def click(self, *names: str) -> "Screen":
        for name in names:
            self.page.mouse.click(*self.where(name))
            self.settle()
        return self

    def drag(self, name: str, to: tuple[float, float]) -> "Screen":
        self.page.mouse.move(*self.where(name))
        self.page.mouse.down()
        self.page.mouse.move(*to, steps=5)
        self.page.mouse.up()
        return self.settle()

    def download(self, *buttons: str) -> Path:
        with self.page.expect_download() as started:
            for name in buttons:
                self.button(name).click()
        return started.value.path()
