"""Which sheet has which role, and what a workbook's cells say."""

from datetime import time, timedelta

import openpyxl
import pytest

from rflviz.core import limits
from rflviz.formats.files.workbooks import forecast, xlsx
from tests.formats.files.makers import ods, strict, xls
from tests.formats.support import ids, load, noted, refusal, saved, workbook

SITES = [["name", "lat", "lon", "cost"], ["S", 48, 2, 1], ["T", 47, 3, 20]]
HOMES = [["name", "lat", "lon"], ["a", 46, 4], ["b", 45, 5], ["c", 44, 6]]
FEWER = HOMES[:2]
TRIPS = [["from", "to", "km"], *([s, c, 5] for s in "ST" for c in "abc")]


@pytest.mark.parametrize(
    ("sheets", "role"),
    [
        ({"Depots": SITES, "2025": HOMES, "2026": FEWER}, "clients"),
        ({"Sites": SITES, "Customers east": HOMES, "Customers west": FEWER}, "clients"),
        ({"Shops": HOMES, "Depots": SITES, "Plants": FEWER}, "facilities"),
        ({"Shops 2025": HOMES, "Shops 2026": FEWER}, "places"),
        ({"Sheet1": HOMES, "Sheet2": HOMES, "Sheet3": FEWER}, "facilities"),
        ({"Sites": SITES, "Clients": HOMES, "Car": TRIPS, "Lorry": TRIPS}, "distances"),
    ],
)
def test_where_two_sheets_fit_one_role_the_user_is_asked(sheets, role):
    message = refusal(workbook(**sheets))
    assert f"could each be the {role}. Choose one (--sheet {role}=NAME)" in message
    assert all(f'"{title}"' in message for title in list(sheets)[-2:])


def test_a_choice_settles_it_and_notes_name_every_sheet():
    book = workbook(Depots=SITES, Plants=FEWER, Customers=HOMES, Blank=[])
    instance = load(book, sheets={"Facilities": "plants"})
    assert ids(instance.facilities) == ["a"]
    assert noted(instance, '"Plants" is taken as the facilities')
    assert noted(instance, '"Customers" is taken as the clients')
    assert noted(instance, "Not used", '"Depots"')
    assert noted(instance, "empty", '"Blank"')


def test_a_choice_overrides_the_names():
    instance = load(workbook(Sites=SITES, Clients=HOMES), sheets={"facilities": "Clients"})
    assert (ids(instance.facilities), ids(instance.clients)) == (["a", "b", "c"], ["S", "T"])


def test_a_workbook_given_for_one_role():
    book, sites = workbook(North=HOMES, South=FEWER), workbook(Sheet=SITES)
    assert "--sheet clients=NAME" in refusal(facilities=sites, clients=book)
    assert ids(load(facilities=sites, clients=book, sheets={"clients": "South"}).clients) == ["a"]


@pytest.mark.parametrize("empty", [[], SITES[:1]])
def test_an_empty_sheet_does_not_make_every_client_a_site(empty):
    book = workbook(Depots=empty, Customers=HOMES)
    assert '"Depots" is empty' in refusal(book)
    assert len(load(book, sheets={"places": "Customers"}).facilities) == 3
    assert len(load(workbook(Customers=HOMES, Sheet2=empty)).facilities) == 3


def test_a_wrong_choice_says_what_there_is():
    book = workbook(Sites=SITES, Clients=HOMES, Blank=[])
    assert '"Shops". It has "Sites" and "Clients"' in refusal(book, sheets={"clients": "Shops"})
    assert '"Blank" is empty or hidden' in refusal(book, sheets={"clients": "Blank"})
    assert "not a table's role" in refusal(book, sheets={"shops": "Clients"})
    assert "It is one table" in refusal("x,y\n1,2", sheets={"places": "Shops"})


def sheet_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def test_hidden_rows_are_read_and_counted():
    book = sheet_of(HOMES)
    for row in (2, 4, 50):
        book.active.row_dimensions[row].hidden = True
    marks = dict.fromkeys((1, 3), 'table:visibility="filter"')
    for data in (saved(book), ods(marks, Sheet=HOMES), xls(HOMES, hidden=(1, 3))):
        instance = load(data)
        assert ids(instance.clients) == ["a", "b", "c"]
        assert noted(instance, "2 hidden rows")


def test_excels_line_breaks_leave_no_trace_in_names():
    rows = [["name_x000D_", "x", "y"], ["High_x000D_\nSt_x000d_", 1, "2_x000D_"]]
    assert ids(load(workbook(Sheet=rows)).clients) == ["High St"]
    assert ids(load("name,x,y\nHigh St_x000D_,1,2").clients) == ["High St"]


