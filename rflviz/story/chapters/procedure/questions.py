"""The three tests of one level, in words and as two rows of things to compare."""

from dataclasses import dataclass

from rflviz.core.wording import count, number
from rflviz.paper.procedure import Level, Verdict
from rflviz.story.board import CodeLine, Rim, Side, Thing

_ASKED = {
    Verdict.CROWDED: "Crowded: a whole day of clients?",
    Verdict.STARVED: "Starved: units for under half?",
    Verdict.SUPPLIED: "Supplied: units for a wider ball?",
}
_OTHERWISE = "If none of these, the balls grow."


@dataclass(frozen=True)
class Trial:
    """One test that was put. `rims`, `clients` and `facilities` are what it counts."""

    line: int  # in the paper's pseudo-code
    passes_on: Verdict
    passed: bool
    text: str
    sides: tuple[Side, Side]
    rims: tuple[Rim, ...]
    clients: tuple[int, ...]
    facilities: tuple[int, ...] = ()

    @property
    def headline(self) -> str:
        return f"{self.passes_on.name.capitalize()}? {'Yes' if self.passed else 'No'}"


def trials(level: Level, k: int, alpha: float) -> list[Trial]:
    """The tests in order, up to the first that passes."""
    inner, outer = len(level.internal), len(level.external)
    crowded, starved, supplied = (level.verdict is verdict for verdict in _ASKED)
    holds = f"The medium ball holds {count(level.medium_supply, 'unit')}"
    units = Side(
        f"{count(level.medium_supply, 'unit')}, medium ball",
        round(level.medium_supply, 4),
        Thing.UNITS,
    )

    def needed(amount: float, why: str) -> Side:
        return Side(f"{number(amount)} {why}", round(amount, 4), Thing.UNITS_NEEDED)

    put = [
        Trial(
            4,
            Verdict.CROWDED,
            crowded,
            f"The internal ball holds {count(inner, 'client')}, "
            f"{'enough' if crowded else 'too few'} to fill a day of k = {k:,}.",
            (
                Side(f"{count(inner, 'client')}, internal ball", inner, Thing.CLIENTS),
                Side(f"{k:,} {'fills' if k == 1 else 'fill'} a day", k, Thing.CLIENTS_NEEDED),
            ),
            (Rim.INTERNAL,),
            level.internal,
        ),
        Trial(
            7,
            Verdict.STARVED,
            starved,
            f"{holds}, {'too little for even' if starved else 'enough for at least'} half of the "
            f"internal ball's {count(inner, 'client')}.",
            (units, needed(inner / 2, f"needed, half of {inner:,}")),
            (Rim.INTERNAL, Rim.MEDIUM),
            level.internal,
            level.medium,
        ),
        Trial(
            10,
            Verdict.SUPPLIED,
            supplied,
            f"{holds}, {'enough' if supplied else 'too little'} for the external ball's "
            f"{count(outer, 'client')}. The proof asks for one unit to every "
            f"{number(2 * alpha)} clients.",
            (units, needed(outer / (2 * alpha), f"needed for {count(outer, 'client')}")),
            (Rim.MEDIUM, Rim.EXTERNAL),
            level.external,
            level.medium,
        ),
    ]
    return put[: next((at for at, trial in enumerate(put, 1) if trial.passed), len(put))]


def code(decided: list[Trial], lit: Verdict | None = None) -> list[CodeLine]:
    """The tests as questions. Only one that is decided has figures and an answer."""
    lines = {verdict: CodeLine(verdict, asked) for verdict, asked in _ASKED.items()}
    for trial in decided:
        verdict, answer = trial.passes_on, "yes" if trial.passed else "no"
        lines[verdict] = CodeLine(verdict, _ASKED[verdict], answer, verdict is lit, trial.sides)
    return [*lines.values(), CodeLine("", _OTHERWISE, lit=lit is Verdict.GROW)]
