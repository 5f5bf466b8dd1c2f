"""Errors and notes carry their remedies as data, and each front end words them."""

import json
import pickle

import pytest

import rflviz
from rflviz.cli import run
from rflviz.core.errors import ChooseColumns, InputError, SetOption, worded
from rflviz.formats.messages import located
from rflviz.web.import_columns import as_control
from tests.formats.support import load

NO_POSITIONS = "name,colour\nA,red\n"
NO_COST = "name,x,y,cost\nA,1,2,5\nB,3,4,\n"
TWO_COSTS = "name,x,y,cost 2025,cost 2026\nA,1,2,3,4\n"
UNUSED_DEMAND = "name,x,y,demand\nA,1,2,5\nB,3,4,6\n"


def written(folder, text):
    path = folder / "places.csv"
    path.write_text(text, encoding="utf-8")
    return str(path)


def unwrapped(text):
    return " ".join(str(text).split())


@pytest.mark.parametrize(
    ("text", "flags", "keyword", "control"),
    [
        (
            NO_POSITIONS,
            "Choose the right ones (--column latitude=NAME --column longitude=NAME), "
            "or give it as distances (--distances).",
            "ones (columns={'latitude': 'NAME', 'longitude': 'NAME'}), or",
            'ones (under "Positions"), or give it as distances (under "This table lists").',
        ),
        (NO_COST, "facility (--cost).", "facility (cost=...).", '(under "Cost of a unit").'),
        (TWO_COSTS, "one (--column cost=NAME).", "(columns={'cost': 'NAME'}).", '(under "Cost").'),
    ],
)
def test_each_front_end_words_an_error(tmp_path, capsys, text, flags, keyword, control):
    path = written(tmp_path, text)
    assert run(["solve", path]) == 2
    assert flags in unwrapped(capsys.readouterr().err)
    with pytest.raises(InputError) as caught:
        rflviz.load(path)
    assert keyword in str(caught.value)
    assert control in worded(caught.value.message, as_control)
    assert "--" not in caught.value.message + str(caught.value)


def test_each_front_end_words_a_note_and_files_keep_it_plain(tmp_path, capsys):
    path = written(tmp_path, UNUSED_DEMAND)
    instance = rflviz.load(path)
    note = next(note for note in instance.notes if '"demand"' in note)
    assert note.endswith("as the count.")
    assert worded(note, as_control).endswith('count (under "Count clients by").')
    assert "count (columns={'count': 'NAME'})." in unwrapped(rflviz.solve(instance, quick=True))
    run(["solve", "--quick", path])
    assert "count (--column count=NAME)." in unwrapped(capsys.readouterr().out)
    run(["solve", "--quick", "--json", path])
    assert note in json.loads(capsys.readouterr().out)["notes"]


def test_remedies_survive_a_prefix_and_a_trip_to_another_process():
    remedy = SetOption("Set one", "cost")
    with pytest.raises(InputError) as caught, located("a.csv"):
        raise InputError("No cost.", remedy)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (str(error), error.message.remedies) == ("a.csv: No cost. Set one.", (remedy,))
    notes = pickle.loads(pickle.dumps(load(UNUSED_DEMAND))).notes
    (chosen,) = next(note for note in notes if '"demand"' in note).remedies
    assert isinstance(chosen, ChooseColumns)
    assert chosen.roles == ("count",)
