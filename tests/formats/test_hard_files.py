"""Files that are easy to misread, by command and as the import dialog takes them."""

import json
import shlex

import pytest

from rflviz.cli import run
from rflviz.cli.parser import parse
from rflviz.core.errors import InputError
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import Role, Topic
from rflviz.web.import_draft import Draft
from tests.formats.support import HERE, PARTS, UNTIDY, ids, static_cost

HARD = HERE / "hard"
CASES = json.loads((HARD / "expected.json").read_text(encoding="utf-8"))
SAYS = {"--distances edges.txt": "list of roads", "addresses.csv": "turned into coordinates"}
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["args"])


def expected_words(case):
    return SAYS.get(case["args"]) or case["shows"] or ""


@every_case
def test_by_command(case, monkeypatch, capsys):
    monkeypatch.chdir(HARD)
    status = run(["solve", "--quick", "-k", "3", "--json", *shlex.split(case["args"])])
    out, err = capsys.readouterr()
    if case["value"] is None:
        assert (status, out) == (2, "")
    else:
        assert json.loads(out)["static_lp"]["upper"] == pytest.approx(case["value"], abs=1e-3)
        out = json.dumps(json.loads(out), ensure_ascii=False)
    assert expected_words(case) in out + err


def dropped(paths):
    """No file is given a role: the dialog must find each one's."""
    return Draft.of([(path.name, path.read_bytes()) for path in paths])


@every_case
def test_through_the_dialog(case):
    asked = parse(["solve", *shlex.split(case["args"])])
    draft = dropped([HARD / name for part in PARTS if (name := getattr(asked, part))][::-1])
    if asked.encoding:
        assert draft.needs_encoding
        draft.set_encoding(asked.encoding)
    for role, name in asked.sheet or ():
        draft.set_topic(next(e for e in draft.ties[role] if e.table.sheet == name), Topic(role))
    clients = next((entry for entry in draft.entries if entry.topic is Topic.CLIENTS), None)
    for role, name in asked.column or ():
        clients.set_column(Role(role.removeprefix("clients.")), name)
    for _, code in asked.crs or ():
        clients.crs = code
    settings = {name: getattr(asked, name) for name in ("model", "cost", "clients_per")}
    result = draft.result(ReadOptions(k=3, **settings))
    if case["value"] is None:
        assert isinstance(result, InputError)
        assert expected_words(case) in str(result)
    else:
        assert static_cost(result) == pytest.approx(case["value"], abs=1e-3)
        assert expected_words(case) in " ".join([*result.notes, *ids(result.clients)])


@pytest.mark.parametrize("form", sorted(UNTIDY.glob("[a-z]*")), ids=lambda form: form.name)
def test_untidy_tables_through_the_dialog(form):
    result = dropped(sorted(form.iterdir()) if form.is_dir() else [form]).result(ReadOptions(k=3))
    if form.name == "impossible-latitude":
        assert str(result).startswith('clients.csv, row 6: "latitude" is "143.84"')
    else:
        assert static_cost(result) == pytest.approx(1151.4651, abs=1e-3)
