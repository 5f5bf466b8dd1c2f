import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect

from tests.browser.screen import Screen
from tests.browser.server import Server, chromium

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def browser():
    try:
        with chromium() as launched:
            yield launched
    except Error as error:
        if os.environ.get("CI") or "Executable doesn't exist" not in str(error):
            raise
        pytest.skip("Chromium is not installed. `make test` installs it.")


@pytest.fixture(scope="package")
def server():
    with Server() as running:
        yield running


@pytest.fixture
def new_screen(browser):
    """Opens fresh browsers. Each fails its test on a script error or a request to another host."""
    contexts, faults = [], []

    def note_request(url):
        parts = urlsplit(url)
        if parts.scheme not in ("data", "blob", "file") and parts.hostname != "localhost":
            faults.append(f"asked for {url}")

    def open_one(size=(1280, 720), **options):
        options = {"reduced_motion": "reduce", **options}
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", lambda request: note_request(request.url))
        page = context.new_page()
        page.on("websocket", lambda socket: note_request(socket.url))
        page.on("pageerror", lambda error: faults.append(error.stack))
        return Screen(page)

    yield open_one
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def show(server, new_screen):
    """Opens the app on an instance, or on its first example."""

    def open_on(instance=None, step="", **options):
        return new_screen(**options).visit(server.link(instance, step) if instance else server.url)

    return open_on
