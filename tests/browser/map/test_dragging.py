"""Points, rims and the lasso, by mouse and by keys."""

import pytest
from playwright.sync_api import expect

from rflviz.formats.examples.gallery import load_sample

TOWN = load_sample("town-and-country")


def stroke(screen, *points):
    mouse = screen.page.mouse
    mouse.move(*points[0])
    mouse.down()
    for point in points[1:]:
        mouse.move(*point, steps=3)


def callers(screen):
    marks = screen.read("shown.layers.clients")
    return {client.id for client, mark in zip(TOWN.clients, marks, strict=True) if mark == "a"}


def test_the_answer_follows_a_drag_which_is_one_undo_and_is_summed_up(show):
    screen = show(TOWN)
    start, first = screen.where("c13"), screen.figure("Static LP")
    costs = [first]
    stroke(screen, start)
    for spot in (screen.spot(0.3, 0.85), screen.spot(0.05, 0.9)):
        screen.page.mouse.move(*spot, steps=3)
        costs.append(screen.settle().figure("Static LP"))
    assert len(set(costs)) == 3
    screen.page.mouse.up()
    expect(screen.page.locator(".rv-change")).to_contain_text(f"{first} → {costs[-1]}")
    screen.press("Undo")
    assert screen.where("c13") == pytest.approx(start, abs=1)
    assert screen.figure("Static LP") == first


def test_the_classes_follow_a_drag(show):
    screen = show(TOWN, "split/main/done")
    starved = screen.read("shown.layers.clients").index("2")
    x, y = screen.where("F1")
    stroke(screen, screen.where(TOWN.clients[starved].id), (x - 25, y - 20))
    assert screen.settle().read("shown.layers.clients")[starved] != "2"


def test_a_rim_follows_the_pointer_and_the_map_recolours(show):
    screen = show(TOWN, "split/main/radius")
    knob = screen.page.locator(".rv-rim-knob").bounding_box()
    x, y = knob["x"] + knob["width"] / 2, knob["y"] + knob["height"] / 2
    before, view = screen.read("shown.layers"), screen.read("map.frame.view")
    stroke(screen, (x, y), (x + 150, y))
    after = screen.settle().read("shown.layers")
    grown = (after["balls"][0]["radius"] - before["balls"][0]["radius"]) * view["scale"]
    assert grown == pytest.approx(150, abs=30)
    assert after["clients"] != before["clients"]
    assert screen.read("map.frame.view") == view
    screen.page.mouse.up()
    assert screen.settle().read("shown.layers.clients") == after["clients"]


def test_a_loop_or_a_sweep_of_the_keys_chooses_callers_and_moves_nothing(show):
    screen = show(TOWN, "adversary/attack/game")
    (left, top), (right, bottom) = screen.spot(0.55, 0.02), screen.spot(0.85, 0.35)
    spots = {client.id: screen.where(client.id) for client in TOWN.clients}
    looped = {name for name, (x, y) in spots.items() if left < x < right and top < y < bottom}
    stroke(screen, (left, top), (right, top), (right, bottom), (left, bottom))
    screen.page.mouse.up()
    assert callers(screen.settle()) == looped
    assert 1 < len(looped) < TOWN.k
    screen.page.keyboard.press("Tab")
    screen.page.locator(".rv-surface").focus()
    screen.page.keyboard.press("p")
    screen.page.keyboard.press("Shift+ArrowUp")
    assert callers(screen.settle()) > looped
    assert [(c["x"], c["y"]) for c in screen.read("story.scene.clients")] == [
        (client.x, client.y) for client in TOWN.clients
    ]
