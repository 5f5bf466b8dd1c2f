"""The map between two rounds of Procedure 1."""

from dataclasses import dataclass, replace

from rflviz.paper.procedure import Round, Trace, Verdict
from rflviz.story.board import Figure, Layers, Mark
from rflviz.story.layers import marked, stock
from rflviz.story.narrator import Narrator

MARKS = {Verdict.CROWDED: Mark.C1, Verdict.STARVED: Mark.C2, Verdict.SUPPLIED: Mark.C3}


@dataclass(frozen=True)
class Progress:
    layers: Layers
    picked: tuple[str, ...] = ()

    @classmethod
    def start(cls, say: Narrator, trace: Trace) -> "Progress":
        return cls(Layers(stock(trace.supply), clients=Mark.PLAIN * say.problem.m))

    def after(self, say: Narrator, *rounds: Round) -> "Progress":
        marks = _classed(self.layers.clients, *rounds)
        removed = (*self.layers.removed, *(i for each in rounds for i in each.removed))
        picked = (*self.picked, *(say.instance.clients[each.centre].id for each in rounds))
        return Progress(replace(self.layers, clients=marks, removed=removed), picked)


def classes_of(say: Narrator, trace: Trace) -> str:
    """One mark a client, at the end of a run."""
    return _classed(Mark.PLAIN * say.problem.m, *trace.rounds)


def tally(marks: str) -> list[Figure]:
    return [Figure(verdict, f"{marks.count(mark):,}", mark) for verdict, mark in MARKS.items()]


def _classed(marks: str, *rounds: Round) -> str:
    for verdict, mark in MARKS.items():
        joined = (j for each in rounds if each.verdict is verdict for j in each.clients)
        marks = marked(marks, joined, mark)
    return marks
