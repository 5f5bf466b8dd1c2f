"""What the page asks for when it shows a link to the room."""

import io

import segno
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response

from rflviz.web.hall.addresses import is_loopback, reachable_hosts
from rflviz.web.hall.line import is_host

# A longer link makes a code too fine for a phone to read off a projector.
MOST_QR_BYTES = 1200


def room(request: Request, listening: str) -> Response:
    """Only the host learns the machine's other addresses."""
    hosts = reachable_hosts(listening) if is_host(request) else []
    answer = {"open": not is_loopback(listening), "hosts": hosts}
    return JSONResponse(answer, headers={"cache-control": "no-store"})


async def qr_code(request: Request) -> Response:
    """The link comes as the body, so that no log gets its map."""
    link = b""
    async for chunk in request.stream():
        link += chunk
        if len(link) > MOST_QR_BYTES:
            return PlainTextResponse("The link is too long for a QR code.", 413)
    return Response(await run_in_threadpool(_svg, link), media_type="image/svg+xml")


def _svg(link: bytes) -> bytes:
    picture = io.BytesIO()
    segno.make_qr(link).save(picture, kind="svg", light="white", omitsize=True)
    return picture.getvalue()
