"""The line, the limit on visitors, the files served from memory, and the address for the room."""

import asyncio
import gzip
import json
from types import SimpleNamespace

import pytest
from starlette.requests import Request
from starlette.responses import Response
from starlette.websockets import WebSocket

from rflviz.formats.examples.gallery import load_sample
from rflviz.web.hall import seats
from rflviz.web.hall.files import remembering
from rflviz.web.hall.line import Door, is_host
from rflviz.web.hall.share import MOST_QR_BYTES, qr_code, room
from rflviz.web.session.visitor import Visitor
from rflviz.web.workers.schedule import Lane

HERE, ELSEWHERE = "192.0.2.1", "192.0.2.77"


def scope(kind="http", peer=ELSEWHERE, query="", **headers):
    return {
        "type": kind,
        "path": "/static/a.js",
        "client": (peer, 50000),
        "server": (HERE, 8501),
        "query_string": query.encode(),
        "headers": [(k.replace("_", "-").encode(), v.encode()) for k, v in headers.items()],
    }


class Room:
    """A door, and pages that reach it through queues. No worker runs."""

    def __init__(self):
        self.hall = seats.Hall()
        self.door = Door(self.hall)

    def seat(self):
        return self.hall.seat(Visitor(self.hall.schedule, load_sample("crowd")))

    async def page(self, seat, **details):
        page = SimpleNamespace(up=asyncio.Queue(), down=asyncio.Queue())
        session = f"session={seat and seat.visitor.id}"
        socket = WebSocket(scope("websocket", query=session, **details), page.up.get, page.down.put)
        page.task = asyncio.create_task(self.door.admit(socket))
        page.up.put_nowait({"type": "websocket.connect"})
        page.accepted = (await page.down.get())["type"] == "websocket.accept"
        return page


async def say(page, *edits, tick=1):
    message = {"edits": edits, "has": {}, "viewing": "", "tick": tick}
    page.up.put_nowait({"type": "websocket.receive", "text": json.dumps(message)})
    return json.loads((await page.down.get())["text"])


async def close(page):
    page.up.put_nowait({"type": "websocket.disconnect", "code": 1001})
    await page.task


def play(scene):
    asyncio.run(asyncio.wait_for(scene(Room()), 60))


def test_a_line_needs_a_known_session_and_the_apps_own_origin(monkeypatch):
    monkeypatch.setattr("streamlit.net_util.get_external_ip", lambda: None)
    monkeypatch.setattr("streamlit.net_util.get_internal_ip", lambda: None)

    async def scene(room):
        seat = room.seat()
        assert not (await room.page(None)).accepted
        assert not (await room.page(seat, host="hall.test", origin="http://other.test")).accepted
        assert (await room.page(seat, host="hall.test", origin="http://hall.test")).accepted

    play(scene)


def test_a_full_hall_says_so_but_admits_the_host_and_the_next_guest_once_one_leaves(monkeypatch):
    monkeypatch.setattr(seats, "MOST_GUESTS", 1)

    async def scene(room):
        first, late = await room.page(room.seat()), room.seat()
        assert "scene" in (await say(first))["parts"]
        assert "it takes 1 visitors" in (await say(await room.page(late)))["refused"]
        assert "scene" in (await say(await room.page(room.seat(), peer=HERE)))["parts"]
        await close(first)
        assert "scene" in (await say(await room.page(late)))["parts"]

    play(scene)


def test_a_new_line_replaces_the_old_and_a_closed_one_frees_its_work():
    async def scene(room):
        seat, edit = room.seat(), {"op": "erase", "kind": "clients", "id": "c1", "number": 1}
        old = await room.page(seat)
        await say(old, edit)
        job = room.hall.schedule.take(Lane.QUICK)
        assert room.hall.schedule.wanted(job)
        new = await room.page(seat)
        answer = await say(new, edit, tick=2)
        assert old.task.done()
        assert (answer["applied"], len(answer["parts"]["scene"]["value"]["clients"])) == (1, 2)
        job = room.hall.schedule.take(Lane.QUICK)
        await close(new)
        assert not room.hall.schedule.wanted(job)

    play(scene)


def test_a_fault_in_an_answer_is_a_plain_message_and_the_map_survives_it(monkeypatch):
    async def scene(room):
        seat, edit = room.seat(), {"op": "erase", "kind": "clients", "id": "c1", "number": 1}
        with monkeypatch.context() as patch:
            patch.setattr("rflviz.web.session.visitor.status_of", lambda *_: 1 / 0)
            assert "Undo your last edit" in (await say(await room.page(seat), edit))["refused"]
        answer = await say(await room.page(seat), edit)
        assert len(answer["parts"]["scene"]["value"]["clients"]) == 2

    play(scene)


def test_only_a_page_on_this_machine_and_behind_no_proxy_is_the_host():
    assert is_host(Request(scope(peer=HERE)))
    assert not is_host(Request(scope()))
    assert not is_host(Request(scope(peer=HERE, x_forwarded_for=ELSEWHERE)))


@pytest.mark.parametrize(("status", "reads"), [(200, 1), (404, 3)])
def test_a_script_is_read_once_for_all_and_a_missing_one_is_not_remembered(status, reads):
    asked = []

    async def disk(*request):
        asked.append(request)
        await Response(b"script", status, {"set-cookie": "mine"}, "text/javascript")(*request)

    async def get(**headers):
        sent = asyncio.Queue()
        await serve(scope(**headers), None, sent.put)
        return dict((await sent.get())["headers"]), (await sent.get())["body"]

    async def both():
        return await asyncio.gather(get(accept_encoding="gzip, br"), get())

    serve = remembering(disk)
    (headers, packed), (_, plain) = asyncio.run(both())
    assert (len(asked), plain) == (reads, b"script")
    if status == 200:
        assert gzip.decompress(packed) == plain
        assert b"set-cookie" not in headers


@pytest.fixture
def cards(monkeypatch):
    found = {
        "lo": ["127.0.0.1"],
        "docker0": ["172.17.0.1"],
        "eth0": ["169.254.3.4"],
        "Wi-Fi": [("fe80::1", 0, 2), HERE],
    }
    adapters = [
        SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip) for ip in ips])
        for name, ips in found.items()
    ]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)


@pytest.mark.parametrize(
    ("listening", "hosts"),
    [("0.0.0.0", [HERE, "172.17.0.1"]), (HERE, [HERE]), ("localhost", []), ("::1", [])],
)
def test_the_rooms_address_is_a_real_cards(cards, listening, hosts):
    answer = json.loads(room(Request(scope(peer=HERE)), listening).body)
    assert answer == {"open": bool(hosts), "hosts": hosts}
    assert json.loads(room(Request(scope()), listening).body)["hosts"] == []


@pytest.mark.parametrize(("size", "status"), [(MOST_QR_BYTES, 200), (MOST_QR_BYTES + 1, 413)])
def test_a_link_gets_a_code_unless_a_phone_could_not_read_it(size, status):
    async def body():
        return {"type": "http.request", "body": b"x" * size}

    answer = asyncio.run(qr_code(Request(scope(), body)))
    assert (answer.status_code, b"<svg" in answer.body) == (status, status == 200)
