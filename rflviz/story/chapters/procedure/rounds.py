"""One pass of Procedure 1's loop as steps: the pick, the three tests at each level, the class."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rflviz.core.wording import count, number
from rflviz.paper.assumptions import breaks_metric
from rflviz.paper.checks import split_lapse
from rflviz.paper.procedure import Level, Round, Trace, Verdict
from rflviz.story.board import Ball, CodeLine, Figure, Layers, Mark, Question, Rim, Step
from rflviz.story.layers import marked, stock
from rflviz.story.narrator import Narrator

MARKS = {Verdict.CROWDED: Mark.C1, Verdict.STARVED: Mark.C2, Verdict.SUPPLIED: Mark.C3}
_RIMS = (Rim.INTERNAL, Rim.MEDIUM, Rim.EXTERNAL)
_CODE = {
    "3": "Pick a client. Set the level ℓ to 1.",
    "4": "Internal clients ≥ k?",
    "5": "  They join C1.",
    "7": "Medium supply < ½ internal?",
    "8": "  They join C2.",
    "10": "Medium supply ≥ external / 2α?",
    "11": "  They join C3; its supply retires.",
    "14": "Otherwise raise ℓ, and test again.",
}
_JOINING_LINE = {Verdict.CROWDED: "5", Verdict.STARVED: "8", Verdict.SUPPLIED: "11"}


@dataclass(frozen=True)
class Progress:
    """The map between two rounds."""

    layers: Layers
    picked: tuple[str, ...] = ()

    @classmethod
    def start(cls, say: Narrator, trace: Trace) -> "Progress":
        return cls(Layers(stock(trace.supply), clients=Mark.PLAIN * say.problem.m))

    def after(self, say: Narrator, *rounds: Round) -> "Progress":
        marks = self.layers.clients
        for verdict, mark in MARKS.items():
            joined = (j for each in rounds if each.verdict is verdict for j in each.clients)
            marks = marked(marks, joined, mark)
        removed = (*self.layers.removed, *(i for each in rounds for i in each.removed))
        picked = (*self.picked, *(say.instance.clients[each.centre].id for each in rounds))
        return Progress(replace(self.layers, clients=marks, removed=removed), picked)

    @property
    def tally(self) -> list[Figure]:
        names = {Mark.PLAIN: "left", Mark.C1: "C1", Mark.C2: "C2", Mark.C3: "C3"}
        marks = self.layers.clients
        return [Figure(name, f"{marks.count(mark):,}", mark) for mark, name in names.items()]


@dataclass(frozen=True)
class _Test:
    line: str
    passes_on: Verdict
    numbers: str
    headline: str
    text: str
    rims: tuple[Rim, ...]
    clients: tuple[int, ...]
    facilities: tuple[int, ...] = ()


def round_steps(say: Narrator, trace: Trace, each: Round, before: Progress) -> Iterator[Step]:
    turn = len(before.picked) + 1
    for level in each.levels:
        tests = _tests(say, trace, level)
        taken = next((n for n, t in enumerate(tests, 1) if t.passes_on is level.verdict), 3)
        opening = _balls_step(say, trace, each.centre, level, before, tests)
        yield replace(opening, question=Question(level.verdict, _reason(tests[:taken], level)))
        for done, test in enumerate(tests[:taken], 1):
            layers = replace(
                opening.layers,
                balls=[replace(b, quiet=b.style not in test.rims) for b in opening.layers.balls],
                ringed_clients=test.clients,
                ringed_facilities=test.facilities,
            )
            yield replace(
                opening,
                id=f"test-{turn}-{level.level}-{test.line}",
                headline=test.headline,
                text=test.text,
                layers=layers,
                code=_code(tests, level, done, test.line),
            )
    after = before.after(say, each)
    deciding = Rim.EXTERNAL if each.verdict is Verdict.SUPPLIED else Rim.INTERNAL
    balls = [replace(ball, quiet=ball.style is not deciding) for ball in opening.layers.balls]
    yield Step(
        f"class-{turn}",
        f"{count(len(each.clients), 'client joins', 'clients join')} {each.verdict}",
        _joining(say, trace, each),
        replace(after.layers, balls=balls),
        code=_code(tests, level, taken, _JOINING_LINE[each.verdict]),
        figures=after.tally,
        picked=after.picked,
    )


def _balls_step(
    say: Narrator, trace: Trace, centre: int, level: Level, before: Progress, tests: list[_Test]
) -> Step:
    turn, name = len(before.picked) + 1, say.client(centre)
    radii = [(2 * level.level + offset) * trace.radius for offset in (-1, 0, 1)]
    balls = [Ball(centre, say.length(r), rim, rim) for r, rim in zip(radii, _RIMS, strict=True)]
    sizes = f"{number(balls[0].radius)}, {number(balls[1].radius)} and {say.distance(radii[2])}"
    if level.level == 1:
        step_id, headline, line = f"pick-{turn}", f"Pick {name}", "3"
        text = (
            f"Three balls grow around it, with radii {sizes}. Only clients without a class count."
        )
    else:
        step_id, headline, line = f"grow-{turn}-{level.level}", f"Grow to ℓ = {level.level}", "14"
        text = (
            f"No test passed, so the external ball becomes the internal one. The radii are {sizes}."
        )
    return Step(
        step_id,
        headline,
        text,
        replace(before.layers, balls=balls, client_tags={centre: f"{name}, ℓ = {level.level}"}),
        code=_code(tests, level, 0, line),
        figures=before.tally,
        picked=before.picked,
    )


def _tests(say: Narrator, trace: Trace, level: Level) -> list[_Test]:
    k, inner, outer = say.problem.k, len(level.internal), len(level.external)
    supply, needed = number(level.medium_supply), number(outer / (2 * trace.alpha))
    holds = f"The medium ball holds {count(level.medium_supply, 'unit')}"

    def worded(verdict: Verdict, yes: str, no: str) -> str:
        return yes if level.verdict is verdict else no

    crowded = worded(Verdict.CROWDED, "enough to fill a day of", "too few to fill a day of")
    starved = worded(Verdict.STARVED, "too little for even half", "enough for at least half")
    supplied = worded(Verdict.SUPPLIED, "enough", "too little")
    return [
        _Test(
            "4",
            Verdict.CROWDED,
            f"{inner:,} ≥ {k:,}",
            f"Crowded? {worded(Verdict.CROWDED, 'Yes', 'No')}",
            f"The internal ball holds {count(inner, 'client')}, {crowded} k = {k:,}.",
            (Rim.INTERNAL,),
            level.internal,
        ),
        _Test(
            "7",
            Verdict.STARVED,
            f"{supply} < ½ × {inner:,} = {number(inner / 2)}",
            f"Starved? {worded(Verdict.STARVED, 'Yes', 'No')}",
            f"{holds}, {starved} of the internal ball's {count(inner, 'client')}.",
            (Rim.INTERNAL, Rim.MEDIUM),
            level.internal,
            level.medium,
        ),
        _Test(
            "10",
            Verdict.SUPPLIED,
            f"{supply} ≥ {outer:,} / {number(2 * trace.alpha)} = {needed}",
            f"Supplied? {worded(Verdict.SUPPLIED, 'Yes', 'No')}",
            f"{holds}, {supplied} for the external ball's {count(outer, 'client')}. "
            f"The test asks for one unit to every 2α = {number(2 * trace.alpha)} clients.",
            (Rim.MEDIUM, Rim.EXTERNAL),
            level.external,
            level.medium,
        ),
    ]


def _code(tests: list[_Test], level: Level, done: int, lit: str) -> list[CodeLine]:
    """The pseudo-code with this level's numbers, and the verdicts of the first `done` tests."""
    verdicts = {t.line: "yes" if t.passes_on is level.verdict else "no" for t in tests[:done]}
    reached = tests[:done] if "yes" in verdicts.values() else tests
    numbers = {test.line: test.numbers for test in reached}
    return [
        CodeLine(line, text, numbers.get(line, ""), verdicts.get(line, ""), line == lit)
        for line, text in _CODE.items()
    ]


def _reason(tests: list[_Test], level: Level) -> str:
    lead = "No test passes." if level.verdict is Verdict.GROW else f"Line {tests[-1].line} decides."
    return f"{lead} {tests[-1].text}"


def _joining(say: Narrator, trace: Trace, each: Round) -> str:
    if each.verdict is Verdict.CROWDED:
        whole_day = "The supply can serve a whole day from this crowd"
        if breaks_metric(say.problem):
            return f"{whole_day}. These distances are no metric, so it need not be near them all."
        return f"{whole_day}, so enough of it is near them all."
    if each.verdict is Verdict.STARVED:
        if lapse := split_lapse(say.problem, trace.radius_factor):
            return f"The proof's limit on the number of starved clients lapses: {lapse}."
        return "Starved clients are dear to serve, so the worst day limits how many there can be."
    return "The medium ball's supply is set aside for them. It fades, and counts for no later ball."
