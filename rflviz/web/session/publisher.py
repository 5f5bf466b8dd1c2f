"""Keeps the page's copies of the map and the story up to date, remaking only what changed."""

import time
from dataclasses import asdict, replace

from rflviz.core.errors import SolverError
from rflviz.formats.saved import link
from rflviz.story.board import pack, plain_data
from rflviz.story.choices import Choices
from rflviz.story.geography.basemap import outlines, region
from rflviz.story.geography.layout import LayoutKind, lay_out
from rflviz.story.scene import Scene, scene_of
from rflviz.story.tell import tell, tell_unsolved
from rflviz.web.session.history import Version
from rflviz.web.session.outbox import Outbox
from rflviz.web.session.work import Work

# While results stream in, retelling one visitor's story takes at most a fifth of the server's time.
_REST_FACTOR = 5


class Publisher:
    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self._revision = 0
        self._scene: Scene | None = None
        self._version: Version | None = None
        self._choices: Choices | None = None
        self._region: object = None
        self._told: tuple[object, ...] = ()
        self._told_opening: int | None = None
        self._rest_until = 0.0

    def publish(self, version: Version, choices: Choices, work: Work, rewind: bool) -> None:
        if version is not self._version or choices != self._choices:
            self._revision += 1
            self._outbox.put("token", link.encode(version.instance, choices.to_json()))
        if self._scene is None or version is not self._version:
            self._scene = self._publish_map(version, rewind)
        self._version, self._choices = version, choices
        self._publish_story(version, self._scene, choices, work)

    def _publish_map(self, version: Version, rewind: bool) -> Scene:
        layout = lay_out(version.instance)
        scene = scene_of(version.instance, layout, self._revision)
        self._outbox.put(
            "scene", plain_data(scene, {}) | {"opened": version.opening, "rewind": rewind}
        )
        has_coasts = layout.kind is LayoutKind.GLOBE and (scene.facilities or scene.clients)
        if has_coasts and region(layout) != self._region:
            self._region = region(layout)
            self._outbox.put("outlines", asdict(outlines(layout)))
        return scene

    def _publish_story(self, version: Version, scene: Scene, choices: Choices, work: Work) -> None:
        # Results are compared by identity, so this costs nothing when the page only polls.
        sources = (self._revision, work.error, work.stopped, *vars(work.results).values())
        start = time.monotonic()
        resting = work.waiting and sources[:3] == self._told[:3] and start < self._rest_until
        if sources == self._told or resting:
            return
        instance, findings = version.instance, work.findings(version.instance)
        if findings is not None:
            try:
                story = tell(findings, scene, choices, live=True)
            except SolverError as error:  # The games price their days in this process.
                story = tell_unsolved(instance, scene, "The solver failed", str(error))
        elif work.error:
            story = tell_unsolved(instance, scene, "No plan yet", work.error)
        elif work.stopped:
            story = tell_unsolved(instance, scene, "Stopped", "Press Go on to solve this map.")
        elif version.opening != self._told_opening:
            story = tell_unsolved(instance, scene, "Solving", "The first answer is on its way.")
        else:
            return  # The page dims the story of the map before this edit until there is a new one.
        self._told, self._told_opening = sources, version.opening
        self._outbox.put("story", pack(replace(story, revision=self._revision)))
        self._rest_until = start + _REST_FACTOR * (time.monotonic() - start)
