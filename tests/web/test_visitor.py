import base64
import json
import math
from dataclasses import replace

import pytest

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import uniform
from rflviz.formats.saved import link
from rflviz.story.edits import Download
from rflviz.web.session.visitor import Visitor
from rflviz.web.table_dialog import from_tables
from rflviz.web.workers.schedule import Lane
from tests.web import tasks
from tests.web.waiting import until

ADD = {"op": "add", "kind": "clients", "id": "new", "x": 50, "y": 50}


class Tab:
    """The page's side of the protocol."""

    def __init__(self, schedule, instance, example=None):
        self.visitor, self.viewing = Visitor(schedule, instance, example), ""
        self.edits, self.parts, self.has = [], {}, {}

    def send(self, *edits):
        self.edits += [{**edit, "number": len(self.edits) + n} for n, edit in enumerate(edits, 1)]
        message = {"edits": self.edits, "has": self.has, "viewing": self.viewing, "tick": 0}
        self.visitor.receive(message)
        answer = json.loads(self.visitor.answer())
        for name, part in answer["parts"].items():
            self.parts[name], self.has[name] = part["value"], part["version"]
        chapters = self.parts["story"]["story"]["chapters"]
        for at, chapter in enumerate(chapters):
            if chapter["id"] in self.parts["told"]:
                chapters[at] = self.parts[f"chapter {chapter['id']}"]["story"][0]
        return answer

    def settle(self):
        until(lambda: not self.send()["busy"])
        return self

    @property
    def opening(self):
        return self.parts["story"]["story"]["chapters"][0]["tracks"][0]["steps"][0]


def test_an_edit_that_is_sent_twice_is_applied_once_and_an_idle_answer_is_empty(schedule):
    tab = Tab(schedule, load_sample("crowd"))
    tab.send(ADD)
    assert len(tab.settle().visitor.instance.clients) == 4
    assert tab.send()["parts"] == {}


def test_a_part_is_sent_again_only_on_a_new_line_and_only_if_the_page_lacks_it(schedule):
    visitor = Tab(schedule, load_sample("crowd")).settle().visitor

    def ask(**has):
        visitor.receive({"has": has})
        return json.loads(visitor.answer())["parts"]

    visitor.act(Download("instance"))
    file = ask()["file"]
    assert ask() == {}
    visitor.arrive(lambda: None, host=False)
    assert ask()["file"] == file
    visitor.arrive(lambda: None, host=False)
    assert "file" not in ask(file=file["version"])


@pytest.mark.parametrize("task", ["first", "search"])
def test_a_solver_error_in_a_worker_is_one_plain_message_with_a_retry(schedule, monkeypatch, task):
    tab = Tab(schedule, uniform(4, 9, 2, seed=len(task)))
    with monkeypatch.context() as patch:
        patch.setattr(f"rflviz.web.workers.tasks.{task}", tasks.cross_bounds)
        status = tab.settle().send()["status"]
    assert [tab.opening["text"], tab.parts.get("notice")].count(tasks.CROSSED) == 1
    assert (status["text"], status["action"]["label"]) == ("The solver failed", "Retry")
    tab.send(status["action"]["edit"])
    assert tab.settle().send()["status"]["text"].startswith("✓")
    assert not tab.parts.get("notice")


def test_a_solver_error_while_the_story_is_told_is_a_plain_message(schedule, monkeypatch):
    monkeypatch.setattr("rflviz.web.session.publisher.tell", lambda *_, **__: tasks.cross_bounds())
    assert Tab(schedule, load_sample("crowd")).settle().opening["text"] == tasks.CROSSED


def test_visitors_with_equal_maps_share_the_solve_but_not_their_words(schedule):
    crowd = load_sample("crowd")
    Tab(schedule, replace(crowd, name="Secret", currency="CHF", notes=("hush",))).settle()
    other = Tab(schedule, replace(crowd, name="Mine"))
    assert other.send()["status"]["text"] == "✓ Solved"
    assert not [word for word in ("Secret", "CHF", "hush") if word in json.dumps(other.parts)]


