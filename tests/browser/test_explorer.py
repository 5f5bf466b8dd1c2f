"""The main job: draw a map, watch Procedure 1, meet the adversary."""

import json
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from rflviz.core.instance import Instance
from rflviz.core.wording import number
from rflviz.formats.examples.gallery import load_sample


def ids(screen, kind):
    return screen.read(f"story.scene.{kind}.map((place) => place.id)")


def test_a_map_drawn_by_hand_gives_the_command_lines_answer(show, tmp_path):
    screen = show(reduced_motion="no-preference")
    page = screen.page
    screen.sidebar.get_by_role("button", name="New").click()
    page.get_by_role("button", name="Start with a blank map").click()
    expect(screen.panel).to_contain_text("There is no facility and no client yet")

    screen.press("■ Add facility")
    for spot in [(0.25, 0.3), (0.75, 0.7)]:
        page.mouse.click(*screen.spot(*spot))
    expect(screen.panel).to_contain_text("There is no client yet")
    screen.press("● Add client")
    for spot in [(0.2, 0.2), (0.35, 0.35), (0.7, 0.6), (0.8, 0.8), (0.5, 0.5)]:
        page.mouse.click(*screen.spot(*spot))
    target = screen.spot(0.2, 0.8)
    screen.settle().drag("c5", target)
    assert screen.where("c5") == pytest.approx(target, abs=1)

    screen.chapter("Procedure 1").read("head.speed = 20")
    screen.button("Play").click()
    expect(screen.panel).to_contain_text("Every client has a class")
    expect(screen.button("Play")).to_be_visible()
    assert set(screen.read("head.step.layers.clients")) <= set("123")

    shown = screen.chapter("Adversary").figure("Worst day")
    with page.expect_download() as saved:
        screen.sidebar.get_by_role("button", name="Save").click()
    saved.value.save_as(tmp_path / "map.json")
    command = [sys.executable, "-m", "rflviz", "solve", tmp_path / "map.json", "--quick", "--json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert (answer["facilities"], answer["clients"]) == (2, 5)
    assert shown == number(answer["plans"]["paper"]["worst_case"]["lower"])


def test_it_opens_solved_and_ten_quick_clicks_give_ten_points(show):
    screen = show()
    assert screen.figure("Static LP") == "197.2"
    for spot in [screen.spot(0.1 + 0.05 * n, 0.05) for n in range(10)]:
        screen.page.mouse.click(*spot)
    assert ids(screen.settle(), "clients")[22:] == [f"c{n}" for n in range(23, 33)]


def test_zoom_survives_an_edit(show):
    screen = show(load_sample("crowd"))
    home = screen.read("map.frame.view")
    screen.page.mouse.move(*screen.spot(0.3, 0.3))
    screen.page.mouse.wheel(0, -200)
    zoomed = screen.settle().read("map.frame.view")
    assert zoomed["scale"] > 1.5 * home["scale"]
    screen.page.mouse.click(*screen.spot(0.5, 0.2))
    assert len(ids(screen.settle(), "clients")) == 4
    assert screen.read("map.frame.view") == zoomed


def test_erase_clear_undo_and_redo(show):
    screen = show(load_sample("crowd"))
    assert ids(screen.press("Erase").click("c3"), "clients") == ["c1", "c2"]
    assert ids(screen.press("Clear"), "facilities") == []
    assert ids(screen.press("Undo", "Undo"), "clients") == ["c1", "c2", "c3"]
    screen.page.keyboard.press("Control+y")
    assert ids(screen.settle(), "clients") == ["c1", "c2"]


def test_a_cost_is_set_on_the_map_and_a_negative_one_is_refused(show):
    screen = show(load_sample("crowd"))
    for cost in ("7.5", "-3"):
        screen.click("F1")
        screen.page.keyboard.type(f"{cost}\n")
        assert screen.settle().read("story.scene.facilities[0].cost") == 7.5
    expect(screen.page.locator(".rv-toast")).to_contain_text("Facility F1: the cost is -3")


def test_points_on_one_spot_show_their_count_and_hovering_shows_a_split(show):
    screen = show(load_sample("two-towns"), "static/main/splits")
    expect(screen.page.locator(".rv-surface text", has_text="×6")).to_have_count(2)
    screen.page.mouse.move(*screen.where("c7"))
    expect(screen.page.locator(".rv-map .rv-tooltip")).to_have_text("client 7100% from F2")


def test_an_earlier_maps_result_is_dimmed_until_the_new_one_arrives(server, new_screen):
    screen, lines, held = new_screen(), [], []
    screen.page.route_web_socket(
        re.compile(r"/line\?"), lambda ws: lines.append((ws, ws.connect_to_server()))
    )
    screen.visit(server.link(load_sample("crowd")))
    page_end, server_end = lines[0]
    server_end.on_message(lambda message: held.append(message))
    screen.page.mouse.move(*screen.where("c3"))
    screen.page.mouse.down()
    screen.page.mouse.move(*screen.spot(0.5, 0.2), steps=3)
    expect(screen.page.locator(".rv-stale")).to_be_visible()
    screen.page.mouse.up()
    server_end.on_message(lambda message: page_end.send(message))
    for message in held:
        page_end.send(message)
    assert screen.settle().figure("Static LP") != "205"
    expect(screen.page.locator(".rv-stale")).to_have_count(0)


def test_the_sidebar_drives_the_map_and_follows_undo(show):
    screen = show(load_sample("crowd"), "split")
    k = screen.sidebar.get_by_role("spinbutton", name="k: clients")
    k.fill("9")
    k.press("Enter")
    screen.sidebar.get_by_text("Pay once to open").click()
    expect(screen.panel).to_contain_text("Nothing to split")
    screen.press("Switch to “Pay for each unit”").chapter("Place")
    expect(screen.panel).to_contain_text("k = 9 is more than the number of clients")
    screen.press("Undo", "Undo", "Undo")
    expect(k).to_have_value("2")


def test_one_ball_is_explained_and_a_smaller_radius_is_one_click_away(show):
    screen = show(load_sample("one-ball"), "split/main/done")
    expect(screen.panel).to_contain_text("One ball took everyone")
    screen.panel.get_by_role("button", name="Fit r to this map").click()
    expect(screen.panel).to_contain_text("Every client has a class")


def test_a_broken_file_gets_one_message_and_the_map_is_kept(show):
    screen = show(load_sample("crowd"))
    dialog = screen.open_dialog()
    broken = {"name": "bad.json", "mimeType": "application/json", "buffer": b'{"format": "rflv'}
    dialog.locator("input[type=file]").set_input_files(broken)
    expect(dialog.get_by_role("alert")).to_contain_text("bad.json")
    screen.page.keyboard.press("Escape")
    assert ids(screen.settle(), "clients") == ["c1", "c2", "c3"]


def test_a_row_typed_into_the_table_lands_on_the_map(show):
    screen = show(Instance.from_points([(0, 0)], [(3, 4)], costs=1, k=1))
    screen.sidebar.get_by_role("button", name="Table").click()
    grid = screen.page.get_by_role("dialog").get_by_test_id("stDataFrame").first
    width = grid.bounding_box()["width"]
    grid.dblclick(position={"x": 0.53 * width, "y": 52})
    screen.page.locator(".gdg-input, .gdg-clip-region input").fill("42")
    screen.page.keyboard.press("Enter")
    expect(grid.get_by_role("gridcell", name="42", include_hidden=True)).to_be_attached()
    screen.page.get_by_role("button", name="Apply").click()
    expect(screen.panel).to_contain_text("47")
