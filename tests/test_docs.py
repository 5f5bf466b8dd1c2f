"""The manual's examples run: each page's Python blocks and its console blocks' rflviz lines."""

import re
import shlex
import shutil

import pytest

from rflviz.cli import run
from tests.examples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?rflviz((?: .*)?)$", re.MULTILINE)


def text(page):
    return page.read_text(encoding="utf-8")


def name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text(page))], ids=name)
def test_the_examples_run_in_order(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    # The server would never return, so only its options and its input are tried.
    monkeypatch.setattr("rflviz.web.launch.launch", lambda *_, **__: None)
    scope = {}
    for kind, block in BLOCK.findall(text(page)):
        if kind == "python":
            exec(compile(block, name(page), "exec"), scope)
        else:
            for line in COMMAND.findall(block.replace("\\\n", "")):
                assert run(shlex.split(line, comments=True)) == 0, f"rflviz{line}"


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text(page)))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_option_is_in_the_manual(capsys):
    for command in ("app", "solve", "attack", "split", "export", "report", "lesson"):
        assert run([command, "--help"]) == 0
    options = set(re.findall(r"--[a-z-]+[a-z]\b", capsys.readouterr().out))
    assert "--clients-per" in options
    manual = text(ROOT / "docs" / "commands.md")
    assert [option for option in options if option not in manual] == []
