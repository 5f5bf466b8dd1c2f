import csv
import io

import openpyxl
import pytest

from rflviz.core.instance import Instance
from rflviz.story.findings import Findings
from rflviz.story.outputs.spreadsheet import plan_csv, plan_xlsx
from tests.examples import AWKWARD_NAMES, awkward, case, islands, solved


def csv_rows(analysis):
    return list(csv.reader(io.StringIO(plan_csv(Findings(analysis)).decode("utf-8-sig"))))


def workbook(analysis):
    return openpyxl.load_workbook(io.BytesIO(plan_xlsx(Findings(analysis))))


def test_the_csv_is_the_plan_with_its_currency():
    analysis = solved(islands(["Ely", "Rye"], currency="GBP"))
    assert plan_csv(Findings(analysis)).startswith(b"\xef\xbb\xbf")
    assert csv_rows(analysis) == [
        ["Facility", "Units", "Cost per unit (GBP)", "Cost (GBP)", "x", "y"],
        ["Ely", "1", "2", "2.0", "0", "0"],
        ["Rye", "1", "2", "2.0", "100", "0"],
    ]


def test_a_matrix_without_coordinates_has_no_columns_for_them():
    analysis = solved(Instance.from_distances([[1, 2]], costs=5, k=2, model="urfl"))
    assert csv_rows(analysis)[0] == ["Facility", "Open", "Cost to open", "Cost"]


def test_in_the_csv_only_a_formula_is_changed():
    assert [row[0] for row in csv_rows(awkward())[1:]] == ["'=1+1", *AWKWARD_NAMES[1:]]


def test_in_the_workbook_every_name_is_text_as_typed():
    book = workbook(awkward())
    assert tuple(cell.value for cell in book["Plan"]["A"][1:]) == AWKWARD_NAMES
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert {cell.data_type for cell in cells if isinstance(cell.value, str)} == {"s"}
    assert "=2+2 <script>" in [cell.value for cell in cells]


def test_a_character_that_a_workbook_cannot_hold_is_marked():
    assert workbook(solved(islands(["a\x00b"])))["Plan"]["A2"].value == "a\ufffdb"


def test_the_sheets_add_up_to_the_optimum():
    book = workbook(solved(case("price-of-static")))
    supply = sum(cell.value for cell in book["Plan"]["D"][1:])
    service = sum(cell.value for cell in book["Worst day"]["C"][1:])
    assert supply + service == pytest.approx(322.2454, abs=1e-4)
    assert dict(book["Summary"].values)["Worst-case total, at most"] == pytest.approx(322.2454)
