"""The three tests of one level, in words and as two rows of things to compare."""

from collections.abc import Sequence
from dataclasses import dataclass

from rflviz.core.wording import count, number
from rflviz.paper.procedure import Level, Verdict
from rflviz.story.board import CodeLine, Rim, Side, Thing
from rflviz.story.chapters.procedure.progress import MARKS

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
    crowded, starved, supplied = (level.verdict is verdict for verdict in MARKS)
    amounts = (level.medium_supply, inner / 2, outer / (2 * alpha))
    held, half, share = _apart(amounts)
    holds = f"The medium ball holds {held} {'unit' if held == '1' else 'units'}"
    units = Side(f"{held} in the medium ball", round(amounts[0], 4), Thing.UNITS)
    put = [
        Trial(
            4,
            Verdict.CROWDED,
            crowded,
            f"The internal ball holds {count(inner, 'client')}, "
            f"{'enough' if crowded else 'too few'} to fill a day of k = {k:,}.",
            (
                Side(f"{inner:,} in the internal ball", inner, Thing.CLIENTS),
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
            (units, Side(f"{half} needed for half", amounts[1], Thing.UNITS_NEEDED)),
            (Rim.INTERNAL, Rim.MEDIUM),
            level.internal,
            level.medium,
        ),
        Trial(
            10,
            Verdict.SUPPLIED,
            supplied,
            f"{holds}, {'enough' if supplied else 'too little'} for the external ball's "
            f"{count(outer, 'client')}. The proof would multiply the units by "
            f"{brief(2 * alpha)}.",
            (
                units,
                Side(
                    f"{share} needed: {outer:,} ÷ {brief(2 * alpha)}",
                    round(amounts[2], 4),
                    Thing.UNITS_NEEDED,
                ),
            ),
            (Rim.MEDIUM, Rim.EXTERNAL),
            level.external,
            level.medium,
        ),
    ]
    return put[: next((at for at, trial in enumerate(put, 1) if trial.passed), len(put))]


def code(k: int, decided: Sequence[Trial] = (), lit: Verdict | None = None) -> list[CodeLine]:
    """The tests as questions. One that is decided gives way to its figures and its answer."""
    asked = {
        Verdict.CROWDED: f"Crowded? At least {count(k, 'client')} in the internal ball?",
        Verdict.STARVED: "Starved? Units in the medium ball for under half of those?",
        Verdict.SUPPLIED: "Supplied? Would a few times those units serve the external ball?",
    }
    lines = {verdict: CodeLine(verdict, text) for verdict, text in asked.items()}
    for trial in decided:
        verdict, answer = trial.passes_on, "yes" if trial.passed else "no"
        name = f"{verdict.name.capitalize()}?"
        lines[verdict] = CodeLine(verdict, name, answer, verdict is lit, trial.sides)
    return [*lines.values(), CodeLine("", _OTHERWISE, lit=lit is Verdict.GROW)]


def brief(units: float) -> str:
    """As many digits as a facility shows on the map."""
    return number(float(f"{units:.{2 if units < 1 else 3}g}") if units < 100 else units)


def _apart(amounts: Sequence[float]) -> list[str]:
    """The amounts in brief, unless that makes two that differ look the same."""
    short, long = [brief(each) for each in amounts], [number(each) for each in amounts]
    return short if len(set(short)) == len(set(long)) else long
