"""What rflviz changes in Streamlit's server, however it is started."""

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import net_util

from rflviz.web.launch import local_url

_STREAMLIT_FOLDERS = ("_stcore/", "component/", "media/", "static/")


def prepare_server() -> dict[str, Any]:
    """The keywords for `st.App`. Call this before the server starts."""
    # Streamlit would ask a web service for this machine's address, to vet a foreign origin.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment, unused-ignore]
    return {"middleware": [Middleware(lead_home)], "lifespan": _welcome}


def lead_home(app: ASGIApp) -> ASGIApp:
    """Send a browser that opens any other path to the root, the only one where the page works."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        home = _way_home(scope)
        await (RedirectResponse(home) if home else app)(scope, receive, send)

    return serve


def _way_home(scope: Scope) -> str | None:
    if scope["type"] != "http" or "text/html" not in Headers(scope=scope).get("accept", ""):
        return None
    base = st.get_option("server.baseUrlPath").strip("/")
    root = f"/{base}/" if base else "/"
    rest: str = scope["path"].removeprefix(root)
    if rest in ("", scope["path"]) or rest.startswith(_STREAMLIT_FOLDERS):
        return None
    # A relative address also holds behind a proxy that adds a prefix.
    query = scope["query_string"].decode("latin-1")
    return ("../" * rest.count("/") or "./") + (f"?{query}" if query else "")


@asynccontextmanager
async def _welcome(_: object) -> AsyncIterator[None]:
    """Print the address and open it, for `streamlit run`. The rflviz command does so itself."""
    url = local_url(st.get_option("server.address") or "::", st.get_option("server.port"))
    if st.get_option("server.sslCertFile"):
        url = url.replace("http", "https", 1)
    page = f"{url}/{st.get_option('server.baseUrlPath').strip('/')}"
    print(f"rflviz is running at {page}", flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(page,), daemon=True).start()
    yield
