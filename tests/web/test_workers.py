from rflviz.web.workers.schedule import Lane, Owner, Request, Schedule
from tests.web import tasks
from tests.web.waiting import until

ANN, BOB, CY = Owner(), Owner(), Owner()


def request(key, task=tasks.echo, lane=Lane.SLOW):
    return Request(key, task, key, 600, lane, pairs=1)


def test_equal_requests_share_one_job_even_after_it_is_done():
    schedule = Schedule()
    (job,) = schedule.ask(ANN, [request("map")])
    assert schedule.ask(BOB, [request("map")]) == [job]
    schedule.finish(schedule.take(Lane.SLOW))
    assert schedule.ask(CY, [request("map")]) == [job]
    assert job.done.is_set()


def test_a_job_lives_while_anyone_wants_it_and_is_not_reused_once_given_up():
    schedule = Schedule()
    (job,) = schedule.ask(ANN, [request("map")])
    schedule.ask(BOB, [request("map")])
    schedule.ask(ANN, [request("edited")])
    assert schedule.wanted(job)
    schedule.ask(BOB, [])
    assert not schedule.wanted(job)
    schedule.finish(job)
    assert not job.done.is_set()
    assert schedule.ask(BOB, [request("map")]) != [job]


def test_searches_take_turns_and_never_hold_up_an_edit(schedule, pool):
    (one,) = schedule.ask(ANN, [request("one", tasks.count_until_stopped)])
    until(lambda: one.latest)
    (edit,) = schedule.ask(CY, [request("edit", lane=Lane.QUICK)])
    until(edit.done.is_set)
    assert edit.latest == ("edit", pool.workers[Lane.QUICK, 0].pid)

    (two,) = schedule.ask(BOB, [request("two", tasks.count_until_stopped)])
    until(lambda: two.latest)
    paused_at = one.latest
    assert until(lambda: one.latest != paused_at and one.latest) > paused_at
    assert len(pool.workers) == 2
    for owner in (ANN, BOB):
        schedule.ask(owner, [])


def test_a_worker_that_ignores_a_stop_is_replaced(schedule, pool):
    (stuck,) = schedule.ask(ANN, [request("stuck", tasks.ignore_every_stop)])
    until(lambda: stuck.latest)
    old = pool.workers[Lane.SLOW, 0].pid
    _, pid = until(lambda: schedule.ask(ANN, [request("next")])[0].latest)
    assert pid != old


def test_a_job_that_keeps_killing_its_worker_ends_with_a_message(schedule):
    (job,) = schedule.ask(ANN, [request("fatal", tasks.die)])
    assert "keeps stopping" in until(lambda: job.error)
