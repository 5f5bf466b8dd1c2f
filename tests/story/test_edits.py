import json

import pytest

from rflviz.core.errors import InputError
from rflviz.core.instance import Model
from rflviz.story.edits import Command, Game, Kind, Move, Set, read_edit, write_edit

MOVE = {"op": "move", "kind": "clients", "id": "c1", "x": 1, "y": 2.5}


@pytest.mark.parametrize(
    ("edit", "sent"),
    [
        (Command.LONGER, {"op": "longer"}),
        (Move(Kind.CLIENTS, "c1", 1, 2.5, drag=7), {**MOVE, "drag": 7}),
        (Set(model=Model.URFL, alpha=None), {"op": "set", "model": "urfl", "alpha": None}),
        (Game(scenario=()), {"op": "game", "scenario": []}),
    ],
)
def test_an_edit_travels_as_its_op_and_the_fields_that_it_changes(edit, sent):
    assert json.loads(json.dumps(write_edit(edit))) == sent
    assert read_edit({**sent, "number": 7}) == edit


@pytest.mark.parametrize(
    ("sent", "message"),
    [
        ({}, "does not know"),
        ({"op": ["undo"]}, "does not know"),
        ({"op": "link"}, "token is missing"),
        ({"op": "set", "k": None}, "k is missing"),
        ({"op": "set", "k": True}, "k is not valid"),
        ({"op": "pick", "picks": "c1"}, "picks is not valid"),
        ({"op": "game", "supply": [1]}, "supply is not valid"),
        ({**MOVE, "kind": "depots"}, "kind is not valid"),
        ({**MOVE, "x": "1"}, "x is not valid"),
    ],
)
def test_a_malformed_edit_names_its_fault(sent, message):
    with pytest.raises(InputError, match=message):
        read_edit(sent)
