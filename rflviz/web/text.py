"""Users' text, made safe for the Streamlit elements that read Markdown."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds links, emoji codes and arrows after it has undone the escapes.
_LATE_MARKUP = re.compile(r"(:(?=\S)|@(?=\S)|(?<=www)\.|-(?=[->])|<(?=[-=])|[>~](?==))")


def plain(text: str) -> str:
    """Escape `text` so that it shows as typed."""
    return _PUNCTUATION.sub(r"\\\1", _LATE_MARKUP.sub("\\1\N{WORD JOINER}", text))
