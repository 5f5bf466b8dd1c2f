"""Bringing a room in: Share's links and QR code, and the sidebar that follows a link."""

from playwright.sync_api import expect

from rflviz.formats.examples.generate import uniform

OPEN_ROOM = {"open": True, "hosts": ["192.0.2.1", "192.0.2.2"]}


def show_code(screen):
    """Returns the dialog, and the link that went into its code."""
    screen.page.route("**/room.json", lambda route: route.fulfill(json=OPEN_ROOM))
    with screen.page.expect_response(lambda got: got.url.endswith("qr.svg") and got.ok) as coded:
        screen.press("Share", "QR code for the room")
    return screen.page.locator(".rv-room"), coded.value.request.post_data


def test_on_localhost_share_says_how_to_let_phones_in(show):
    dialog = show().press("Share", "QR code for the room").page.locator(".rv-room")
    expect(dialog).to_contain_text("rflviz app --host 0.0.0.0")
    expect(dialog.locator("img")).to_have_count(0)


def test_an_example_and_the_lesson_have_short_links_at_the_rooms_address(server, new_screen):
    page = f"http://192.0.2.1:{server.port}/"
    screen = new_screen().visit(f"{server.url}#example=crowd&step=round/main/filter")
    expect(screen.sidebar.get_by_role("spinbutton", name="k: clients")).to_have_value("2")
    dialog, link = show_code(screen)
    assert link == f"{page}#example=crowd&step=round/main/filter"
    expect(dialog.locator("code")).to_have_text(link)
    assert dialog.locator("img").evaluate("img => img.decode().then(() => img.clientWidth)") > 400
    screen.press("Try another address")
    expect(dialog.locator("code")).to_contain_text("192.0.2.2")
    screen.press("Close").page.goto(f"{server.url}#start")
    screen.page.wait_for_selector(".rv-guided")
    assert show_code(screen)[1].startswith(f"{page}#start")


def test_a_map_too_large_for_a_code_gets_the_apps_own_and_a_word_why(server, show):
    dialog, link = show_code(show(uniform(2, 200, 2, seed=0)))
    assert link == f"http://192.0.2.1:{server.port}/"
    expect(dialog).to_contain_text("too large for a QR code")