def test_times_in_cells_are_minutes():
    rows = [[None, "a", "b"], ["S", time(1, 25), timedelta(hours=26, seconds=30)]]
    assert load(distances=workbook(Sheet=rows)).distances.tolist() == [[85, 1560.5]]


@pytest.mark.parametrize("form", [bytes, strict])
def test_a_large_sheet_reads_like_a_small_one(form, monkeypatch):
    rows = [[None, 501 + i, i / 8, -i, i % 2 == 0] for i in range(40)]
    book = sheet_of([[], [None, "zip", "x", "y", "open"], *rows])
    for (cell,) in book.active["B3:B42"]:
        cell.number_format = "00000"
    small = load(form(saved(book)))
    monkeypatch.setattr(xlsx, "_SLOW_ELEMENTS", 0)
    monkeypatch.setattr(xlsx, "_HEAD_CELLS", 20)
    large = load(form(saved(book)))
    assert (large.clients, large.notes) == (small.clients, small.notes)
    assert ids(large.clients)[-1] == "00540"


def matrix_rows(n, m):
    body = ([f"F{i}", 7, *range(1, m + 1), 99] for i in range(n))
    return [["site", "cost", *(f"c{j}" for j in range(m)), "Total"], *body]


def pair_rows(n, m):
    return [["from", "to", "km"], *([f"F{i}", f"c{j}", 1] for i in range(n) for j in range(m))]


@pytest.mark.parametrize("rows_of", [matrix_rows, pair_rows])
def test_distances_just_past_a_limit_are_refused_unread(rows_of, monkeypatch):
    monkeypatch.setattr(xlsx, "_SLOW_ELEMENTS", 0)
    monkeypatch.setattr(xlsx, "_HEAD_CELLS", 20)
    monkeypatch.setattr(forecast, "MAX_ROADS", 100)
    monkeypatch.setattr(limits, "MAX_PAIRS", 15 * 25)

    def book(n):
        return workbook(Sheet=[["By road"], [], *rows_of(n, 25), ["Total"]])

    assert load(distances=book(15)).distances.shape == (15, 25)
    monkeypatch.setattr(xlsx, "read_apart", None)
    assert "There are 400 pairs" in refusal(distances=book(16))


@pytest.fixture
def few_facilities(monkeypatch):
    monkeypatch.setattr(xlsx, "_SLOW_ELEMENTS", 0)
    monkeypatch.setattr(xlsx, "_HEAD_CELLS", 20)
    monkeypatch.setattr(forecast, "MAX_ROADS", 100)
    monkeypatch.setattr(limits, "MAX_FACILITIES", 25)


def plain_matrix_rows(n, m, corner="km"):
    body = ([f"P{i}", *range(1, m + 1)] for i in range(n))
    return [[corner, *(f"Q{j}" for j in range(m))], *body]


def plain_pair_rows(n, m, start="from", end="to"):
    return [[start, end, "km"], *([f"P{i}", f"Q{j}", 1] for i in range(n) for j in range(m))]


@pytest.mark.usefixtures("few_facilities")
@pytest.mark.parametrize("rows_of", [plain_matrix_rows, plain_pair_rows])
def test_too_many_facilities_are_refused_unread_only_if_nothing_can_turn_them(rows_of, monkeypatch):
    book = workbook(Sheet=rows_of(30, 25))
    sites = "name,cost\n" + "".join(f"Q{j},1\n" for j in range(25))
    assert load(distances=book, facilities=sites).distances.shape == (25, 30)
    assert load(distances=book, columns={"client": rows_of(0, 0)[0][0]}).distances.shape == (25, 30)
    monkeypatch.setattr(xlsx, "read_apart", None)
    assert "There are 30 facilities" in refusal(distances=book)


@pytest.mark.usefixtures("few_facilities")
@pytest.mark.parametrize(
    "rows",
    [
        plain_matrix_rows(30, 25, "customer"),
        [[f"R{min(i, 2)}", *row] for i, row in enumerate(plain_matrix_rows(30, 25, "customer"))],
        plain_pair_rows(30, 25, "to", "from"),
        plain_pair_rows(30, 25, "origin", "depot"),
    ],
)
def test_a_large_sheet_that_lists_its_clients_first_is_read(rows):
    assert load(distances=workbook(Sheet=rows)).distances.shape == (25, 30)
