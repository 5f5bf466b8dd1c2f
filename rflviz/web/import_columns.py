"""One table of the import dialog: what it lists, which column is what, and its first rows."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import streamlit as st

from rflviz.core.errors import ChooseSheet, Remedy, SetOption
from rflviz.formats.tables.roles import (
    PAIR_ROLES,
    POSITION_FORMS,
    POSITION_ROLES,
    ROLES,
    SITE_ROLES,
    Role,
    Topic,
)
from rflviz.formats.tables.table import Table
from rflviz.web.import_draft import Draft, Entry, Form
from rflviz.web.synced import synced_choice, synced_value

_Option = TypeVar("_Option")
_Picker = Callable[[str], None]  # draws a control, given its table's key

_TOPIC_LABEL = "This table lists"
OPTION_LABELS = {
    "cost": "Cost of a unit",
    "distances": _TOPIC_LABEL,
    "roads": _TOPIC_LABEL,
    "model": "Model",
    "encoding": "Encoding",
    "crs": "Map system",
}
_LONGEST_NAME = 28
_PREVIEW_ROWS = 30
_PREVIEW_COLUMNS = 40
_PICKERS_A_ROW = 4

_TOPICS = {
    Topic.FACILITIES: "Facilities",
    Topic.CLIENTS: "Clients",
    Topic.PLACES: "Both",
    Topic.DISTANCES: "Distances",
    Topic.ROADS: "Roads",
    None: "Not used",
}
_POSITIONS: dict[Form, str] = {
    (): "Automatic",
    (Role.LATITUDE, Role.LONGITUDE): "Degrees",
    (Role.LATITUDE, Role.WEST): "West is positive",
    (Role.SOUTH, Role.LONGITUDE): "South is positive",
    (Role.SOUTH, Role.WEST): "South and west are",
    (Role.X, Role.Y): "x and y",
    (Role.POINT,): "One cell: lat, lon",
    (Role.LON_LAT,): "One cell: lon, lat",
}
_LAYOUTS: dict[Form, str] = {
    (): "Automatic",
    PAIR_ROLES: "One row a pair",
    (Role.FACILITY,): "One row a facility",
    (Role.CLIENT,): "One row a client",
}
_LABELS = {role: role.capitalize() for role in Role} | {
    Role.ID: "Name",
    Role.SOUTH: "Degrees south",
    Role.WEST: "Degrees west",
    Role.X: "x",
    Role.Y: "y",
    Role.LON_LAT: "Point",
    Role.MAX_SUPPLY: "Most units",
    Role.STOCK: "Stock today",
    Role.COUNT: "Count clients by",
    Role.KIND: "Facility or client",
}


def as_control(remedy: Remedy) -> str:
    """Where the dialog takes a remedy."""
    if isinstance(remedy, SetOption):
        label = OPTION_LABELS[remedy.option]
    elif isinstance(remedy, ChooseSheet):
        label = _tie_label(remedy.table)
    elif remedy.roles in _LAYOUTS:
        label = "Layout"
    else:
        role = Role(remedy.roles[0])
        label = "Positions" if role in POSITION_ROLES else _LABELS[role]
    return f'under "{label}"'


def show_ties(draft: Draft) -> None:
    """Ask which table has each role that several fit equally."""
    for topic, entries in draft.ties.items():
        _sheet_picker(_tie_label(topic), draft, topic, entries, None)("import-tie")


def show_table(draft: Draft, entry: Entry, in_use: Mapping[Role, str], key: str) -> None:
    pickers: list[_Picker] = [
        partial(pick, _TOPIC_LABEL, _TOPICS, entry.topic, partial(draft.set_topic, entry))
    ]
    sheets = [other for other in draft.entries if other.table.file == entry.table.file]
    if entry.topic and entry.table.sheet and len(sheets) > 1:
        pickers.append(_sheet_picker("Sheet", draft, entry.topic, sheets, entry))
    if entry.topic:
        pickers += _column_pickers(entry, entry.topic, in_use)
    per_row = max(_PICKERS_A_ROW, (len(pickers) + 1) // 2)
    for start in range(0, len(pickers), per_row):
        for cell, picker in zip(st.columns(per_row), pickers[start:], strict=False):
            with cell:
                picker(key)
    columns = entry.table.columns[:_PREVIEW_COLUMNS]
    rows = {
        column.name: [cell[:100] for cell in column.cells[:_PREVIEW_ROWS]] for column in columns
    }
    st.dataframe(rows, height=116, row_height=26, hide_index=True)


def table_name(table: Table) -> str:
    """A sheet goes by its own name, and a file by the start of its name."""
    name = table.sheet if table.source != table.file and table.sheet else table.file
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _tie_label(topic: str) -> str:
    return f"Which lists the {topic}?"


def _sheet_picker(
    label: str, draft: Draft, topic: Topic, entries: list[Entry], current: Entry | None
) -> _Picker:
    names: dict[Entry | None, str] = {} if current else {None: "Choose one"}
    names |= {entry: table_name(entry.table) for entry in entries}

    def choose(entry: Entry | None) -> None:
        if entry:
            draft.set_topic(entry, topic)

    return partial(pick, label, names, current, choose)


def _column_pickers(entry: Entry, topic: Topic, in_use: Mapping[Role, str]) -> list[_Picker]:
    names = {"": "None"} | {column.name: column.name for column in entry.table.columns}

    def picker(role: Role, label: str) -> _Picker:
        return partial(pick, label, names, in_use.get(role, ""), partial(entry.set_column, role))

    if topic is Topic.ROADS:
        return list(map(picker, PAIR_ROLES, ("From", "To", "Length")))
    label, forms = ("Layout", _LAYOUTS) if topic is Topic.DISTANCES else ("Positions", _POSITIONS)
    usual = PAIR_ROLES if topic is Topic.DISTANCES else POSITION_FORMS[0]
    guessed = (form for form in forms if form and set(form) <= in_use.keys())
    form = entry.form or next(guessed, usual)
    others = [Role.ID, *SITE_ROLES, Role.COUNT]
    if topic is Topic.PLACES or Role.KIND in in_use or Role.KIND in entry.columns:
        others.append(Role.KIND)
    pickers: list[_Picker] = [
        partial(pick, label, forms, entry.form, partial(entry.set_form, in_use=in_use)),
        *(picker(role, _LABELS[role]) for role in (*form, *others) if role in ROLES[topic]),
    ]
    if topic is not Topic.DISTANCES and (entry.crs or form in POSITION_FORMS[1:]):
        pickers.insert(len(form) + 1, partial(_system, entry))
    return pickers


def _system(entry: Entry, table_key: str) -> None:
    st.text_input(
        OPTION_LABELS["crs"],
        max_chars=200,
        placeholder="From the file" if entry.table.crs else "EPSG code",
        **synced_value(f"{table_key} crs", entry.crs, partial(setattr, entry, "crs")),
    )


def pick(
    label: str,
    options: Mapping[_Option, str],
    current: _Option,
    choose: Callable[[_Option], None],
    table_key: str,
) -> None:
    """A list that always shows what the reader will use, which another choice may have moved."""
    values, name = list(options), f"{table_key} {label} {list(options.values())}"
    places, chosen = list(range(len(values))), values.index(current)
    st.selectbox(
        label,
        format_func=lambda place: options[values[place]],
        **synced_choice(name, places, chosen, lambda place: choose(values[place])),
    )
