"""Keeps the page's copies of the map and the story up to date, remaking only what changed.

The part "story" is an outline. Each chapter is a part of its own, and "told" lists those that
belong to the outline. The chapter in view comes at once, and the others when there is time.
"""

import math
import time
from dataclasses import asdict, dataclass, replace
from typing import Any

from rflviz.core.errors import SolverError
from rflviz.formats.saved import link
from rflviz.story.board import Story
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.geography.basemap import outlines, region
from rflviz.story.geography.layout import LayoutKind, lay_out
from rflviz.story.packing import pack, plain_data
from rflviz.story.scene import Scene, scene_of
from rflviz.story.tell import CHAPTER_IDS, tell, tell_unsolved
from rflviz.web.session.chapters import SHARED
from rflviz.web.session.history import Version
from rflviz.web.session.outbox import Outbox, as_json
from rflviz.web.session.work import REST_SECONDS, Work

# While results stream in, retelling one visitor's story takes at most a fifth of the server's time.
_REST_FACTOR = 5
# Telling ahead stops after this long, in case an edit is waiting.
_AHEAD_SECONDS = 0.03


@dataclass(frozen=True)
class View:
    address: str  # of the step on screen
    ahead: bool  # whether there is time for the chapters that are not


class Publisher:
    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self._revision = 0
        self._scene: Scene | None = None
        self._version: Version | None = None
        self._choices: Choices | None = None
        self._region: object = None
        self._roads: object = None
        self._outlined: tuple[object, ...] = ()
        self._outlined_opening: int | None = None
        self._told: dict[str, tuple[Any, ...]] = {}  # each chapter's results
        self._texts: dict[str, int] = {}  # a hash of what the page has of each
        self._ahead_from = self._retell_from = 0.0
        self.due = math.inf  # when there will be more to publish, on the monotonic clock

    def publish(
        self, version: Version, choices: Choices, work: Work, rewind: bool, view: View
    ) -> None:
        if version is not self._version or choices != self._choices:
            self._revision += 1
            self._outbox.put("token", link.encode(version.instance, choices.to_json()))
        if self._scene is None or version is not self._version:
            self._scene = self._publish_map(version, rewind)
        self._version, self._choices, self.due = version, choices, math.inf
        self._publish_story(version, self._scene, choices, work, view)

    def _publish_map(self, version: Version, rewind: bool) -> Scene:
        layout = lay_out(version.instance)
        scene = scene_of(version.instance, layout, self._revision)
        # A large network takes megabytes and seldom changes, so it is a part of its own.
        if scene.roads is not None and (roads := vars(scene.roads)) != self._roads:
            self._roads = roads
            self._outbox.put("roads", roads)
        scene = replace(scene, roads=None)
        self._outbox.put(
            "scene", plain_data(scene, {}) | {"opened": version.opening, "rewind": rewind}
        )
        has_coasts = layout.kind is LayoutKind.GLOBE and (scene.facilities or scene.clients)
        if has_coasts and region(layout) != self._region:
            self._region = region(layout)
            self._outbox.put("outlines", asdict(outlines(layout)))
        return scene

    def _publish_story(
        self, version: Version, scene: Scene, choices: Choices, work: Work, view: View
    ) -> None:
        if work.analysis is not None:
            try:
                self._publish_chapters(version, scene, choices, work, view)
                return
            except SolverError as error:  # The games price their days in this process.
                words = "The solver failed", str(error)
        elif work.error:
            words = "No plan yet", work.error
        elif work.stopped:
            words = "Stopped", "Press Go on to solve this map."
        elif version.opening != self._outlined_opening:
            words = "Solving", "The first answer is on its way."
        else:
            return  # The page dims the story of the map before this edit until there is a new one.
        if self._outlined != (self._revision, words):
            self._outline(tell_unsolved(version.instance, scene, *words), version, words)

    def _outline(self, story: Story, version: Version, words: object = None) -> None:
        self._outlined, self._outlined_opening = (self._revision, words), version.opening
        self._told, self._retell_from = {}, 0.0
        self._ahead_from = time.monotonic() + REST_SECONDS
        self._outbox.put("story", pack(replace(story, revision=self._revision)))
        self._outbox.put("told", [])

    def _publish_chapters(
        self, version: Version, scene: Scene, choices: Choices, work: Work, view: View
    ) -> None:
        start, results = time.monotonic(), tuple(work.results.values())
        fresh = self._outlined != (self._revision, None)
        due = self._due(view, results, bool(work.waiting), fresh)
        findings: Findings | None = None
        for name, when in sorted(due.items(), key=lambda item: item[1]):
            if when > start or (when and time.monotonic() > start + _AHEAD_SECONDS):
                self.due = when
                break
            findings = findings or work.findings(version.instance)
            assert findings is not None
            text = _chapter(name, findings, results, scene, version, choices)
            if fresh:
                self._outline(tell(findings, scene, choices, live=True, only=()), version)
                fresh = False
            self._told[name] = results
            if self._texts.get(name) != hash(text):
                self._texts[name] = hash(text)
                self._outbox.put_json(f"chapter {name}", text)
        if findings is not None:
            self._outbox.put("told", list(self._told))
            self._retell_from = start + _REST_FACTOR * (time.monotonic() - start)

    def _due(
        self, view: View, results: tuple[Any, ...], solving: bool, fresh: bool
    ) -> dict[str, float]:
        """When to tell each chapter that the page lacks or has in an older form. 0 is at once."""
        told = {} if fresh else self._told
        ahead_from = time.monotonic() + REST_SECONDS if fresh else self._ahead_from
        # An unknown address shows the first chapter, and so does a map that was just opened.
        shown, due = (CHAPTER_IDS[0], view.address.partition("/")[0]), {}
        for name in CHAPTER_IDS:
            if name in told and list(map(id, told[name])) == list(map(id, results)):
                continue
            if name in shown:
                due[name] = self._retell_from if solving and name in told else 0.0
            elif view.ahead and not (solving and name in told):
                due[name] = ahead_from
        return due


def _chapter(
    name: str,
    findings: Findings,
    results: tuple[Any, ...],
    scene: Scene,
    version: Version,
    choices: Choices,
) -> str:
    def told() -> str:
        story = tell(findings, scene, choices, live=True, only={name})
        return as_json(pack([story.chapters[CHAPTER_IDS.index(name)]]))

    if version.example is None:
        return told()
    return SHARED.get((version.example, as_json(choices.to_json()), name), results, told)
