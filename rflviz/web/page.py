"""The page: a sidebar of settings, and the player that holds everything else."""

import os
from datetime import timedelta
from pathlib import Path

import streamlit as st

from rflviz.formats.examples.gallery import load_sample, sample_names
from rflviz.formats.saved.instance_file import from_json
from rflviz.web.component import latest_message, mount_player
from rflviz.web.launch import START_VARIABLE
from rflviz.web.session.visitor import Visitor
from rflviz.web.sidebar import show_sidebar, shown_values
from rflviz.web.workers.pool import Pool, usable_cores
from rflviz.web.workers.schedule import Schedule

_STYLE = Path(__file__).with_name("page.css")
# After a reconnect, Streamlit's page asks for a new run only in a few cases. Without one, a
# restarted server drops every message from the player. Having a timer is one of those cases, and a
# timer this slow costs an idle tab nothing.
_RERUN_EVERY = timedelta(days=1)


def show_page() -> None:
    st.set_page_config("rflviz", layout="wide", initial_sidebar_state=230)
    st.html(_STYLE)
    if "visitor" not in st.session_state:
        st.session_state.visitor = _new_visitor()
    visitor: Visitor = st.session_state.visitor
    visitor.receive(latest_message())
    st.session_state.sidebar_values = shown_values(visitor)
    with st.sidebar:
        show_sidebar(visitor)
    _show_player(visitor)


@st.fragment(run_every=_RERUN_EVERY)
def _show_player(visitor: Visitor) -> None:
    """Clicks and polls rerun only this, unless they change what the sidebar shows."""
    visitor.receive(latest_message())
    if shown_values(visitor) != st.session_state.sidebar_values:
        st.rerun()
    mount_player(visitor.answer())


def _new_visitor() -> Visitor:
    if start := os.environ.get(START_VARIABLE):
        return Visitor(_schedule(), from_json(Path(start).read_text(encoding="utf-8"), "INPUT"))
    example = sample_names()[0]
    return Visitor(_schedule(), load_sample(example), example)


@st.cache_resource(show_spinner=False)
def _schedule() -> Schedule:
    """The one schedule of this server. Its workers end by themselves when the server does."""
    schedule = Schedule()
    Pool(schedule, usable_cores())
    return schedule
