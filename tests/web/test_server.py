import asyncio
from urllib.parse import urljoin

import pytest

from rflviz.web.server import lead_home


def destination(monkeypatch, url, base="", accept="text/html,*/*"):
    """Where a request for `url` is sent, or None if Streamlit gets it."""
    monkeypatch.setattr("streamlit.get_option", {"server.baseUrlPath": base}.get)
    path, _, query = url.partition("?")
    headers, sent = [(b"accept", accept.encode())], []
    scope = {"type": "http", "path": path, "query_string": query.encode(), "headers": headers}

    async def streamlit(*_):
        pass

    async def send(message):
        sent.append(message)

    asyncio.run(lead_home(streamlit)(scope, None, send))
    return urljoin(url, dict(sent[0]["headers"])[b"location"].decode()) if sent else None


@pytest.mark.parametrize(
    ("url", "base", "expected"),
    [
        ("/", "", None),
        ("/index.html?embed=true", "", "/?embed=true"),
        ("/a/b/", "", "/"),
        ("/media/saved.json", "", None),
        ("/course", "course", None),
        ("/course/", "/course/", None),
        ("/course/a/b", "course", "/course/"),
    ],
)
def test_a_browser_is_led_to_the_root(monkeypatch, url, base, expected):
    assert destination(monkeypatch, url, base) == expected


def test_a_request_that_is_not_for_a_page_is_left_alone(monkeypatch):
    assert destination(monkeypatch, "/favicon.png", accept="image/*") is None
