"""One table of the import dialog: what it lists, which column is what, and its first rows."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import streamlit as st

from rflviz.core.errors import ChooseSheet, Remedy, SetOption
from rflviz.formats.tables.roles import PAIR_ROLES, POSITION_FORMS, ROLES, Role, Topic
from rflviz.web.import_draft import Draft, Entry, Form
from rflviz.web.synced import synced_choice

_Option = TypeVar("_Option")

COST_LABEL = "Cost of a unit"
_TOPIC_LABEL = "This table lists"
_PREVIEW_ROWS = 30
_PREVIEW_COLUMNS = 40
_PICKERS_A_ROW = 4

_TOPICS = {
    Topic.FACILITIES: "Facilities",
    Topic.CLIENTS: "Clients",
    Topic.PLACES: "Both",
    Topic.DISTANCES: "Distances",
    None: "Not used",
}
_POSITIONS: dict[Form, str] = {
    (): "Automatic",
    (Role.LATITUDE, Role.LONGITUDE): "Degrees",
    (Role.X, Role.Y): "x and y on a plane",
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
        label = {"cost": COST_LABEL, "distances": _TOPIC_LABEL}[remedy.option]
    elif isinstance(remedy, ChooseSheet):
        label = _TOPIC_LABEL
    elif remedy.roles in _LAYOUTS:
        label = "Layout"
    else:
        role = Role(remedy.roles[0])
        label = "Positions" if any(role in form for form in POSITION_FORMS) else _LABELS[role]
    return f'under "{label}"'


def show_table(draft: Draft, entry: Entry, in_use: Mapping[Role, str], key: str) -> None:
    pickers = [partial(_pick, _TOPIC_LABEL, _TOPICS, entry.topic, partial(draft.set_topic, entry))]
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
    st.dataframe(rows, height=142, row_height=26, hide_index=True)


def _column_pickers(entry: Entry, topic: Topic, in_use: Mapping[Role, str]) -> list[partial[None]]:
    label, forms = ("Layout", _LAYOUTS) if topic is Topic.DISTANCES else ("Positions", _POSITIONS)
    usual = PAIR_ROLES if topic is Topic.DISTANCES else POSITION_FORMS[0]
    guessed = (form for form in forms if form and set(form) <= in_use.keys())
    form = entry.form or next(guessed, usual)
    others = [Role.ID, Role.COST, Role.MAX_SUPPLY, Role.STOCK, Role.COUNT]
    if topic is Topic.PLACES or Role.KIND in in_use or Role.KIND in entry.columns:
        others.append(Role.KIND)
    names = {"": "None"} | {column.name: column.name for column in entry.table.columns}
    return [
        partial(_pick, label, forms, entry.form, partial(entry.set_form, in_use=in_use)),
        *(
            partial(
                _pick, _LABELS[role], names, in_use.get(role, ""), partial(entry.set_column, role)
            )
            for role in (*form, *others)
            if role in ROLES[topic]
        ),
    ]


def _pick(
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
