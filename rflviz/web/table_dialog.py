"""The map as two tables to edit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import streamlit as st

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError
from rflviz.core.instance import Client, Facility, Instance
from rflviz.web.session.visitor import Visitor
from rflviz.web.text import plain

Columns = Mapping[str, Sequence[Any]]

_TERMS = {"cost": "Cost", "stock": "Stock today", "max_supply": "Hard limit"}
_NOWHERE: dict[str, Any] = {"x": None, "y": None}


@st.dialog("Edit the map as a table", width="large")
def show_table(visitor: Visitor) -> None:
    instance = visitor.instance
    with st.form("tables", border=False):
        name = st.text_input("Name of the map", instance.name)
        left, right = st.columns([5, 3])
        with left:
            sites = _editor(instance, "Facility", instance.facilities, _TERMS)
        with right:
            homes = _editor(instance, "Client", instance.clients, {})
        if st.form_submit_button("Apply", type="primary"):
            try:
                visitor.history.edit(from_tables(replace(instance, name=name), sites, homes))
            except InputError as error:
                st.error(plain(str(error)))
            else:
                st.rerun()


def from_tables(instance: Instance, sites: Columns, homes: Columns) -> Instance:
    return replace(
        instance,
        facilities=tuple(Facility(**_NOWHERE | row) for row in _rows(sites)),
        clients=tuple(Client(**_NOWHERE | row) for row in _rows(homes)),
    )


def _editor(
    instance: Instance, kind: str, places: Sequence[Facility | Client], extra: Mapping[str, str]
) -> Columns:
    on_earth = instance.metric is Metric.GREAT_CIRCLE or instance.geographic
    labels = {"x": "Longitude", "y": "Latitude"} if on_earth else {"x": "x", "y": "y"}
    texts = {"id": kind}
    if instance.metric is Metric.ROADS:
        texts, labels = {**texts, "at": "Junction"}, {}
    labels |= extra
    # An empty table has no types for Streamlit to infer, so it gets one blank row.
    rows = [asdict(place) for place in places] or [{}]
    columns: dict[str, Any] = {name: [row.get(name, "") for row in rows] for name in texts}
    columns |= {name: np.array([row.get(name) for row in rows], dtype=float) for name in labels}
    config = {name: st.column_config.TextColumn(label) for name, label in texts.items()}
    config |= {name: st.column_config.NumberColumn(label) for name, label in labels.items()}
    edited: Columns = st.data_editor(
        columns,
        column_config=config,
        # A matrix has a row or a column for each place, so there they cannot come or go.
        num_rows="fixed" if instance.metric is Metric.MATRIX else "dynamic",
        height=330,
        hide_index=True,
        placeholder="",
    )
    return edited


def _rows(columns: Columns) -> Iterator[dict[str, Any]]:
    """The rows that hold anything, with None for an empty cell."""
    for cells in zip(*columns.values(), strict=True):
        row = dict(zip(columns, map(_filled, cells), strict=True))
        for name in ("stock", "max_supply"):
            if isinstance(units := row.get(name), float) and units.is_integer():
                row[name] = int(units)
        if any(cell is not None for cell in row.values()):
            yield row


def _filled(cell: Any) -> str | float | None:
    if isinstance(cell, str):
        return cell or None
    return None if cell is None or math.isnan(cell) else float(cell)
