"""Chapter 1: the map, and the game that is played on it."""

from rflviz.core.instance import Instance
from rflviz.core.wording import count
from rflviz.story.answer import shorten
from rflviz.story.board import Click, Detail, Figure, Step, Track
from rflviz.story.chapters import first_game
from rflviz.story.narrator import Narrator

_LONGEST_TITLE = 48


def tracks(say: Narrator) -> list[Track]:
    instance = say.instance
    text = (
        f"A planner {'opens' if say.urfl else 'stocks'} facilities. Then an adversary picks the "
        f"worst day: the {say.callers} whose calls cost most to serve. Which plan makes the "
        "total least?"
    )
    clamped = say.problem.notes[len(instance.notes) :]
    static = [say.figure("Static LP", say.static.bounds)] if say.has_static else []
    step = Step(
        "map",
        shorten(instance.name, _LONGEST_TITLE) or "Your map",
        text,
        say.policy_layers,
        figures=[*_size(instance), *static],
        aside=" ".join([*clamped, instance.description or (_how_to(instance) if say.live else "")]),
        detail=_notes(instance),
    )
    return [_track(step), *first_game.tracks(say)]


def unsolved(instance: Instance, headline: str, reason: str) -> list[Track]:
    """The chapter for a map that has no answer, or none yet."""
    figures, aside, detail = _size(instance), _how_to(instance), _notes(instance)
    return [_track(Step("map", headline, reason, figures=figures, aside=aside, detail=detail))]


def _track(step: Step) -> Track:
    return Track("main", "The map", [step], Click.EDIT)


def _how_to(instance: Instance) -> str:
    if instance.distances is not None:
        return "Distances come from a table, so points stay put. Click a facility to set its cost."
    return "Click the map to add a point, drag one to move it, or click a facility to set its cost."


def _size(instance: Instance) -> list[Figure]:
    sites, homes = len(instance.facilities), len(instance.clients)
    return [Figure("Facilities", f"{sites:,}"), Figure("Clients", f"{homes:,}")]


def _notes(instance: Instance) -> Detail | None:
    if not instance.notes:
        return None
    return Detail(f"{count(len(instance.notes), 'note')} on the data", instance.notes)
