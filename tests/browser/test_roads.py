"""Roads in the real app, and in what it exports."""

from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample


def halfway(screen, one, other):
    return [(a + b) / 2 for a, b in zip(screen.where(one), screen.where(other), strict=True)]


def roads_drawn(screen):
    return screen.page.locator(".rv-roads").first.get_attribute("d").count("M")


def recommended(screen):
    supply = screen.go("adversary/main/recommended").read("head.step.layers.supply")
    screen.go("place/main")
    return supply


def test_erasing_a_bridge_changes_the_plan_and_building_it_again_brings_it_back(show):
    screen = show(load_sample("river-town"))
    before, roads = recommended(screen), roads_drawn(screen)
    assert before == {"0": 2, "5": 1}
    screen.press("Erase").page.mouse.click(*halfway(screen, "Church", "Abbey"))
    assert roads_drawn(screen.settle()) == roads - 1
    assert recommended(screen) == {"0": 1, "2": 2, "3": 1}
    screen.press("Add road").click("Church", "Abbey")
    assert recommended(screen) == before


def test_the_exported_page_draws_roads_and_slides_through_the_sizes(show, new_screen, tmp_path):
    town = load_sample("river-town")
    saved = show(town).download("Share", "The whole story as one HTML file")
    screen = new_screen().visit(saved.rename(tmp_path / "town.html").as_uri())
    assert roads_drawn(screen) == len(town.network.ends)
    screen.go("static/loss/grows").page.get_by_role("slider", name="Corners").press("End")
    expect(screen.page.locator(".rv-map")).to_have_attribute("data-facilities", "12")
    assert (screen.figure("Static policy"), screen.figure("Free planner")) == ("33", "19")


def test_the_challenge_keeps_its_record_through_an_edit_and_a_reload(show):
    screen = show(load_sample("five-corners"), "static/challenge/push")
    assert screen.figure("Your best") == screen.figure("Static ÷ free") == "1.5×"
    screen.press("Erase").click("A")
    screen.page.reload()
    assert screen.settle().figure("Static ÷ free") != "1.5×" == screen.figure("Your best")
