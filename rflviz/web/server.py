"""What rflviz changes in Streamlit's server, however it is started."""

import asyncio
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocket
from streamlit import net_util

from rflviz.web import component
from rflviz.web.hall import lessons
from rflviz.web.hall.addresses import reachable_hosts
from rflviz.web.hall.files import remembering
from rflviz.web.hall.line import Door
from rflviz.web.hall.seats import HALL
from rflviz.web.hall.share import qr_code, room
from rflviz.web.launch import local_url
from rflviz.web.workers.pool import Pool, usable_cores

_STREAMLIT_FOLDERS = ("_stcore/", "component/", "media/", "static/")
_SOCKETS = 8192


def prepare_server() -> dict[str, Any]:
    """The keywords for `st.App`. Call this before the server starts."""
    # Streamlit would ask a web service for this machine's address, to vet a foreign origin.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment, unused-ignore]
    # Its other look-up aims a socket at an outside address, to see which card would carry it.
    net_util.get_internal_ip = lambda: next(iter(reachable_hosts("::")), None)
    return {"middleware": [Middleware(lead_home), Middleware(serve_hall)], "lifespan": _running}


def serve_hall(app: ASGIApp) -> ASGIApp:
    """Answer the player's own requests, and those that a whole room makes at once."""
    door, scripts, root = Door(HALL), remembering(app), _root()

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await app(scope, receive, send)
        match scope.get("method"), _below(root, scope):
            case None, "line":
                return await door.admit(WebSocket(scope, receive, send))
            case "GET", str(path) if path.startswith(("static/", "component/", "favicon.png")):
                answer = scripts
            case "GET", str(path) if path in lessons.PATHS:
                answer = await lessons.lesson(lessons.PATHS[path])
            case "GET", component.SCRIPTS_PATH:
                answer = component.player_scripts().served()
            case "GET", "room.json":
                answer = room(Request(scope), _listening())
            case "POST", "qr.svg":
                answer = await qr_code(Request(scope, receive))
            case _:
                answer = app
        return await answer(scope, receive, send)

    return serve


def _listening() -> str:
    return st.get_option("server.address") or "::"


def lead_home(app: ASGIApp) -> ASGIApp:
    """Send a browser that opens any other path to the root, the only one where the page works."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        home = _way_home(scope)
        await (RedirectResponse(home) if home else app)(scope, receive, send)

    return serve


def _way_home(scope: Scope) -> str | None:
    if scope["type"] != "http" or "text/html" not in Headers(scope=scope).get("accept", ""):
        return None
    rest = _below(_root(), scope)
    if not rest or rest.startswith(_STREAMLIT_FOLDERS):
        return None
    # A relative address also holds behind a proxy that adds a prefix.
    query = scope["query_string"].decode("latin-1")
    return ("../" * rest.count("/") or "./") + (f"?{query}" if query else "")


def _root() -> str:
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}/" if base else "/"


def _below(root: str, scope: Scope) -> str | None:
    path: str = scope["path"]
    return path.removeprefix(root) if path.startswith(root) else None


@asynccontextmanager
async def _running(_: object) -> AsyncIterator[None]:
    # A thread that tells a story would hold up the sockets for 5 ms at each read and write.
    sys.setswitchinterval(0.001)
    allow_many_sockets()
    Pool(HALL.schedule, usable_cores())  # Its workers end by themselves when the server does.
    preparing = asyncio.create_task(lessons.prepare_lessons())
    _welcome()
    yield
    preparing.cancel()


def allow_many_sockets() -> None:
    """A browser opens up to eight, and macOS starts a program with room for 256."""
    if sys.platform != "win32":
        import resource

        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        allowed = _SOCKETS if most == resource.RLIM_INFINITY else min(most, _SOCKETS)
        if 0 <= now < allowed:
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, most))


def _welcome() -> None:
    """Print the address and open it, for `streamlit run`. The rflviz command does so itself."""
    url = local_url(_listening(), st.get_option("server.port"))
    if st.get_option("server.sslCertFile"):
        url = url.replace("http", "https", 1)
    page = f"{url}/{st.get_option('server.baseUrlPath').strip('/')}"
    print(f"rflviz is running at {page}", flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(page,), daemon=True).start()