def test_an_edit_cancels_the_search_and_the_old_answer_never_shows(schedule):
    tab = Tab(schedule, uniform(60, 400, 40, seed=5))
    until(lambda: tab.send()["status"]["text"].startswith("Within"))
    tab.send({"op": "example", "name": "crowd"})
    assert tab.settle().opening["figures"][-1]["value"] == "205"
    assert tab.parts["story"]["story"]["scene"]["revision"] == tab.parts["scene"]["revision"]


def test_a_worker_killed_in_mid_solve_costs_a_message_and_nothing_else(schedule, pool):
    tab = Tab(schedule, uniform(60, 400, 40, seed=6))
    until(lambda: tab.send()["status"]["text"].startswith("Within"))
    pool.workers[Lane.SLOW, 0].kill()
    until(lambda: tab.send() and "A new one is taking over" in tab.parts.get("notice", ""))
    assert tab.send()["status"]["text"].startswith("Within")
    assert tab.send({"op": "stop"})["status"]["text"] == "Stopped"
    assert tab.send({"op": "longer"})["busy"]
    tab.send({"op": "stop"})
    assert tab.settle().send()["status"]["text"] == "Stopped"


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"op": "cost", "id": "F2", "cost": -1}, "Facility F2: the cost is -1"),
        ({"op": "set", "k": 0}, "k is 0"),
        ({"op": "set", "alpha": 1}, "It must be above 1"),
        ({**ADD, "x": None}, "x is missing"),
        ({"op": "example", "name": "../pyproject"}, "There is no example"),
        ({"op": "link", "token": link.encode(load_sample("crowd"), {"pin": [1]})}, "damaged"),
        ({"op": "unheard-of"}, "does not know"),
    ],
)
def test_a_bad_edit_gets_a_message_and_changes_nothing(schedule, edit, message):
    instance = load_sample("crowd")
    tab = Tab(schedule, instance)
    assert not tab.send(edit)["undo"]
    assert message in tab.parts["notice"]
    assert tab.visitor.instance is instance


def test_limits_below_k_get_the_numbers_and_keep_the_map(schedule):
    tab = Tab(schedule, load_sample("hard-limits"))
    tab.send({"op": "set", "k": 9})
    assert "add up to 8, but 9 clients" in tab.settle().opening["text"]
    assert len(tab.parts["scene"]["clients"]) == 9
    assert "Retry" not in json.dumps(tab.send()["status"])


def test_erasing_from_a_matrix_takes_its_column_along(schedule):
    tab = Tab(schedule, Instance.from_distances([[1, 2, 3], [4, 5, 6]], costs=1, k=1))
    tab.send({"op": "erase", "kind": "clients", "id": "c2"})
    assert tab.visitor.instance.distances.tolist() == [[1, 3], [4, 6]]


def test_the_lp_downloads(schedule):
    tab = Tab(schedule, load_sample("crowd"))
    tab.send({"op": "download", "file": "lp"})
    assert tab.settle().parts["file"]["name"] == "a-crowd-beats-distance.lp"
    assert b"Minimize" in base64.b64decode(tab.parts["file"]["content"])


def test_tables_skip_blank_rows_and_name_a_missing_cell():
    nan, crowd = math.nan, load_sample("crowd")
    sites = {
        "id": ["A", ""],
        "x": [1, nan],
        "y": [2, nan],
        "cost": [3, nan],
        "max_supply": [4, nan],
    }
    edited = from_tables(crowd, sites, {"id": ["b"], "x": [0], "y": [0]})
    assert [(site.id, site.max_supply) for site in edited.facilities] == [("A", 4)]
    with pytest.raises(InputError, match="Client b: y is missing"):
        from_tables(crowd, sites, {"id": ["b"], "x": [0], "y": [None]})
