"""Procedure 1's loop as steps: the pick, the three tests at each level, the class."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rflviz.core.arrays import UNIT_TOLERANCE
from rflviz.core.wording import count, number
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.procedure import Level, Round, Trace, Verdict
from rflviz.story.board import Ball, CodeLine, Layers, Question, Rim, Step
from rflviz.story.chapters.procedure.progress import Progress
from rflviz.story.chapters.procedure.questions import Trial, brief, code, trials
from rflviz.story.narrator import Narrator

_RIMS = (Rim.INTERNAL, Rim.MEDIUM, Rim.EXTERNAL)


def round_steps(say: Narrator, trace: Trace, rounds: Sequence[Round]) -> Iterator[Step]:
    """A level's tests get a step each only the first time that they end as they do."""
    k, alpha = say.problem.k, trace.alpha
    before, seen = Progress.start(say, trace), set[Verdict]()
    for turn, each in enumerate(rounds, 1):
        skipped: list[str] = []
        for level in each.levels:
            stocked = tuple(i for i in level.medium if trace.supply[i] > UNIT_TOLERANCE)
            put = trials(replace(level, medium=stocked), k, alpha)
            opening = _balls_step(say, trace, each.centre, level, before)
            uncounted = _uncounted(say, trace, each.centre, level, before)
            question = Question(level.verdict, _reason(put), code(k, put, level.verdict))
            yield replace(opening, question=question, formerly=skipped)
            ids = [f"test-{turn}-{level.level}-{trial.line}" for trial in put]
            skipped = [f"split/main/{name}" for name in ids if level.verdict in seen]
            if not skipped:
                for at, (name, trial) in enumerate(zip(ids, put, strict=True), 1):
                    step = _test_step(name, opening, trial, code(k, put[:at], trial.passes_on))
                    yield replace(step, aside=uncounted if Rim.MEDIUM in trial.rims else "")
            seen.add(level.verdict)
        before = before.after(say, each)
        yield Step(
            f"class-{turn}",
            f"{count(len(each.clients), 'client joins', 'clients join')} {each.verdict}",
            _joining(say, each, alpha),
            replace(
                before.layers,
                balls=_lit(opening.layers, put[-1]),
                ringed_facilities=put[-1].facilities,
            ),
            code=code(k, put, each.verdict),
            aside=_few_growths(each) or ("" if each.verdict is Verdict.CROWDED else uncounted),
            picked=before.picked,
            formerly=skipped,
        )


def _balls_step(say: Narrator, trace: Trace, centre: int, level: Level, before: Progress) -> Step:
    turn, name = len(before.picked) + 1, say.client(centre)
    times = [2 * level.level + offset for offset in (-1, 0, 1)]
    balls = [
        Ball(centre, say.length(each * trace.radius), rim, rim)
        for each, rim in zip(times, _RIMS, strict=True)
    ]
    sizes = "{}r, {}r and {}r".format(*(number(each) if each > 1 else "" for each in times))
    if level.level == 1:
        step_id, headline = f"pick-{turn}", f"Pick {name}"
        text = f"Draw three balls around it, of radius {sizes}. " + (
            "Only clients without a class count."
            if turn > 1
            else "The first question to get a yes gives it a class."
        )
    else:
        step_id, headline = f"grow-{turn}-{level.level}", "The balls grow"
        text = (
            "No question got a yes, so the external ball becomes the internal one. "
            f"Ask again, at {sizes}."
        )
    return Step(
        step_id,
        headline,
        text,
        replace(before.layers, balls=balls, client_tags={centre: name}),
        code=code(say.problem.k),
        picked=before.picked,
    )


def _test_step(step_id: str, opening: Step, trial: Trial, lines: list[CodeLine]) -> Step:
    layers = replace(
        opening.layers,
        balls=_lit(opening.layers, trial),
        ringed_clients=trial.clients,
        ringed_facilities=trial.facilities,
    )
    return Step(step_id, trial.headline, trial.text, layers, lines, picked=opening.picked)


def _lit(layers: Layers, trial: Trial) -> list[Ball]:
    return [replace(ball, quiet=ball.style not in trial.rims) for ball in layers.balls]


def _reason(put: list[Trial]) -> str:
    said = put[-1].text
    return said if put[-1].passed else f"No question gets a yes. {said.partition('. ')[0]}."


def _uncounted(say: Narrator, trace: Trace, centre: int, level: Level, before: Progress) -> str:
    """Why the medium ball counts fewer units than the map shows in it."""
    near = say.problem.distances_to(centre) <= 2 * level.level * trace.radius
    if any(near[i] and trace.supply[i] > UNIT_TOLERANCE for i in before.layers.removed):
        return "Units in this ball that were set aside earlier do not count."
    return ""


def _few_growths(each: Round) -> str:
    if each.level == 1:
        return ""
    return (
        f"These balls grew to {number(2 * each.level + 1)}r. Each growth multiplies the clients "
        "inside, and it stops at k: hence the log k in Theorem 2."
    )


def _joining(say: Narrator, each: Round, alpha: float) -> str:
    verdict, alone = each.verdict, len(each.clients) == 1
    if verdict is Verdict.SUPPLIED:
        return (
            f"Near enough to supply to keep it for {'itself' if alone else 'themselves'}. "
            f"Multiplied by {brief(2 * alpha)}, a constant of the proof, the medium ball's units "
            "will do. They are set aside."
        )
    if verdict is Verdict.CROWDED:
        crowd = "So crowded that they could fill a day alone. The supply can serve that day"
        if breaks_metric(say.problem):
            return f"{crowd}, but these distances are no metric, so it need not be near them all."
        return f"{crowd}, from near or far, so it can serve each at a bounded cost."
    lack, whose = ("under half a unit", "its") if alone else ("units for fewer than half", "their")
    starved = f"Starved: the medium ball has {lack}."
    if breaks_metric(say.problem):
        return f"{starved} These distances are no metric, so other units may still be near."
    return f"{starved} So most of {whose} supply lies beyond r, which is dear."
