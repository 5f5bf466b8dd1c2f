from rflviz.analysis.pipeline import first_answer
from rflviz.core.budget import Budget
from rflviz.core.instance import Instance
from rflviz.story.choices import Choices
from rflviz.story.edits import Lasso
from rflviz.web.session.changes import Changes
from rflviz.web.session.editing import edit_choices
from rflviz.web.session.history import History


def client_at(x):
    """One caller between two sites that are 10 apart. The total is 1, and the shorter trip."""
    return Instance.from_points([(0, 0), (10, 0)], [(x, 0)], costs=[1, 1], k=1)


def said(changes, history):
    return changes.line(history.current, first_answer(history.current.instance, Budget.of(20)))


def test_the_line_gives_the_cost_and_the_supply_that_moved():
    changes, history = Changes(), History(client_at(2), None)
    assert said(changes, history) == ""
    history.edit(client_at(3))
    assert changes.line(history.current, None) == ""
    assert said(changes, history) == "Static LP 3 → 4, with the same supply."
    history.edit(client_at(7))
    assert said(changes, history) == "Static LP stays at 4. Supply: F1 −1 and F2 +1."
    history.open(client_at(1))
    assert said(changes, history) == ""


def test_a_drag_is_one_edit_to_the_line_and_to_undo():
    start = client_at(1)
    changes, history = Changes(), History(start, None)
    said(changes, history)
    for x in (2, 3, 4):
        history.edit(client_at(x), drag=5)
        assert said(changes, history).startswith(f"Static LP 2 → {1 + x},")
    history.edit(client_at(2), drag=6)
    assert said(changes, history).startswith("Static LP 5 → 3,")
    history.undo()
    history.undo()
    assert history.current.instance is start


def test_an_answer_that_was_never_seen_is_not_compared_with():
    changes, history = Changes(), History(client_at(1), None)
    changes.line(history.current, None)
    history.edit(client_at(2))
    assert said(changes, history) == ""


def test_a_lasso_adds_callers_and_lets_the_oldest_go():
    instance = Instance.from_points([(0, 0)], [(x, 0) for x in range(5)], costs=[1], k=3)
    choices = Choices(scenario=("c1", "c2"))
    assert edit_choices(choices, instance, Lasso(("c1", "gone", "c4", "c4", "c5"))).scenario == (
        "c1",
        "c4",
        "c5",
    )
