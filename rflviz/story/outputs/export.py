"""A story or the lessons as one HTML file, which plays with no Python and no network."""

import base64
import html
import json
import posixpath
import re
from dataclasses import asdict
from typing import Any

from rflviz.story.assets import PLAYER, player_style, plotly_script
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.geography.basemap import outlines
from rflviz.story.geography.layout import LayoutKind, lay_out
from rflviz.story.lesson.build import pack_lesson
from rflviz.story.lesson.script import LESSONS
from rflviz.story.packing import pack
from rflviz.story.scene import scene_of
from rflviz.story.tell import tell

_IMPORT = re.compile(r'(?<=from ")\.[^"]+')
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>body {{ margin: 0; }} {style}</style>
<script type="importmap">{imports}</script>
</head>
<body>
<main></main>
<noscript>This page needs JavaScript to play.</noscript>
<script id="story" type="application/json">{story}</script>
<script>{plotly}</script>
<script type="module">import "player/standalone.js";</script>
</body>
</html>
"""


def export_html(findings: Findings, choices: Choices | None = None) -> str:
    instance = findings.analysis.instance
    layout = lay_out(instance)
    story = pack(tell(findings, scene_of(instance, layout), choices or Choices(), live=False))
    story["outlines"] = asdict(outlines(layout)) if layout.kind is LayoutKind.GLOBE else None
    return _page(instance.name, story)


def lesson_html() -> str:
    """The Lesson, with Start here one click away."""
    return _page("Lesson", {"lessons": {name: pack_lesson(name) for name in LESSONS}})


def _page(name: str, story: dict[str, Any]) -> str:
    return _PAGE.format(
        title=html.escape(f"{name} · rflviz" if name else "rflviz"),
        style=player_style(),
        imports=_inert_json({"imports": _modules("standalone.js", {})}),
        story=_inert_json(story),
        plotly=plotly_script().read_text(encoding="utf-8"),
    )


def _inert_json(value: Any) -> str:
    """JSON in which no name can close the script element around it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """A module and all that it imports, as the data URLs of an import map."""

    def follow(match: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), match.group()))
        if f"player/{target}" not in found:
            _modules(target, found)
        return f"player/{target}"

    source = _IMPORT.sub(follow, (PLAYER / name).read_text(encoding="utf-8"))
    encoded = base64.b64encode(source.encode()).decode()
    found[f"player/{name}"] = f"data:text/javascript;base64,{encoded}"
    return found
