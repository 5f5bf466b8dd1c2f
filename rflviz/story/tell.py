"""The whole story of one map."""

from collections.abc import Container

from rflviz.core.instance import Instance
from rflviz.story.board import Chapter, Step, Story, Track
from rflviz.story.chapters import adversary, place
from rflviz.story.chapters.decide import chapter as decide
from rflviz.story.chapters.procedure import chapter as procedure
from rflviz.story.chapters.rounding import chapter as rounding
from rflviz.story.chapters.static import chapter as static_lp
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.narrator import Narrator
from rflviz.story.roads.following import along_roads
from rflviz.story.scene import Scene

_UNTOLD = "This chapter is on its way."
_CHAPTERS = (
    ("place", "Place", place.tracks),
    ("static", "Static LP", static_lp.tracks),
    ("split", "Procedure 1", procedure.tracks),
    ("round", "Round", rounding.tracks),
    ("adversary", "Adversary", adversary.tracks),
    ("decide", "Decide", decide.tracks),
)
CHAPTER_IDS = tuple(chapter for chapter, _, _ in _CHAPTERS)


def tell(
    findings: Findings,
    scene: Scene,
    choices: Choices,
    *,
    live: bool,
    only: Container[str] = CHAPTER_IDS,
) -> Story:
    """Each chapter that is not in `only` is one step that stands in for it."""
    say = Narrator(findings, choices, live)
    chapters = [
        Chapter(chapter, title, along_roads(tracks(say), say.instance), tracks is procedure.tracks)
        if chapter in only
        else Chapter(chapter, title, [Track("main", title, [Step("untold", title, _UNTOLD)])])
        for chapter, title, tracks in _CHAPTERS
    ]
    return Story(say.instance.name, scene, chapters)


def tell_unsolved(instance: Instance, scene: Scene, headline: str, reason: str) -> Story:
    """The same chapters for a map without an answer. Each gives the reason."""
    tracks = [Track("main", headline, [Step("unsolved", headline, reason)])]
    editing = place.unsolved(instance, headline, reason)
    chapters = [
        Chapter(chapter, title, editing if teller is place.tracks else tracks)
        for chapter, title, teller in _CHAPTERS
    ]
    return Story(instance.name, scene, chapters)
