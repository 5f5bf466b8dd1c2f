"""Files that every visitor gets, compressed once and served from memory.

A first visit asks for about a hundred of Streamlit's scripts. It would read each from disk on a
thread, and send it uncompressed.
"""

import asyncio
import gzip
import hashlib
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

FOR_EVER = "public, immutable, max-age=31536000"
_MOST_FILES = 2000


@dataclass(frozen=True)
class File:
    packed: bytes
    kind: str
    digest: str

    @classmethod
    def of(cls, content: bytes, kind: str) -> "File":
        return cls(gzip.compress(content, 6), kind, hashlib.sha256(content).hexdigest()[:16])

    def served(self, caching: str = FOR_EVER) -> ASGIApp:
        """Thousands of these go out in a second, so they do without Starlette's responses."""
        tag = f'W/"{self.digest}"'.encode()
        always = [
            (b"cache-control", caching.encode()),
            (b"content-type", self.kind.encode()),
            (b"etag", tag),
            (b"vary", b"accept-encoding"),
        ]

        async def serve(scope: Scope, _: Receive, send: Send) -> None:
            asked, status, headers, body = dict(scope["headers"]), 200, [*always], self.packed
            if asked.get(b"if-none-match") == tag:
                status, body = 304, b""
            elif b"gzip" in asked.get(b"accept-encoding", b""):
                headers.append((b"content-encoding", b"gzip"))
            else:
                body = gzip.decompress(body)
            if status == 200:
                headers.append((b"content-length", b"%d" % len(body)))
            await send({"type": "http.response.start", "status": status, "headers": headers})
            await send({"type": "http.response.body", "body": body})

        return serve


class Shelf:
    """Makes each file once, however many ask at the same time. One that fails is tried again."""

    def __init__(self) -> None:
        self._files: dict[str, asyncio.Future[File | None]] = {}

    async def get(self, name: str, make: Callable[[], Awaitable[File | None]]) -> File | None:
        if name not in self._files:
            if len(self._files) >= _MOST_FILES:
                return None
            self._files[name] = asyncio.ensure_future(make())
            self._files[name].add_done_callback(partial(self._forget_failure, name))
        return await asyncio.shield(self._files[name])

    def _forget_failure(self, name: str, made: asyncio.Future[File | None]) -> None:
        if made.cancelled() or made.exception() or made.result() is None:
            del self._files[name]


def remembering(app: ASGIApp) -> ASGIApp:
    """For paths whose names change with their content."""
    shelf = Shelf()

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        file = await shelf.get(scope["path"], partial(_fetch, app, scope))
        await (file.served() if file else app)(scope, receive, send)

    return serve


async def _fetch(app: ASGIApp, scope: Scope) -> File | None:
    """What `app` answers to a request that has nothing of this visitor in it."""
    sent: list[Message] = []

    async def send(message: Message) -> None:
        sent.append(message)

    plain = {**scope, "query_string": b"", "headers": [], "extensions": {}}
    await app(plain, asyncio.Queue[Message]().get, send)
    kind = Headers(raw=sent[0]["headers"]).get("content-type", "text/html")
    # Streamlit answers some unknown paths with its front page.
    if sent[0]["status"] != 200 or kind.startswith("text/html"):
        return None
    return await run_in_threadpool(File.of, b"".join(m.get("body", b"") for m in sent[1:]), kind)
