"""The page: a sidebar of settings, and the player that holds everything else.

The player has a line of its own to its visitor, so this script runs only for the sidebar.
"""

import os
from datetime import timedelta
from functools import cache
from pathlib import Path

import streamlit as st

from rflviz.core.instance import Instance
from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.formats.saved.instance_file import from_json
from rflviz.web.component import mount_player
from rflviz.web.hall.seats import HALL, Seat
from rflviz.web.launch import START_VARIABLE
from rflviz.web.session.visitor import Visitor
from rflviz.web.sidebar import show_sidebar, shown_values

_STYLE = Path(__file__).with_name("page.css")


def show_page() -> None:
    st.set_page_config("rflviz", layout="wide", initial_sidebar_state=230)
    st.html(_STYLE)
    if "seat" not in st.session_state:
        st.session_state.seat = HALL.seat(Visitor(HALL.schedule, *_first_map()))
    seat: Seat = st.session_state.seat
    seat.sidebar = shown_values(seat.visitor)
    seat.visitor.wake()
    mount_player(seat.visitor.id)
    with st.sidebar:
        show_sidebar(seat.visitor)
    _rerun_after_a_reconnect()


@st.fragment(run_every=timedelta(days=1))
def _rerun_after_a_reconnect() -> None:
    """Streamlit's page does so only in a few cases, and having a timer is one of them.

    Without a run, a restarted server would never give the player its new session.
    """


@cache
def _first_map() -> tuple[Instance, str | None]:
    """With its name, if it is an example."""
    if start := os.environ.get(START_VARIABLE):
        return from_json(Path(start).read_text(encoding="utf-8"), "INPUT"), None
    example = sample_names()[0]
    return load_sample(example), example
