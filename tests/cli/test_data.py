"""From people's files to known answers, through the command line."""

import csv

import pytest

from rflviz.cli import run
from tests.examples import ROOT
from tests.public import PUBLIC, needs_public

UNTIDY = ROOT / "tests" / "formats" / "untidy"


def tables(name):
    (facilities,), (clients,) = ((UNTIDY / name).glob(f"{kind}.*") for kind in ("fac*", "clients"))
    return "--facilities", facilities, "--clients", clients, "-k", 3


def test_two_tables_reach_their_answer_with_names_and_notes(answer):
    result = answer("solve", *tables("extra-columns"), "--quick")
    assert result["static_lp"]["upper"] == pytest.approx(1151.4651, abs=1e-4)
    assert "population" in str(result["notes"])
    worst = answer("attack", *tables("european-spreadsheet"), "-k", 7, "--supply", "Dépôt Est=7")
    assert {"007", "Orléans"} <= set(worst["clients"])


def test_one_list_is_both_sites_and_clients(answer):
    result = answer("solve", UNTIDY / "clean" / "clients.csv", "--cost", 400, "-k", 3, "--quick")
    assert result["static_lp"]["upper"] == pytest.approx(2255.5173, abs=1e-4)
    assert "both" in str(result["notes"])


def test_a_count_column_is_used_only_when_asked(answer):
    line = ("solve", *tables("extra-columns"), "--quick")
    counted = answer(*line, "--column", "count=population", "--clients-per", 300)
    assert answer(*line)["clients"] == 7 < counted["clients"]


def test_an_impossible_latitude_is_traced_to_its_file_and_row(refusal):
    message = refusal("solve", *tables("impossible-latitude"))
    assert all(word in message for word in ("clients.csv", "row", "latitude"))


def test_a_report_carries_the_units_that_were_named(tmp_path, capsys):
    line = ["report", "crowd", "--currency", "CHF", "--distance-unit", "mi", "-o"]
    for name in ("plan.CSV", "plan.html"):
        assert run([*line, str(tmp_path / name)]) == 0
        assert capsys.readouterr().out.startswith("Stock ")
    assert "CHF per mi." in (tmp_path / "plan.html").read_text(encoding="utf-8")
    heading, *rows = csv.reader((tmp_path / "plan.CSV").read_text("utf-8-sig").splitlines())
    assert heading[3] == "Cost (CHF)"
    assert sum(int(row[1]) for row in rows) >= 2


@needs_public
@pytest.mark.parametrize(
    ("name", "published"), [("cap71.txt", 932615.75), ("cap131.txt", 793439.5625), ("B1.1", 23468)]
)
def test_published_optima_are_proven(answer, name, published):
    options = ("--model", "urfl", "-k", "all", "--gap", 0, "--time-limit", 120)
    result = answer("solve", PUBLIC / name, *options)
    assert list(result["optimum"].values()) == pytest.approx([published] * 2, abs=1e-3)
    assert set(result["plans"]["recommended"]["supply"].values()) == {1}
    assert "not a metric" in str(result["notes"])


@needs_public
def test_san_francisco_has_the_published_p_centre_value(answer):
    stems = {"facilities": "store", "clients": "demand", "distances": "network"}
    files = [f"--{role}={next(PUBLIC.glob(f'SF_{stem}*.csv'))}" for role, stem in stems.items()]
    supply = [f"--supply=Store_{number}=1" for number in (7, 11, 13, 15)]
    result = answer("attack", *files, "-k", 1, *supply)
    assert (result["lower"], result["upper"]) == pytest.approx([7403.0638] * 2, abs=1e-4)
