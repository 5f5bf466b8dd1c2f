"""Start here and the Lesson: by clicker, by touch, and with no server."""

import pytest
from playwright.sync_api import expect

from rflviz.cli import run
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.lesson.build import build
from rflviz.story.lesson.script import LESSON, START
from tests.browser.legibility import faults

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


def steps_of(lesson):
    return [step for chapter in build(lesson).chapters for step in chapter.tracks[0].steps]


@pytest.fixture(scope="module")
def offline_page(tmp_path_factory):
    path = tmp_path_factory.mktemp("lesson") / "lesson.html"
    assert run(["lesson", "-o", str(path)]) == 0
    return path


def enter(screen, way_in):
    screen.button(way_in).click()
    screen.page.wait_for_selector(".rv-guided")
    return screen.settle()


def faults_of(screen, step, **options):
    """What is wrong with this step as it is drawn."""
    expect(screen.panel.locator("h2")).to_have_text(step.headline)
    screen.settle()
    if step.choices:
        assert screen.panel.locator(".rv-choices button").count() == len(step.choices)
    return [(step.origin.address, fault) for fault in faults(screen.page, **options)]


def page_through(screen):
    found, before = [], None
    for step in steps_of(LESSON):
        found += faults_of(screen, step)
        answers = [f"Answer: {c.label}" for c in (before.choices if before else ()) if c.right]
        assert screen.page.locator(".rv-reply:visible").all_inner_texts() == answers
        screen.page.keyboard.press("PageDown")
        before = step
    assert found == []
    expect(screen.button("Next step")).to_be_disabled()


def test_page_down_alone_gives_the_whole_lesson_in_presenter_mode(show):
    screen = enter(show(), "Lesson")
    screen.page.keyboard.press("f")
    page_through(screen)
    assert screen.read("presenting")


def test_and_so_it_does_in_the_offline_page(offline_page, new_screen):
    assert offline_page.stat().st_size < 8_000_000
    page_through(new_screen(offline=True).visit(offline_page.as_uri()))


def test_start_here_by_touch_on_a_phone(show):
    screen = show(**PHONE)
    screen.button("Start here").tap()
    screen.page.wait_for_selector(".rv-guided")
    stock, _, _, *rest = steps_of(START)
    found = faults_of(screen, stock, phone=True)
    for name in ("F1", "F2", "c1", "c3"):
        screen.page.touchscreen.tap(*screen.where(name))
        screen.settle()
    expect(screen.panel).to_contain_text("The adversary beats your guess")
    screen.button("Next step").tap()
    for step in rest:
        found += faults_of(screen, step, phone=True)
        if step.choices:
            right = next(choice.label for choice in step.choices if choice.right)
            screen.button(right).tap()
            expect(screen.panel).to_contain_text(f"✓ Right: {right}")
        elif step is not rest[-1]:
            screen.button("Next step").tap()
    assert found == []
    screen.button("Try your own map").tap()
    assert screen.settle().read("head.address") == "place/main/map"
    assert not screen.read("lessons.story")


def test_the_opening_game_needs_no_solver(offline_page, new_screen):
    screen = new_screen(offline=True).visit(f"{offline_page.as_uri()}#start")
    screen.press("2 at F2", "Clients 1 and 2")
    expect(screen.panel).to_contain_text("You found the worst day")
    assert (screen.figure("Worst day"), screen.figure("Total")) == ("200.2", "320.2")


def test_the_teacher_stops_to_edit_and_goes_on(server, new_screen):
    screen = new_screen().visit(f"{server.url}#lesson=easy/main/supply")
    screen.page.wait_for_selector(".rv-guided")
    screen.page.keyboard.press("f")
    prepared = screen.key("PageDown").figure("Static LP")
    screen.press("Edit this map")
    expect(screen.page.locator(".rv")).to_have_attribute("data-step", "static/main/splits")
    assert screen.settle().figure("Static LP") == prepared
    assert screen.drag("F1", screen.spot(0.1, 0.2)).figure("Static LP") != prepared
    screen.page.keyboard.press("PageDown")
    expect(screen.panel).to_contain_text("Can an LP sort?")
    assert screen.read("presenting")
    screen.page.reload()
    expect(screen.panel).to_contain_text("Can an LP sort?")


def test_leaving_a_lesson_gives_back_the_users_own_map(show):
    screen = enter(show(load_sample("two-towns")), "Start here").press("Next step", "Leave")
    assert screen.read("story.title") == load_sample("two-towns").name
    assert len(screen.read("map.marks()")) == 14
    expect(screen.sidebar).to_be_visible()


@pytest.mark.parametrize("how", ["hover", "focus", "tap"])
def test_a_term_explains_itself_and_lights_its_object(offline_page, new_screen, how):
    screen = new_screen(has_touch=how == "tap")
    screen.visit(f"{offline_page.as_uri()}#start=lose/main/verdict")
    meaning, surface = screen.page.locator(".rv-meaning"), screen.page.locator(".rv-surface")
    drawn = {surface.inner_html()}
    for words, line in [("worst day", "costs most to serve"), ("supply", "units in stock")]:
        getattr(screen.panel.locator(".rv-text").get_by_text(words, exact=True), how)()
        expect(meaning).to_contain_text(line)
        screen.settle()
        drawn.add(surface.inner_html())
    assert len(drawn) == 3
    screen.page.keyboard.press("PageDown")
    expect(meaning).to_be_hidden()


def test_a_resting_pointer_veils_no_step_that_the_clicker_brings(offline_page, new_screen):
    screen = new_screen().visit(f"{offline_page.as_uri()}#start=lose/main/verdict")
    meaning = screen.page.locator(".rv-meaning")
    screen.panel.locator(".rv-text").get_by_text("worst day", exact=True).hover()
    expect(meaning).to_be_visible()
    screen.key("PageDown").key("PageUp")
    screen.page.wait_for_timeout(300)  # Chromium looks under a resting pointer a moment later.
    expect(meaning).to_be_hidden(timeout=1)


def test_a_link_to_an_example_lands_on_what_it_promises(show):
    screen = show(load_sample("two-towns"), "adversary/main/farthest")
    screen.press("See a crowd beat distance")
    expect(screen.panel.locator("h2")).to_have_text("A crowd beats distance")
    assert (screen.figure("The farthest clients"), screen.figure("Worst day")) == ("25", "105.1")
