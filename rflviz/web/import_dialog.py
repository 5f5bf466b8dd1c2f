"""The dialog in which people open their own files."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError, worded
from rflviz.core.instance import Instance
from rflviz.core.limits import MAX_CLIENTS, MAX_FILE_BYTES, MAX_NUMBER
from rflviz.core.routes import missing_note
from rflviz.core.wording import count
from rflviz.formats.assembly.sides import columns_in_use
from rflviz.formats.request import ReadOptions
from rflviz.formats.tables.roles import Role
from rflviz.web.import_columns import COST_LABEL, as_control, show_table
from rflviz.web.import_draft import Draft
from rflviz.web.text import plain

_DRAFT = "import-draft"
_LONGEST_TAB = 28
_DISTANCES = {
    Metric.GREAT_CIRCLE: "on the globe",
    Metric.MATRIX: "with a table of distances",
    Metric.EUCLIDEAN: "on a plane",
    Metric.MANHATTAN: "on a street grid",
}


def show_import(on_open: Callable[[Instance], None], on_dismiss: Callable[[], None]) -> None:
    """Show the dialog. Call it on every run until one of the two callbacks has been called."""

    def dismiss() -> None:
        st.session_state.pop(_DRAFT, None)
        on_dismiss()

    st.dialog("Open your data", width="large", on_dismiss=dismiss)(_body)(on_open)


def _body(on_open: Callable[[Instance], None]) -> None:
    draft = _draft()
    result = draft.whole
    if draft.entries:
        result = _questions(draft)
    elif isinstance(result, Instance):
        _notes(result)
    elif result is None:
        st.markdown(
            "Give a table of facilities and a table of clients, or one list of places. Each row "
            "needs a latitude and a longitude, or x and y, unless you add a table of distances. "
            "CSV, Excel, GeoJSON, OR-Library and saved rflviz files all open here."
        )
    verdict, action = st.columns([7, 1], vertical_alignment="center")
    if isinstance(result, InputError):
        verdict.error(plain(worded(result.message, as_control)))
    elif result:
        verdict.markdown(_summary(result))
    ready = isinstance(result, Instance)
    pressed = action.button(
        "Open", type="primary", disabled=not ready, width="stretch", key="import-open"
    )
    if pressed and isinstance(result, Instance):
        st.session_state.pop(_DRAFT, None)
        on_open(result)
        st.rerun()


def _draft() -> Draft:
    """The draft for the files and the pasted text, begun afresh whenever they change."""
    left, right = st.columns([2, 1])
    uploads = left.file_uploader(
        "Files",
        accept_multiple_files=True,
        max_upload_size=MAX_FILE_BYTES // 10**6,
        label_visibility="collapsed",
        key="import-files",
    )
    pasted = right.text_area(
        "Paste a table",
        placeholder="Or paste a table here",
        height=68,
        label_visibility="collapsed",
        key="import-paste",
    )
    given = ([upload.file_id for upload in uploads], pasted)
    if st.session_state.get(_DRAFT, (None,))[0] != given:
        files = [(upload.name, upload.getvalue()) for upload in uploads]
        if pasted.strip():
            files.append(("Pasted text", pasted.encode(errors="replace")))
        with st.spinner("Reading"):
            st.session_state[_DRAFT] = given, Draft.of(files)
    draft: Draft = st.session_state[_DRAFT][1]
    return draft


def _questions(draft: Draft) -> Instance | InputError:
    left, right = st.columns([2, 1])
    with right:
        options = replace(_settings(draft), columns=draft.columns)
    in_use = columns_in_use(draft.tables, options)
    tabs = left.tabs([plain(_shortened(entry.table.source)) for entry in draft.entries])
    for number, (tab, entry) in enumerate(zip(tabs, draft.entries, strict=True)):
        with tab:
            show_table(draft, entry, in_use[entry.topic] if entry.topic else {}, f"import-{number}")
    result = draft.result(options)
    if isinstance(result, Instance):
        with right:
            _notes(result)
    return result


def _settings(draft: Draft) -> ReadOptions:
    first, second = st.columns(3), st.columns(3)
    return ReadOptions(
        k=first[0].number_input("Clients at once", 1, MAX_CLIENTS, None, placeholder="k, auto"),
        cost=first[1].number_input(
            COST_LABEL, 0.0, MAX_NUMBER, None, format="%g", placeholder="Auto"
        ),
        distance_cost=first[2].number_input(
            "Cost of distance", 0.0, MAX_NUMBER, None, format="%g", placeholder="1 a unit"
        ),
        currency=second[0].text_input("Currency", max_chars=12, placeholder="Auto").strip() or None,
        distance_unit=second[1]
        .text_input("Distance unit", max_chars=12, placeholder="Auto")
        .strip()
        or None,
        clients_per=second[2].number_input("One client per", 0.0, MAX_NUMBER, 1.0, format="%g")
        if any(key.endswith(Role.COUNT) and name for key, name in draft.columns.items())
        else None,
    )


def _notes(instance: Instance) -> None:
    notes = [plain(worded(note, as_control)) for note in instance.notes]
    if instance.distances is not None and np.isinf(instance.distances).any():
        notes.insert(0, plain(missing_note(instance, np.isfinite(instance.distances))))
    if notes:
        with st.container(height=200, border=True):
            st.markdown("\n\n".join(f":small[{note}]" for note in notes))


def _summary(instance: Instance) -> str:
    sites = count(len(instance.facilities), "facility", "facilities")
    homes = count(len(instance.clients), "client")
    return f"**{sites} and {homes}** {_DISTANCES[instance.metric]}, with k = {instance.k}."


def _shortened(name: str) -> str:
    """A sheet goes by its own name, and a file by the start of its name."""
    name = name.partition(", sheet ")[2].strip('"') or name
    return name if len(name) <= _LONGEST_TAB else name[: _LONGEST_TAB - 1] + "…"
