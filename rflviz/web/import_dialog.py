"""The dialog in which people open their own files."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from rflviz.core.distances import Metric
from rflviz.core.errors import InputError, worded
from rflviz.core.instance import Instance, Model
from rflviz.core.limits import MAX_CLIENTS, MAX_FILE_BYTES, MAX_NUMBER
from rflviz.core.routes import missing_note
from rflviz.core.wording import count
from rflviz.formats.assembly.sides import columns_in_use
from rflviz.formats.request import ReadOptions
from rflviz.web.import_columns import (
    OPTION_LABELS,
    as_control,
    pick,
    show_table,
    show_ties,
    table_name,
)
from rflviz.web.import_draft import Draft
from rflviz.web.import_map import preview_map
from rflviz.web.text import plain

_DRAFT = "import-draft"
_MOST_TABS = 8
_SIDE_HEIGHT = 320
_MODELS = {Model.SCRFL: "SCRFL: by unit", Model.URFL: "URFL: by site"}
_ENCODINGS = {
    None: "Automatic",
    "cp1252": "Western",
    "mac_roman": "Western, Mac",
    "cp850": "Western, DOS",
    "cp1250": "Central European",
    "iso8859_2": "Latin-2",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1251": "Cyrillic",
    "koi8_r": "Cyrillic, KOI8",
    "cp866": "Cyrillic, DOS",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "gb18030": "Chinese, GBK",
    "big5": "Chinese, Big5",
    "cp932": "Japanese, SJIS",
    "euc_jp": "Japanese, EUC",
    "cp949": "Korean",
}
_DISTANCES = {
    Metric.GREAT_CIRCLE: "on the globe",
    Metric.MATRIX: "with a table of distances",
    Metric.ROADS: "on a network of roads",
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
    result, offers = draft.whole, dict[str, Callable[[], None]]()
    if draft.entries and result is None:
        result, offers = _questions(draft)
    elif result is None:
        st.markdown(
            "Give a table of facilities and a table of clients, or one list of places. Each row "
            "needs a latitude and a longitude, or x and y, unless you add distances or roads. "
            "CSV, Excel, ODS, KML, shapefiles, GeoPackage, GeoJSON, TSPLIB, OR-Library and saved "
            "rflviz files all open here."
        )
    else:
        left, right = st.columns([2, 1])
        with left:
            _notes(result, _SIDE_HEIGHT // 2)
        with right:
            _encoding(draft)
            _map(result)
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        verdict = st.container(width="stretch")
        if isinstance(result, Instance):
            verdict.markdown(_summary(result))
        for label, act in offers.items():
            st.button(plain(label), on_click=act)
        ready = isinstance(result, Instance)
        pressed = st.button(
            "Open", type="primary", disabled=not ready, width=120, key="import-open"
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


def _questions(draft: Draft) -> tuple[Instance | InputError, dict[str, Callable[[], None]]]:
    left, right = st.columns([2, 1])
    options = replace(_settings(draft), columns=draft.columns)
    in_use = columns_in_use(draft.tables, options)
    shown = draft.in_order[:_MOST_TABS]
    tabs = left.tabs([plain(table_name(entry.table)) for entry in shown])
    for number, (tab, entry) in enumerate(zip(tabs, shown, strict=True)):
        with tab:
            show_table(draft, entry, in_use[entry.topic] if entry.topic else {}, f"import-{number}")
    result = draft.result(options)
    with right:
        show_ties(draft)
        _notes(result, _SIDE_HEIGHT // 2 if _map(result) else _SIDE_HEIGHT)
    return result, draft.offers(in_use, result)


def _settings(draft: Draft) -> ReadOptions:
    scale = draft.scale()
    cells = st.columns(6 + (scale is not None) + draft.needs_encoding)
    with cells[-1]:
        _encoding(draft)

    def amount(cell: int, label: str, start: float | None, placeholder: str) -> float | None:
        return cells[cell].number_input(
            label, 0.0, MAX_NUMBER, start, format="%g", placeholder=placeholder
        )

    def word(cell: int, label: str) -> str | None:
        return cells[cell].text_input(label, max_chars=12, placeholder="Auto").strip() or None

    return ReadOptions(
        k=cells[0].number_input("Clients at once", 1, MAX_CLIENTS, None, placeholder="k, auto"),
        model=cells[1].selectbox(
            OPTION_LABELS["model"], list(_MODELS), format_func=_MODELS.__getitem__
        ),
        cost=amount(2, OPTION_LABELS["cost"], None, "Auto"),
        distance_cost=amount(3, "Cost of distance", None, "1 a unit"),
        currency=word(4, "Currency"),
        distance_unit=word(5, "Distance unit"),
        clients_per=scale and amount(6, "One client per", scale, "1"),
    )


def _encoding(draft: Draft) -> None:
    if draft.needs_encoding:
        pick(OPTION_LABELS["encoding"], _ENCODINGS, draft.encoding, draft.set_encoding, "import")


def _map(result: Instance | InputError) -> bool:
    picture = preview_map(result) if isinstance(result, Instance) else None
    if picture:
        st.image(picture, width="stretch")
    return bool(picture)


def _notes(instance: Instance | InputError, height: int) -> None:
    if isinstance(instance, InputError):
        st.error(plain(worded(instance.message, as_control)))
        return
    notes = [plain(worded(note, as_control)) for note in instance.notes]
    if instance.distances is not None and np.isinf(instance.distances).any():
        notes.insert(0, plain(missing_note(instance, np.isfinite(instance.distances))))
    if notes:
        with st.container(height=height, border=True):
            st.markdown("\n\n".join(f":small[{note}]" for note in notes))


def _summary(instance: Instance) -> str:
    sites = count(len(instance.facilities), "facility", "facilities")
    homes = count(len(instance.clients), "client")
    return f"**{sites} and {homes}** {_DISTANCES[instance.metric]}, with k = {instance.k}."
