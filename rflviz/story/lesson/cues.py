"""What a lesson is made of."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Poll:
    """A question that the next step answers."""

    question: str
    options: Sequence[str]
    answer: str


@dataclass(frozen=True)
class Show:
    """A step of an example's own story, or with `until` a run of steps in one track."""

    example: str
    address: str
    until: str = ""
    defines: Sequence[str] = ()  # the glossary's terms that its caption is the first to explain
    brief: bool = False  # without checks, or pseudo-code that compares nothing
    poll: Poll | None = None  # asked under its caption, to save a step


@dataclass(frozen=True)
class Ask:
    """A poll as a step of its own, over the picture before it or the next example's bare map."""

    headline: str
    poll: Poll
    picture: str = ""  # another step of the next example, whose picture to ask over


@dataclass(frozen=True)
class Part:
    id: str
    title: str
    cues: Sequence[Show | Ask]
    minutes: int = 0
    note: str = ""  # for the teacher, in docs/lesson.md


@dataclass(frozen=True)
class Lesson:
    title: str
    parts: Sequence[Part]
    recap: str = ""  # its last step, over the picture before it
