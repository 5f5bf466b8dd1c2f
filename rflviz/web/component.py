"""The player, mounted as a Streamlit component."""

import json
from functools import cache
from importlib.metadata import version
from typing import Any

from streamlit.components import v1, v2

from rflviz.story.assets import PLAYER, player_style, plotly_script
from rflviz.web.hall.files import File

SCRIPTS_PATH = "player.json"


def mount_player(session: str) -> None:
    """The player changes its state "redraw" to ask for a run, when the sidebar is out of date."""
    # Browsers keep both for ever, so each address changes with its content.
    scripts, plotly = f"{SCRIPTS_PATH}?{player_scripts().digest}", _plotly_path()
    data = json.dumps({"session": session, "scripts": scripts, "plotly": plotly})
    # Text would have Streamlit import pandas, which takes a second.
    _component()(key="player", data=data.encode(), on_redraw_change=lambda: None)


@cache
def player_scripts() -> File:
    """Every module's source by its path, for `player/live/loader.js`."""
    sources = {
        path.relative_to(PLAYER).as_posix(): path.read_text(encoding="utf-8")
        for path in sorted(PLAYER.rglob("*.js"))
    }
    return File.of(json.dumps(sources).encode(), "application/json")


@cache
def _plotly_path() -> str:
    # Declaring a folder as a v1 component makes Streamlit serve it, from a wheel too.
    folder = v1.declare_component(f"plotly-{version('plotly')}", plotly_script().parent)
    return f"component/{folder.name}/{plotly_script().name}"


@cache
def _component() -> Any:
    return v2.component(
        "rflviz_player",
        js=(PLAYER / "live" / "loader.js").read_text(encoding="utf-8"),
        css=player_style(),
        isolate_styles=False,  # Plotly does not work inside a shadow DOM
    )
