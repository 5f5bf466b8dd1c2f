"""The sidebar: which map, which model, and k."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import cache
from typing import Any

import streamlit as st

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.examples import generate
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.formats.saved.instance_file import to_json
from rflviz.paper.procedure import PAPER_RADIUS_FACTOR
from rflviz.story.edits import Set
from rflviz.story.narrator import MODEL_TITLES
from rflviz.web.import_dialog import show_import
from rflviz.web.session.downloads import file_name
from rflviz.web.session.visitor import Visitor
from rflviz.web.synced import synced_choice, synced_value
from rflviz.web.table_dialog import show_table

_GENERATORS = {"Uniform": generate.uniform, "Towns": generate.towns}


def shown_values(visitor: Visitor) -> dict[str, Any]:
    """What the widgets should show. The map is the truth, since undo and links change it too."""
    values = {field.name: getattr(visitor.instance, field.name) for field in fields(Set)}
    return values | {"example": visitor.history.current.example, "name": visitor.instance.name}


def show_sidebar(visitor: Visitor) -> None:
    _choose_map(visitor)
    st.radio(
        "Model",
        format_func=MODEL_TITLES.__getitem__,
        help="Paying for each unit is known as SCRFL, and paying once to open as URFL.",
        **synced_choice(
            "model", list(MODEL_TITLES), visitor.instance.model, _setter(visitor, "model")
        ),
    )
    st.number_input("k: clients that call at once", 1, step=1, **_setting(visitor, "k", int))
    with st.container(gap="xsmall"):
        with st.popover("Money and units", width="stretch"):
            _units(visitor)
        with st.popover("Advanced", width="stretch"):
            _constants(visitor)


def _setter(visitor: Visitor, name: str) -> Callable[[Any], None]:
    return lambda value: visitor.act(Set(**{name: value}))


def _setting(visitor: Visitor, name: str, kind: Callable[[Any], Any]) -> dict[str, Any]:
    value = getattr(visitor.instance, name)
    return synced_value(name, None if value is None else kind(value), _setter(visitor, name))


def _choose_map(visitor: Visitor) -> None:
    def open_example(name: str | None) -> None:
        if name:
            visitor.open(load_sample(name), name)

    st.selectbox(
        "Example",
        format_func=_titles().__getitem__,
        placeholder="Choose one",
        **synced_choice("example", list(_titles()), visitor.history.current.example, open_example),
    )
    with st.container(gap="xsmall"):
        left, right = st.columns(2, gap="xsmall")
        if left.button("Open", width="stretch"):
            st.session_state.importing = True
        right.download_button(
            "Save",
            lambda: to_json(visitor.instance),
            file_name(visitor.instance, ".json"),
            "application/json",
            on_click="ignore",
            width="stretch",
        )
        left, right = st.columns(2, gap="xsmall")
        if left.button("New", width="stretch"):
            _new_map(visitor)
        if right.button("Table", width="stretch"):
            show_table(visitor)
    if st.session_state.get("importing"):
        _import(visitor)


def _import(visitor: Visitor) -> None:
    def close() -> None:
        st.session_state.importing = False

    def take(instance: Instance) -> None:
        visitor.open(instance)
        close()

    show_import(take, close)


def _units(visitor: Visitor) -> None:
    rate = _setting(visitor, "distance_cost", float)
    st.number_input("Cost of one unit of distance", step=0.5, format="%g", **rate)
    st.text_input("Currency", placeholder="USD", **_setting(visitor, "currency", str))
    st.text_input("Unit of distance", placeholder="km", **_setting(visitor, "distance_unit", str))


def _constants(visitor: Visitor) -> None:
    st.caption("Procedure 1's constants")
    for name, label, default in (
        ("radius_factor", "Radius factor", "fitted to the map"),
        ("alpha", "α, above 1", "log k / log log k"),
    ):
        setting = _setting(visitor, name, float)
        st.number_input(label, step=0.25, format="%g", placeholder=default, **setting)
    st.button(
        "Use the paper's own",
        on_click=lambda: visitor.act(Set(radius_factor=PAPER_RADIUS_FACTOR, alpha=None)),
        disabled=(visitor.instance.radius_factor, visitor.instance.alpha)
        == (PAPER_RADIUS_FACTOR, None),
    )


@st.dialog("New map")
def _new_map(visitor: Visitor) -> None:
    if st.button("Start with a blank map", width="stretch"):
        visitor.open(Instance((), (), 3, model=visitor.instance.model))
        st.rerun()
    with st.form("generator"):
        kind = st.radio("Or scatter points at random", list(_GENERATORS), horizontal=True)
        sizes = {"Facilities": (1, 8), "Clients": (1, 30), "k": (1, 5), "Seed": (0, 1)}
        numbers = [
            column.number_input(label, min_value=least, value=usual)
            for column, (label, (least, usual)) in zip(st.columns(4), sizes.items(), strict=True)
        ]
        if st.form_submit_button("Generate", type="primary", width="stretch"):
            try:
                visitor.open(replace(_GENERATORS[kind](*numbers), model=visitor.instance.model))
            except InputError as error:
                st.error(str(error))
            else:
                st.rerun()


@cache
def _titles() -> dict[str, str]:
    return {name: load_sample(name).name for name in sample_names()}
