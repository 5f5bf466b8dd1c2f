"""A lesson worked out into one story, which then plays with no solver."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from rflviz.analysis.batch import solve_fully
from rflviz.core.budget import Budget
from rflviz.formats.examples.gallery import load_sample
from rflviz.story.board import Chapter, Choice, Layers, Origin, OtherMap, Step, Story, Track
from rflviz.story.choices import Choices
from rflviz.story.findings import Findings
from rflviz.story.geography.layout import lay_out
from rflviz.story.lesson.cues import Ask, Lesson, Part, Poll, Show
from rflviz.story.lesson.script import LESSONS
from rflviz.story.packing import pack
from rflviz.story.scene import scene_of
from rflviz.story.tell import tell

# The examples are solved in moments. This only keeps a busy machine from cutting one short.
_SECONDS = 60
_VERDICTS = {"C1": "Crowded", "C2": "Starved", "C3": "Supplied", "grow": "None"}


@dataclass(frozen=True)
class _Example:
    map: OtherMap
    k: int
    steps: dict[str, Step]


def pack_lesson(name: str) -> dict[str, Any]:
    """One of `LESSONS`, as the JSON values that the app serves and the offline page holds."""
    return pack(build(LESSONS[name]))


def build(lesson: Lesson) -> Story:
    chapters, knows_k = [], False
    for part in lesson.parts:
        steps, seen = [], Counter[str]()
        for step, origin in _steps(part):
            knows_k = knows_k or "k" in origin.defines
            example = _example(origin.example)
            seen[step.id] += 1
            steps.append(
                replace(
                    step,
                    id=step.id if seen[step.id] == 1 else f"{step.id}-{seen[step.id]}",
                    layers=replace(step.layers, other_map=step.layers.other_map or example.map),
                    origin=replace(origin, k=example.k if knows_k else 0),
                    offers=(),
                    formerly=(),
                )
            )
        if lesson.recap and part is lesson.parts[-1]:
            last = steps[-1]
            plain = last.origin and replace(last.origin, defines=())
            steps.append(Step("recap", "In short", lesson.recap, last.layers, origin=plain))
        chapters.append(Chapter(part.id, part.title, [Track("main", part.title, steps)]))
    first = next(cue for cue in lesson.parts[0].cues if isinstance(cue, Show))
    return Story(lesson.title, _example(first.example).map.scene, chapters)


def _steps(part: Part) -> Iterator[tuple[Step, Origin]]:
    before: Show | None = None
    for at, cue in enumerate(part.cues):
        if isinstance(cue, Show):
            yield from _shown(cue)
            before = cue
            continue
        after = next(each for each in part.cues[at:] if isinstance(each, Show))
        address = cue.picture
        if not address and before and before.example == after.example:
            address = _addresses(before)[-1]
        yield _asked(cue, after.example, address)


def _addresses(cue: Show) -> list[str]:
    known = list(_example(cue.example).steps)
    last = f"{cue.address.rpartition('/')[0]}/{cue.until}" if cue.until else cue.address
    for address in (cue.address, last):
        if address not in known:
            raise LookupError(f"The story of {cue.example} has no step {address}.")
    return known[known.index(cue.address) : known.index(last) + 1]


def _shown(cue: Show) -> Iterator[tuple[Step, Origin]]:
    for address in _addresses(cue):
        step, origin = _example(cue.example).steps[address], Origin(cue.example, address)
        if address == cue.address:
            origin = replace(origin, defines=cue.defines)
        if cue.brief:
            compared = [line for line in step.code if line.sides]
            step = replace(step, code=compared, checks=(), detail=None)
        if cue.poll:
            step = replace(step, prompt=cue.poll.question, choices=_choices(cue.poll))
        yield _unspoiled(_as_choice(step)), origin


def _as_choice(step: Step) -> Step:
    """Predict's question, put as a lesson puts every other."""
    if step.question is None:
        return step
    choices = [Choice(label, key == step.question.answer) for key, label in _VERDICTS.items()]
    return replace(step, headline=f"{step.headline}: which class?", question=None, choices=choices)


def _unspoiled(step: Step) -> Step:
    """The step without the classes, if it would show them before they are asked for."""
    if step.grab is None or not step.grab.spoils:
        return step
    stops = [replace(s, layers=replace(s.layers, clients=""), figures=()) for s in step.grab.stops]
    grab = replace(step.grab, stops=stops, series=(), stacked=False, zones=())
    return replace(step, layers=replace(step.layers, clients=""), figures=(), grab=grab)


def _choices(poll: Poll) -> list[Choice]:
    return [Choice(option, right=option == poll.answer) for option in poll.options]


def _asked(cue: Ask, example: str, address: str) -> tuple[Step, Origin]:
    layers = _example(example).steps[address].layers if address else Layers()
    step = Step("ask", cue.headline, cue.poll.question, layers, choices=_choices(cue.poll))
    return step, Origin(example, address or "place/main/map")


@cache
def _example(name: str) -> _Example:
    instance = load_sample(name)
    analysis = solve_fully(instance, Budget.of(_SECONDS))
    scene = scene_of(instance, lay_out(instance))
    steps = {
        f"{chapter.id}/{track.id}/{step.id}": step
        for chapter in tell(Findings(analysis), scene, Choices(), live=False).chapters
        for track in chapter.tracks
        for step in track.steps
    }
    return _Example(OtherMap(scene), analysis.problem.k, steps)
