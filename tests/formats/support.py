"""Short ways to hand text and workbooks to the readers."""

import io
from dataclasses import fields
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from rflviz.cli.parser import as_flags
from rflviz.core.budget import Budget
from rflviz.core.errors import InputError, worded
from rflviz.core.problem import pose
from rflviz.formats.reading import read
from rflviz.formats.request import Inputs, ReadOptions, Upload
from rflviz.static.solve import solve_static

HERE = Path(__file__).parent
UNTIDY = HERE / "untidy"
PARTS = ("file", "facilities", "clients", "distances", "roads")


def upload(name, content):
    if isinstance(content, Path):
        return Upload.from_path(content)
    return Upload(f"{name}.csv", content.encode() if isinstance(content, str) else content)


def load(file=None, **given):
    """Keywords are parts, given as text, bytes or paths, and ReadOptions."""
    given["file"] = file
    uploads = {part: upload(part, c) for part in PARTS if (c := given.pop(part, None)) is not None}
    return read(Inputs(**uploads), ReadOptions(**given))


def refusal(file=None, **given):
    with pytest.raises(InputError) as caught:
        load(file, **given)
    return worded(caught.value.message, as_flags)


def spots(places):
    return [(place.id, place.x, place.y) for place in places]


def ids(places):
    return [place.id for place in places]


def noted(instance, *phrases):
    return any(all(phrase in note for phrase in phrases) for note in instance.notes)


def static_cost(instance):
    return solve_static(pose(instance), Budget()).bounds.upper


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.rows for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def assert_same(first, second):
    for field in fields(first):
        a, b = getattr(first, field.name), getattr(second, field.name)
        if field.name == "network":
            a, b = (network and network.fingerprint for network in (a, b))
        assert np.array_equal(a, b) if field.name == "distances" else a == b, field.name
