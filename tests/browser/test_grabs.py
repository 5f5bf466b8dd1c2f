"""The radius, α and the water line, in the hand: in the app and in an exported page."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from rflviz.cli import run
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import uniform
from rflviz.formats.saved.instance_file import to_json


def along(screen, selector, across, down=0.5):
    box = screen.page.locator(selector).bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def marks(screen):
    return screen.settle().read("map.frame.layers.clients")


def test_the_map_recolours_while_r_is_held_and_the_split_follows_on_release(show):
    screen = show(uniform(8, 30, 5, seed=1), "split/main/start").go("split/main/radius")
    expect(screen.panel).to_contain_text("fitted to this map")
    fitted, revision = marks(screen), screen.read("story.revision")
    assert set(fitted) == set("123")
    mouse = screen.page.mouse
    mouse.move(*along(screen, ".rv-grab-strip", 0.5))
    mouse.down()
    mouse.move(*along(screen, ".rv-grab-strip", 0))
    assert marks(screen).count("2") > 5
    mouse.move(*along(screen, ".rv-grab-strip", 1))
    assert marks(screen) == "1" * 30
    assert screen.read("story.revision") == revision
    mouse.up()
    expect(screen.panel).to_contain_text("The next steps use 6")
    expect(screen.go("split/main/done").panel).to_contain_text("One ball took everyone")
    assert marks(screen.press("Fit r to this map")) == fitted


def test_keys_move_a_grab_and_not_the_story(show):
    screen = show(load_sample("town-and-country"), "split/policy/alpha")
    slider = screen.panel.get_by_role("slider")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "α = 3")
    screen.page.keyboard.press("PageUp")
    screen.page.wait_for_function("document.querySelector('.rv-panel').innerText.includes('by 6')")
    assert screen.read("head.step.id") == "c3"


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("grabs") / "story.html"
    unnamed = path.with_name("map.json")
    unnamed.write_text(to_json(replace(load_sample("town-and-country"), radius_factor=None)))
    assert run(["export", str(unnamed), "-o", str(path), "--time-limit", "1"]) == 0
    return path.as_uri()


def test_an_export_is_fitted_and_its_grabs_answer_to_a_finger(new_screen, exported):
    screen = new_screen(has_touch=True).visit(f"{exported}#split/main/radius")
    expect(screen.panel).to_contain_text("fitted to this map")
    assert set(marks(screen)) == set("123")
    screen.page.touchscreen.tap(*along(screen, ".rv-grab-strip", 0.99))
    assert set(marks(screen)) == {"1"}

    screen.go("static/small/best-line")
    best = screen.figure("kμ + Σω")
    assert best == screen.figure("Worst day")
    screen.page.touchscreen.tap(*along(screen, ".rv-grab-bars", 0.2, 0.9))
    expect(screen.panel.get_by_role("slider")).to_have_attribute("aria-valuetext", "μ = 0")
    assert screen.figure("kμ + Σω") != best
