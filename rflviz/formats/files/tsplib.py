"""TSPLIB and CVRPLIB files, as one list of places."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rflviz.core.errors import InputError
from rflviz.core.limits import check_size
from rflviz.formats.messages import located, quoted
from rflviz.formats.tables.table import PLANE, Table, named_columns

_KEY = re.compile(r"(?m)^[ \t]*([A-Z_]+)[ \t]*:[ \t]*(.*?)\s*$")
_SECTION = re.compile(r"(?m)^[ \t]*([A-Z_]+_SECTION|EOF)\b[ \t]*:?")
_LAYOUT = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")
_ON_A_PLANE = ("EUC_2D", "CEIL_2D", "ATT", "EXACT_2D", "FLOAT_2D")
_HEAD = 10_000


def read_tsplib(text: str, source: str) -> list[Table] | None:
    """None if the text is not in this format."""
    keys = dict(_KEY.findall(text[:_HEAD].replace("\r", "\n")))
    if (
        not _KEY.match(text.lstrip()[:_HEAD])
        or len(keys.keys() & {"NAME", "TYPE", "DIMENSION"}) < 2
    ):
        return None
    _, *pieces = _SECTION.split(text.replace("\r", "\n"))
    sections = dict(zip(pieces[::2], pieces[1::2], strict=True))
    with located(source):
        if not re.fullmatch(r"[1-9]\d{0,11}", keys.get("DIMENSION", "")):
            raise InputError("It starts like a TSPLIB file, but has no DIMENSION. Is it whole?")
        n, kind = int(keys["DIMENSION"]), keys.get("EDGE_WEIGHT_TYPE", "")
        if kind == "EXPLICIT":
            check_size(n, n)
            return _explicit(sections, n, keys.get("EDGE_WEIGHT_FORMAT", ""), source)
        if kind not in (*_ON_A_PLANE, "GEO"):
            raise InputError(
                f"Its EDGE_WEIGHT_TYPE is {quoted(kind) if kind else 'missing'}. Those that can "
                "be read are EUC_2D, CEIL_2D, ATT, GEO and EXPLICIT."
            )
        check_size(min(n, 1), n)
        return [_points(sections, "NODE_COORD_SECTION", n, kind, source)]


def _points(sections: dict[str, str], name: str, n: int, kind: str, source: str) -> Table:
    tokens = _numbers(sections, name, 3 * n)
    columns = {"id": tokens[::3], "x": tokens[1::3], "y": tokens[2::3]}
    how = f"{kind} is taken as points on a plane, with plain distances that are not rounded"
    if kind == "GEO":
        columns["latitude"], columns["longitude"] = (_degrees(columns.pop(axis)) for axis in "xy")
        how = "GEO is taken as degrees and minutes, with great-circle distances"
    if "DEMAND_SECTION" in sections:
        pairs = _numbers(sections, "DEMAND_SECTION", 2 * n)
        demands = dict(zip(pairs[::2], pairs[1::2], strict=True))
        columns["demand"] = [demands.get(node, "") for node in columns["id"]]
    table = _table(list(columns), list(columns.values()), source)
    notes = (f"{source} is read as a TSPLIB file: {how}.",) if kind else ()
    return replace(table, crs="" if kind == "GEO" else PLANE, notes=notes)


def _degrees(cells: Sequence[str]) -> list[str]:
    """From DDD.MM, in which 48.30 is 48 degrees and 30 minutes."""
    minutes, degrees = np.modf(np.array(cells, dtype=float))
    return [f"{angle:.10f}" for angle in degrees + minutes * 100 / 60]


def _explicit(sections: dict[str, str], n: int, layout: str, source: str) -> list[Table]:
    matrix = np.full((n, n), "0", dtype=object)
    if layout == "FULL_MATRIX":
        matrix.flat[:] = _numbers(sections, "EDGE_WEIGHT_SECTION", n * n)
    elif half := _LAYOUT.fullmatch(layout):
        # One half by columns is the other half by rows.
        upper, skip = (half[1] == "UPPER") == (half[3] == "ROW"), 0 if half[2] else 1
        i, j = np.triu_indices(n, skip) if upper else np.tril_indices(n, -skip)
        cells = _numbers(sections, "EDGE_WEIGHT_SECTION", len(i))
        matrix[i, j] = matrix[j, i] = np.array(cells, dtype=object)
    else:
        raise InputError(
            f"Its EDGE_WEIGHT_FORMAT is {quoted(layout) if layout else 'missing'}. "
            "Give one such as FULL_MATRIX or UPPER_ROW."
        )
    np.fill_diagonal(matrix, "0")  # a tour never stays put, so these files write 9999 there
    nodes = [str(node) for node in range(1, n + 1)]
    note = f"{source} is read as a TSPLIB matrix, in which each point is both a site and a client."
    if "DEMAND_SECTION" in sections:
        note += " Its demands are not used, since each client needs one unit."
    table = _table(["node", *nodes], [nodes, *matrix.T.tolist()], source)
    tables = [replace(table, title="distances", notes=(note,))]
    for name in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if name in sections:
            only: dict[str, str] = {name: sections[name]}
            return [*tables, _points(only, name, n, "", f"{source}, list {quoted(name)}")]
    return tables


def _table(headings: list[str], cells: Sequence[Sequence[str]], source: str) -> Table:
    columns = named_columns(headings, cells)
    return Table(source, "points", columns, range(1, len(cells[0]) + 1), row_word="point")


def _numbers(sections: dict[str, str], name: str, wanted: int) -> list[str]:
    tokens = sections.get(name, "").split(maxsplit=wanted)
    if len(tokens) != wanted:
        found = "more" if len(tokens) > wanted else f"only {len(tokens):,}"
        raise InputError(
            f"Its DIMENSION asks for {wanted:,} numbers in {name}, but there are {found}. "
            "Check that the file is whole."
        )
    for number, token in enumerate(tokens, 1):
        try:
            float(token)
        except ValueError:
            raise InputError(
                f"Value {number:,} of {name} is {quoted(token)}. It must be a number."
            ) from None
    return tokens
