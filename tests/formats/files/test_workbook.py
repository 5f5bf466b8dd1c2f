import openpyxl
import pytest

from tests.formats.support import ids, load, noted, refusal, saved, spots, workbook

SITES = [["name", "lat", "lon", "cost"], ["S", 48.125, 2.5, 1.234], ["T", 47, 3, 20]]
HOMES = [["name", "lat", "lon"], ["007", 46, 4], [12, 45.5, 5], ["Orléans", 44, 6]]
READ_ME = [["About"], ["Made in", 2026], ["Ask", "Sales"]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Facilities": SITES, "Clients": HOMES},
        {"Read me": READ_ME, "Customers": HOMES, "Empty": [], "Warehouses": SITES},
        {"Sheet1": HOMES, "Sheet2": SITES},
        {"A": [["Plan"], [], *([None, *row] for row in SITES)], "B": HOMES},
        {
            "All": [
                ["role", *SITES[0]],
                *(["site", *row] for row in SITES[1:]),
                *(["client", *row] for row in HOMES[1:]),
            ]
        },
    ],
)
def test_sheets_are_sorted_out(sheets):
    instance = load(workbook(**sheets))
    assert spots(instance.facilities) == [("S", 2.5, 48.125), ("T", 3, 47)]
    assert [site.cost for site in instance.facilities] == [1.234, 20]
    assert ids(instance.clients) == ["007", "12", "Orléans"]


def test_one_workbook_can_be_given_for_both_sides():
    book = workbook(Clients=HOMES, Sites=SITES)
    instance = load(facilities=book, clients=book)
    assert (len(instance.facilities), len(instance.clients)) == (2, 3)


def test_a_sheet_of_distances():
    matrix = [[None, "007", 12, "Orléans"], ["T", 4, 5, 6], ["S", 1, 2, 3]]
    instance = load(workbook(Sites=SITES, Clients=HOMES, Roads=matrix))
    assert instance.distances.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert instance.geographic


def test_sheets_that_are_left_out_are_noted_and_a_named_one_is_never_left_out():
    assert noted(load(workbook(About=READ_ME, Towns=HOMES)), "Not used", "About")
    unplaced = [["name", "colour"], ["S", "red"]]
    assert 'sheet "Sites" has no column' in refusal(workbook(Sites=unplaced, Clients=HOMES))


def test_hidden_sheets_padded_numbers_and_formulas():
    book = openpyxl.Workbook()
    for row in [["zip", "x", "y", "cost"], [501, 1, 2, 3]]:
        book.active.append(row)
    book.active["A2"].number_format = "00000"
    book.create_sheet("Old").sheet_state = "hidden"
    instance = load(saved(book))
    assert ids(instance.clients) == ["00501"]
    assert noted(instance, "hidden", "Old")
    book.active["D2"] = "=1+2"
    assert noted(load(saved(book)), '"cost" is empty')


def test_a_damaged_workbook():
    assert "damaged" in refusal(workbook(Sites=SITES)[:-100])
