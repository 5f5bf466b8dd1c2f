"""Who goes first, and what is left undone, when many visitors share one server."""

import json
import time
from dataclasses import replace

import pytest

from rflviz.core.budget import Budget
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import uniform
from rflviz.story.tell import CHAPTER_IDS, tell
from rflviz.web.workers.schedule import Lane, Owner, Request, Schedule
from tests.web import tasks
from tests.web.test_visitor import Tab


def ask(schedule, key, lane=Lane.QUICK, host=False, **more):
    request = Request(key, tasks.echo, key, 600, lane, pairs=1, **more)
    return schedule.ask(Owner(host=host), [request])[0]


def crowd(schedule):
    while not schedule.crowded:
        ask(schedule, object(), Lane.SLOW)


def work(schedule, lane=Lane.QUICK):
    """Do the next job here, in place of a worker."""
    job = schedule.take(lane)
    for result in job.request.task(job.request.argument, None, Budget()):
        schedule.report(job, result)
    schedule.finish(job)


def move(x):
    return {"op": "move", "kind": "clients", "id": "c1", "x": x, "y": 1}


def test_the_host_goes_first_and_guests_in_the_order_that_they_came():
    schedule = Schedule()
    ann, bob, host = ask(schedule, "a"), ask(schedule, "b"), ask(schedule, "h", host=True)
    assert [schedule.take(Lane.QUICK) for _ in range(3)] == [host, ann, bob]


def test_a_guests_search_gives_way_to_the_host_but_a_long_one_of_the_hosts_takes_turns():
    schedule = Schedule()
    search = ask(schedule, "guest", Lane.SLOW, background=True)
    assert not schedule.turn_is_over(schedule.take(Lane.SLOW), 0)
    hosts = ask(schedule, "host", Lane.SLOW, host=True, background=True)
    assert schedule.turn_is_over(search, 0)
    schedule.requeue(search, Lane.SLOW)
    assert schedule.take(Lane.SLOW) is hosts
    hosts.used = 2
    assert not schedule.turn_is_over(hosts, 0)
    hosts.used = 20
    assert schedule.turn_is_over(hosts, 0)


def test_a_search_hands_its_worker_to_a_backlog_of_edits():
    schedule = Schedule()
    search = ask(schedule, "search", Lane.SLOW, background=True)
    edits = [ask(schedule, 0)]
    assert not schedule.turn_is_over(schedule.take(Lane.SLOW), 0)
    edits += [ask(schedule, key) for key in range(1, 10)]
    assert schedule.turn_is_over(search, 0)
    schedule.requeue(search, Lane.SLOW)
    assert schedule.take(Lane.SLOW) is edits[0]


def test_a_job_does_not_start_before_it_is_due():
    schedule = Schedule()
    job = ask(schedule, "later", due=time.monotonic() + 0.05)
    assert schedule.take(Lane.QUICK) is job
    assert time.monotonic() >= job.request.due


def test_the_results_of_many_edits_do_not_push_out_an_examples():
    schedule = Schedule()
    jobs = []
    for key in range(1000):
        jobs.append(ask(schedule, key, popular=key == 0))
        schedule.finish(schedule.take(Lane.QUICK))
    assert ask(schedule, 0, popular=True) is jobs[0]
    assert ask(schedule, 1) is not jobs[1]


def test_a_second_edit_takes_the_place_of_the_first_in_the_queue():
    schedule = Schedule()
    ann, bob = (Tab(schedule, uniform(3, 6, 2, seed=seed)) for seed in (1, 2))
    for tab, edit in ((ann, move(1)), (bob, move(1)), (ann, move(2))):
        tab.send(edit)
    work(schedule)
    ann.send(), bob.send()
    assert ann.parts["told"]
    assert not bob.parts["told"]
    assert ann.parts["story"]["story"]["scene"]["clients"][0]["x"] == 2


def test_in_a_crowd_a_guest_is_told_why_and_gets_a_chapter_when_it_is_opened(monkeypatch):
    monkeypatch.setattr("rflviz.web.session.publisher.REST_SECONDS", 0)
    schedule = Schedule()
    crowd(schedule)
    tab = Tab(schedule, uniform(3, 6, 2, seed=3))
    assert tab.send()["status"]["text"] == "Busy: many visitors. Your map is in line."
    work(schedule)
    for _ in CHAPTER_IDS:
        assert tab.send()["status"]["text"] == "Busy: many visitors. Your search is in line."
    assert tab.parts["told"] == ["place"]
    tab.viewing = "round/main/filter"
    tab.send()
    assert tab.parts["told"] == ["place", "round"]
    tab.visitor.arrive(lambda: None, host=True)
    for _ in CHAPTER_IDS:
        tab.send()
    assert set(tab.parts["told"]) == set(CHAPTER_IDS)


def test_a_chapter_of_the_map_before_an_edit_is_never_listed_with_the_new_one(schedule):
    tab = Tab(schedule, uniform(3, 6, 2, seed=4)).settle()
    before = tab.parts["chapter static"]
    tab.send(move(7))
    while tab.parts["story"]["story"]["scene"]["clients"][0]["x"] != 7:
        tab.send()
    assert "static" not in tab.parts["told"]
    assert tab.settle().parts["chapter static"] != before


@pytest.mark.parametrize(("example", "retold"), [("crowd", False), (None, True)])
def test_only_an_unchanged_example_is_told_once_for_everyone(
    schedule, monkeypatch, example, retold
):
    Tab(schedule, load_sample("crowd"), "crowd").settle()
    told = set()

    def noting(*given, live, only):
        told.update(only)
        return tell(*given, live=live, only=only)

    monkeypatch.setattr("rflviz.web.session.publisher.tell", noting)
    instance = load_sample("crowd") if example else replace(load_sample("crowd"), name="Mine")
    tab = Tab(schedule, instance, example).settle()
    assert told == (set(CHAPTER_IDS) if retold else set())
    assert instance.name in json.dumps(tab.parts["chapter place"])


def test_an_example_goes_by_its_name_after_a_reload_but_not_after_an_edit(schedule):
    tab = Tab(schedule, load_sample("crowd"), "crowd").settle()
    reloaded = Tab(schedule, load_sample("one-ball"), "one-ball")
    assert reloaded.send({"op": "restore", "token": tab.parts["token"]})["example"] == "crowd"
    assert reloaded.send({"op": "choose", "id": "c1"})["example"] is None
    assert tab.send(move(3))["example"] is None
