import json

import pytest

from rflviz.cli import run


@pytest.fixture
def answer(capsys):
    """Run a command with --json, and return what it printed."""

    def command(*argv):
        status = run([*map(str, argv), "--json"])
        out, err = capsys.readouterr()
        assert (status, err) == (0, "")
        return json.loads(out)

    return command


@pytest.fixture
def refusal(capsys):
    """Run a command that must refuse its input, and return its one message."""

    def command(*argv):
        status = run(list(map(str, argv)))
        out, err = capsys.readouterr()
        assert (status, out, err.count("\n")) == (2, "", 1), err
        return err

    return command
