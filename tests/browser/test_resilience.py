"""Whatever goes down, the map is not lost."""

import re

import psutil
import pytest
from playwright.sync_api import expect

from rflviz import save
from rflviz.core.limits import MAX_CLIENTS, MAX_PAIRS
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import uniform
from tests.browser.server import Server
from tests.web.waiting import until

CLIENTS = "story.scene.clients.length"
PLAYERS_LINE = re.compile(r"/line\?")


def add_client(screen, across):
    screen.page.mouse.click(*screen.spot(across, 0.2))


def test_a_reload_keeps_the_map_and_the_step_and_other_visitors_see_neither(show):
    screen = show(load_sample("crowd"))
    add_client(screen, 0.4)
    screen.settle().chapter("Round").press("Next step")
    assert show().read(CLIENTS) == len(load_sample("town-and-country").clients)
    screen.page.reload()
    assert screen.settle().read(CLIENTS) == 4
    assert screen.read("head.address") == "round/main/filter"


@pytest.mark.parametrize("socket", ["**/stream", PLAYERS_LINE], ids=["Streamlit's", "the player's"])
def test_an_edit_made_while_the_connection_is_down_arrives(server, new_screen, socket):
    screen, lines = new_screen(), []
    screen.page.route_web_socket(socket, lambda ws: lines.append((ws, ws.connect_to_server())))
    screen.visit(server.link(load_sample("crowd")))
    for end in lines[0]:
        end.close()
    add_client(screen, 0.4)
    assert screen.settle().read(CLIENTS) == 4
    until(lambda: screen.settle() and len(lines) > 1)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_the_map_survives_a_crash_and_no_worker_outlives_a_crash_or_ctrl_c(new_screen):
    with Server() as own:
        screen = new_screen().visit(own.link(load_sample("crowd")))
        add_client(screen, 0.4)
        screen.settle()
        workers = own.process.children(recursive=True)
        own.process.suspend()
        add_client(screen, 0.6)  # which this server will never see
        own.process.kill()
        own.process.wait()

        own.start()
        assert screen.settle().read(CLIENTS) == 5
        workers += own.process.children(recursive=True)
    assert len(workers) >= 4
    until(lambda: all(map(has_ended, workers)))


@pytest.fixture
def searching(server, new_screen, request):
    """A page whose search is far too hard to end by itself, on a map that nobody has solved."""
    screen = new_screen()
    screen.page.goto(server.link(uniform(60, 400, 40, seed=len(request.node.name))))
    expect(screen.page.locator(".rv-status")).to_contain_text("Within")
    return screen


def test_a_worker_killed_in_mid_solve_is_replaced_with_a_message(server, searching):
    killed = server.process.children()
    for worker in killed:
        worker.kill()
    expect(searching.page.locator(".rv-toast")).to_contain_text("A new one is taking over")
    searching.press("Clear", "Undo", "Stop")
    assert len(set(server.process.children()) - set(killed)) >= 1
    assert searching.read(CLIENTS) == 400


def test_stop_keeps_the_bounds_so_far(searching):
    searching.press("Stop").go("adversary/main/ladder")
    expect(searching.page.locator(".rv-status")).to_contain_text("Stopped")
    assert " to " in searching.figure("Rounded ÷ best plan")


def test_a_map_at_the_limits_can_be_stopped_and_survives_a_reload(show, tmp_path):
    save(uniform(MAX_PAIRS // MAX_CLIENTS, MAX_CLIENTS, 3000, seed=0), tmp_path / "large.json")
    screen = show()
    dialog = screen.open_dialog()
    dialog.locator("input[type=file]").set_input_files(tmp_path / "large.json")
    dialog.get_by_text("10,000 clients").wait_for()
    dialog.get_by_test_id("stBaseButton-primary").click()
    expect(screen.page.locator(".rv-surface")).to_contain_text("lines for 1 client in")
    screen.press("Stop")
    assert " to " in screen.figure("Static LP (bounds)")
    screen.page.reload()
    expect(screen.page.locator(".rv-map")).to_have_attribute("data-clients", str(MAX_CLIENTS))
    screen.press("Stop")


def test_a_slow_line_cannot_put_an_undone_setting_back(server, new_screen):
    """Until the server's answer arrives, each message still carries the sidebar's old values."""
    screen, lines, held = new_screen(), [], []

    def connect(page_end):
        lines.append((page_end, page_end.connect_to_server()))

    screen.page.route_web_socket("**/stream", connect)
    screen.visit(server.link(load_sample("crowd")))
    k = screen.sidebar.get_by_role("spinbutton", name="k: clients")
    k.fill("3")
    k.press("Enter")
    expect(screen.panel).to_contain_text("the 3 clients")
    screen.settle()

    page_end, server_end = lines[0]
    server_end.on_message(lambda message: held.append(message))
    screen.button("Undo").click()
    screen.sidebar.get_by_role("button", name="Advanced").click()
    screen.page.get_by_role("spinbutton", name="Radius factor").fill("4")
    screen.page.keyboard.press("Enter")  # which sends the old k along
    screen.page.wait_for_timeout(1000)
    server_end.on_message(lambda message: page_end.send(message))
    for message in held:
        page_end.send(message)
    expect(screen.settle().panel).to_contain_text("the 2 clients", timeout=10_000)
    expect(k).to_have_value("2")


def test_a_slow_line_gets_no_part_twice(server, new_screen):
    screen, lines, held = new_screen(), [], []
    screen.page.route_web_socket(
        PLAYERS_LINE, lambda ws: lines.append((ws, ws.connect_to_server()))
    )
    screen.visit(server.link(load_sample("crowd")))
    page_end, server_end = lines[0]
    server_end.on_message(lambda message: held.append(message))
    add_client(screen, 0.4)
    screen.page.wait_for_timeout(1500)
    add_client(screen, 0.6)
    screen.page.wait_for_timeout(2000)
    server_end.on_message(lambda message: (held.append(message), page_end.send(message)))
    for message in list(held):
        page_end.send(message)
    assert screen.settle().read(CLIENTS) == 5
    parts = re.findall(r'"([\w ]+)":\{"version":(\d+)', "".join(held))
    assert {name for name, _ in parts} > {"scene", "story", "token"}
    assert len(parts) == len(set(parts))


def test_a_page_whose_last_run_was_a_full_one_comes_back_after_a_restart(new_screen):
    with Server() as own:
        screen = new_screen().visit(own.link(load_sample("crowd")))
        # The second has been solved, so no poll follows it.
        for model in ("Pay once to open", "Pay for each unit"):
            revision = screen.read("story.scene.revision")
            screen.sidebar.get_by_text(model, exact=True).click()
            until(lambda before=revision: screen.read("story.scene.revision") != before)
            screen.settle()
        own.stop()
        own.start()
        # An edit made before the line is back would hide the fault.
        expect(screen.sidebar.get_by_role("button", name="Table")).to_be_enabled()
        add_client(screen, 0.4)
        assert screen.settle().read(CLIENTS) == 4


@pytest.mark.parametrize("path", ["index.html", "lecture", "week/3/"])
def test_any_path_leads_to_the_app_and_keeps_its_link(server, new_screen, path):
    screen = new_screen()
    screen.page.goto(server.link(load_sample("crowd")).replace("#", f"{path}#", 1))
    expect(screen.page.locator(".rv-map")).to_have_attribute("data-clients", "3", timeout=30_000)
    expect(screen.page.get_by_role("dialog")).to_have_count(0)
