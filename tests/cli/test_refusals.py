"""Bad input gives exit status 2, nothing on standard output and one line on standard error."""

import shlex
import socket

import pytest

from rflviz import save
from tests.examples import islands


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "broken.json").write_text('{"format": "rflviz", ', encoding="utf-8")
    (tmp_path / "folder.html").mkdir()
    save(islands(["a=b", "c"]), "map.csv")
    return tmp_path


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("sovle crowd", "sovle"),
        ("solve", "no input"),
        ("app -k 3", "no input"),
        ("--port 70000", "1 to 65535"),
        ("app --host ''", "empty"),
        ("solve missing.json", "missing.json does not exist"),
        ("solve broken.json", "broken.json"),
        ("solve 'two\nlines'", "two\\nlines"),
        ("solve crowd --fast", "--fast"),
        ("solve crowd -k 0", "1 or more"),
        ("solve crowd -k 2.5", "whole number"),
        ("solve crowd --cost -1", "-1"),
        ("solve crowd --cost nan", "not a number"),
        ("solve crowd --distance-cost 0", "above 0"),
        ("solve crowd --model ufl", "scrfl"),
        ("solve crowd --time-limit -1", "0 or more"),
        ("solve crowd --gap 5", "from 0 to 1"),
        ("solve crowd --column cost", "ROLE=NAME"),
        ("solve crowd --column x=a --column x=b", "twice"),
        ("attack crowd", "--supply"),
        ("attack crowd --supply F1", "ID=UNITS"),
        ("attack crowd --supply F1=1", "adds up to 1, but 2 clients"),
        ("attack crowd --supply f1=2", 'nearest names are "F1"'),
        ("attack crowd --supply F1=-2", "-2"),
        ("attack crowd --supply F1=inf", "inf"),
        ("attack crowd --supply F1=1 --supply F1=1", "twice"),
        ("attack crowd --model urfl --supply F1=2", "0 (closed) or 1 (open)"),
        ("attack crowd --model urfl --supply F1=0", "Open at least 1"),
        ("attack hard-limits --supply F1=99", "max_supply"),
        ("split crowd --model urfl", "nothing to split"),
        ("split crowd --alpha 1", "above 1"),
        ("split crowd --radius-factor 0", "above 0"),
        ("export crowd -o story.csv", "must end in .html"),
        ("report crowd -o plan.pdf", ".html, .csv or .xlsx"),
        ("report crowd -o nowhere/plan.csv", "folder nowhere does not exist"),
        ("report crowd -o folder.html", "is a folder"),
        (f"report crowd -o {'x' * 300}.csv", "cannot be written"),
        ("report map.csv -o ./folder.html/../map.csv", "would be overwritten"),
    ],
    ids=lambda text: text[:40],
)
def test_the_message_names_the_cause(refusal, line, words):
    assert words in refusal(*shlex.split(line))


def test_a_refusal_leaves_an_earlier_output_as_it_was(refusal, folder):
    (folder / "plan.csv").write_bytes(b"kept")
    refusal("report", "broken.json", "-o", "plan.csv")
    assert (folder / "plan.csv").read_bytes() == b"kept"


def test_a_supply_splits_at_its_last_equals_sign(answer):
    assert answer("attack", "map.csv", "--supply", "a=b=1", "--supply", "c=1")["lower"] == 6


def test_a_busy_port_that_was_asked_for_is_refused(refusal):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"Port {port} is in use" in refusal("app", "--port", port, "--no-browser")
