"""The player, mounted as a Streamlit component."""

import hashlib
from functools import cache
from importlib.metadata import version
from typing import Any

from streamlit.components import v1, v2

from rflviz.story.assets import PLAYER, player_style, plotly_script

_KEY = "player"
_LOADER = """
const served = (path) => new URL(`component/${path}`, location.href).href;
export default async function (component) {
  const { mount } = await import(served("%s/live/app.js"));
  mount(component, served("%s/plotly.min.js"));
}
"""


def mount_player(session: str) -> None:
    """The player changes its state "redraw" to ask for a run, when the sidebar is out of date."""
    # Anything but bytes would have Streamlit import pandas, which takes a second.
    _component()(key=_KEY, data=session.encode(), on_redraw_change=lambda: None)


@cache
def _component() -> Any:
    # Declaring a folder as a v1 component makes Streamlit serve it, from a wheel too. Browsers
    # cache what it serves, so each name changes with its content.
    scripts = b"".join(path.read_bytes() for path in sorted(PLAYER.rglob("*.js")))
    player = v1.declare_component(f"player-{hashlib.sha256(scripts).hexdigest()[:12]}", PLAYER)
    plotly = v1.declare_component(f"plotly-{version('plotly')}", plotly_script().parent)
    return v2.component(
        "rflviz_player",
        js=_LOADER % (player.name, plotly.name),
        css=player_style(),
        isolate_styles=False,  # Plotly does not work inside a shadow DOM
    )
