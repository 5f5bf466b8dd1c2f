import math

from rflviz.core.budget import Budget


def test_a_budget_without_a_deadline_never_ends():
    assert Budget().remaining == math.inf
    assert not Budget().expired


def test_no_time_is_left_after_the_deadline():
    assert Budget.of(-1).remaining == 0
    assert Budget.of(0).expired


def test_a_stop_ends_the_budget_and_its_parts():
    asked = []
    part = Budget(gap=0.5, stopped=lambda: bool(asked)).within(1000)
    assert not part.expired
    asked.append(True)
    assert part.expired
    assert part.gap == 0.5


def test_a_part_never_outlasts_the_whole():
    whole = Budget.of(100)
    assert whole.within(1000).deadline == whole.deadline
    assert whole.within(1).remaining <= 1
