"""Widgets that show a value which undo, links and examples can change too.

Until an answer reaches the browser, each of its messages carries every widget's old value. Had we
overwritten a widget, Streamlit would take the old value for the user's edit. So a value that
changes elsewhere gets a new widget instead, and the old one is ignored.
"""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st


def synced_value(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords `value`, `key` and `on_change` of a widget that shows `value`."""
    widgets: dict[str, tuple[str, Any]] = st.session_state.setdefault("widgets", {})
    key, start = widgets.get(name, (None, None))
    if key is None or key not in st.session_state or st.session_state[key] != value:
        key, start = widgets[name] = secrets.token_hex(8), value

    def changed() -> None:
        if widgets[name][0] == key:
            on_change(st.session_state[key])

    return {"value": start, "key": key, "on_change": changed}


def synced_choice(
    name: str, options: list[Any], value: Any, on_change: Callable[[Any], None]
) -> dict[str, Any]:
    """The same for a select box or radio buttons, which take `options` and `index`."""
    keywords = synced_value(f"{name} {options}", value, on_change)
    start = keywords.pop("value")
    return {
        "options": options,
        "index": None if start is None else options.index(start),
        **keywords,
    }
