"""The games, the presenter's keys, and what can be taken away from the hall."""

import io
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageStat
from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample

ADDRESSES = """story.chapters.flatMap((chapter) => chapter.tracks.flatMap(
  (track) => track.steps.map((step) => [chapter.id, track.id, step.id].join('/'))))"""


def page_through(screen):
    """Press PageDown until nothing moves. Returns the steps seen."""
    seen = []
    while (address := screen.read("head.address")) not in seen:
        seen.append(address)
        screen.page.keyboard.press("PageDown")
        screen.settle()
    return seen


def test_predict_waits_for_a_guess_and_gives_the_reason(show):
    screen = show(step="split").chapter("Procedure 1").press("Predict", "1×", "2×", "Play")
    expect(screen.panel).to_contain_text("Your call")
    screen.page.wait_for_timeout(2000)
    assert screen.read("head.step.id") == "pick-1"
    expect(screen.panel.locator(".rv-compared")).to_have_count(0)
    screen.button("Crowded").click()
    expect(screen.panel).to_contain_text("Right: crowded")
    expect(screen.panel.locator(".rv-lit")).to_contain_text("7 in the internal ball")
    expect(screen.panel).to_contain_text("Your call")
    screen.press("Pause", "Starved")
    expect(screen.panel).to_contain_text("No: supplied")
    expect(screen.panel).to_contain_text("1 of 2 right")


def test_a_click_makes_a_client_the_next_pick(show):
    screen = show(load_sample("three-classes"), "split/main/class-1").click("c40")
    expect(screen.panel.locator("h2")).to_have_text("Pick client 40")
    assert screen.read("head.step.picked") == ["c1"]


def test_be_the_adversary(show):
    screen = show(load_sample("price-of-static"), "adversary/attack").click("c4", "c5", "c1")
    expect(screen.panel).to_contain_text("A worse day exists")
    worst = [f"c{j + 1}" for j in screen.read("head.step.layers.ringed_clients")]
    screen.press("Start again").click(*worst)
    expect(screen.panel).to_contain_text("You found the worst day")
    assert screen.figure("Your day") == screen.figure("Worst day")


def test_be_the_planner(show):
    screen = show(load_sample("crowd"), "adversary/plan").click("F1")
    assert screen.figure("Still needed") == "1"
    assert screen.click("F2").figure("Worst day") == "105.1"
    assert (screen.figure("Total"), screen.figure("Best possible")) == ("225.1", "205")
    screen.click("F1")
    expect(screen.panel).to_contain_text("You matched the best plan")


def test_a_clicker_goes_through_every_step_in_presenter_mode(show):
    screen = show(load_sample("crowd"))
    usual = screen.read("map.frame.size.unit")
    screen.page.keyboard.press("f")
    expect(screen.sidebar).to_be_hidden()
    assert screen.settle().read("map.frame.size.unit") > 1.2 * usual
    seen = page_through(screen)
    assert seen == screen.read(ADDRESSES)
    assert len(seen) > 35
    screen.page.keyboard.press("PageUp")
    assert screen.read("head.address") == seen[-2]
    screen.page.keyboard.press("Escape")
    expect(screen.sidebar).to_be_visible()


def test_one_press_of_play_tells_the_whole_story(show):
    screen = show(load_sample("crowd"))
    screen.read("head.speed = 40")
    screen.button("Play").click()
    expect(screen.panel).to_contain_text("Stock 3 units at 2 sites")
    expect(screen.button("Play")).to_be_visible()


def test_the_exported_story_plays_offline_and_in_a_frame(show, new_screen, tmp_path):
    story = tmp_path / "story.html"
    story.write_bytes(show().download("Share", "The whole story as one HTML file").read_bytes())
    assert story.stat().st_size < 6_000_000

    screen = new_screen(offline=True).visit(story.as_uri())
    seen = page_through(screen)
    assert seen == screen.read(ADDRESSES)
    assert "split/main/grow-4-2" in seen
    assert not [address for address in seen if address.endswith("awaited")]
    expect(screen.page.locator(".rv-chart .point").first).to_be_visible()

    (tmp_path / "host.html").write_text(
        '<iframe sandbox="allow-scripts" src="story.html" width="1000" height="600"></iframe>'
    )
    screen.page.goto((tmp_path / "host.html").as_uri())
    frame = screen.page.frame_locator("iframe")
    frame.get_by_role("button", name="Next step").click()
    expect(frame.locator(".rv-panel")).to_contain_text("Too many days to list")


def test_a_step_saves_as_svg_and_png_and_its_steps_as_a_gif(show):
    screen = show(load_sample("crowd"), "static/small/best-line")
    svg = ElementTree.parse(screen.download("Share", "This step as SVG")).getroot()
    assert "The best line is exact" in "".join(svg.itertext())
    assert "μ = 5" in "".join(svg.itertext())
    charted = screen.go("static/main/cost").download("Share", "This step as SVG")
    assert "tallest bar first" in "".join(ElementTree.parse(charted).getroot().itertext())

    screen.chapter("Adversary").key("End")
    png = Image.open(io.BytesIO(screen.download("Share", "This step as PNG").read_bytes()))
    gif = Image.open(io.BytesIO(screen.download("Share", "These steps as a GIF").read_bytes()))
    assert png.size == (2560, 1440)
    assert gif.n_frames >= screen.read("head.track.steps.length")
    first = gif.convert("RGB")
    gif.seek(gif.n_frames - 1)

    def distance(frame):
        small = [image.convert("RGB").resize((320, 180), Image.BOX) for image in (frame, png)]
        return sum(ImageStat.Stat(ImageChops.difference(*small)).mean)

    assert distance(gif) == pytest.approx(0, abs=4)
    assert distance(first) > 2 * distance(gif)
