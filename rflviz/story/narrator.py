"""The results of one map, with the words that every chapter uses for them."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from rflviz.core.bounds import Bounds
from rflviz.core.instance import Model
from rflviz.core.plan import Plan
from rflviz.core.wording import at_least, at_most, count, listed, number, span, with_unit
from rflviz.paper.check import Check
from rflviz.story.answer import shorten
from rflviz.story.board import CheckCard, Detail, Figure, Layers, Links, Mark, Offer, Step
from rflviz.story.choices import Choices, PlanName
from rflviz.story.edits import Download, Example, Set
from rflviz.story.findings import Findings
from rflviz.story.layers import links, marked, stock
from rflviz.story.outputs.assumptions import distance_unit

PLAN_TITLES = {PlanName.PAPER: "Rounded plan", PlanName.RECOMMENDED: "Recommended plan"}
MODEL_TITLES = {Model.SCRFL: "Pay for each unit", Model.URFL: "Pay once to open"}
_MOST_NAMED = 3
_NUMBERED = re.compile(r"[cC](\d+)")
_OPENING_CLIENT = re.compile(r"(^|[.?!] )c(?=lients? \d)")


class Narrator:
    """`live` is false for an exported page, where nothing can be edited or computed."""

    def __init__(self, findings: Findings, choices: Choices, live: bool) -> None:
        self.findings = findings
        self.choices = choices
        self.live = live
        self.analysis = findings.analysis
        self.instance = findings.analysis.instance
        self.problem = findings.analysis.problem
        self.static = findings.analysis.static
        self.optimum = findings.analysis.optimum
        self.urfl = self.problem.model is Model.URFL
        self.callers = count(self.problem.k, "client")

    def facility(self, i: int) -> str:
        return shorten(self.instance.facilities[i].id)

    def client(self, j: int) -> str:
        """The id c1 is shown as 'client 1', so that it is not taken for the class C1."""
        name = shorten(self.instance.clients[j].id)
        return f"client {name[1:]}" if _NUMBERED.fullmatch(name) else name

    def clients_named(self, ids: Iterable[str]) -> list[int]:
        """The indices of those of these clients that are on the map."""
        index = {client.id: j for j, client in enumerate(self.instance.clients)}
        return [index[name] for name in ids if name in index]

    def some_clients(self, clients: Iterable[int]) -> str:
        """'clients 1 and 2', or the first few and a count of the rest."""
        names = [self.client(j) for j in clients]
        if len(names) > 1 and all(re.fullmatch(r"client \d+", name) for name in names):
            return f"clients {listed([name.split()[1] for name in names], most=_MOST_NAMED)}"
        return listed(names, most=_MOST_NAMED)

    def some_facilities(self, facilities: Iterable[int]) -> str:
        """'F1 or F2', or the first few and a count of the rest."""
        return listed([self.facility(i) for i in facilities], "or", most=_MOST_NAMED)

    def money(self, amount: float | Bounds) -> str:
        text = span(amount) if isinstance(amount, Bounds) else number(amount)
        return with_unit(text, self.instance.currency)

    def money_at_most(self, amount: float) -> str:
        """An upper bound, rounded up."""
        return with_unit(at_most(amount), self.instance.currency)

    def length(self, priced: float) -> float:
        """A distance that the algorithms hold as money, back in the map's own unit."""
        return float(priced) / self.problem.distance_cost

    def distance(self, priced: float) -> str:
        return with_unit(number(self.length(priced)), distance_unit(self.instance))

    def figure(self, label: str, bounds: Bounds) -> Figure:
        """One number if it is exact, and otherwise its two bounds."""
        return Figure(label if bounds.exact else f"{label} (bounds)", self.money(bounds))

    def plan(self, name: PlanName) -> Plan | None:
        if name is PlanName.PAPER:
            return self.analysis.paper
        return self.optimum.recommended if self.optimum else None

    def bought(self, plan: Plan) -> str:
        """'24 units at 3 facilities', or in URFL '3 open facilities'."""
        sites = len(stock(plan.supply))
        if self.urfl:
            return count(sites, "open facility", "open facilities")
        return f"{count(plan.supply.sum(), 'unit')} at {count(sites, 'facility', 'facilities')}"

    def plan_figures(self, plan: Plan) -> list[Figure]:
        return [
            Figure(
                "Cost of opening" if self.urfl else "Cost of supply", self.money(plan.supply_cost)
            ),
            self.figure("Worst day", plan.attack.bounds),
            self.figure("Total", plan.total),
        ]

    def only(self, clients: Iterable[int], mark: Mark = Mark.PLAIN) -> str:
        """Marks that fade all clients but these."""
        return marked(Mark.FADED * self.problem.m, clients, mark)

    @cached_property
    def policy_links(self) -> Links:
        return links(self.static.assignment)

    @cached_property
    def policy_layers(self) -> Layers:
        if not self.has_static:
            return Layers()
        return Layers(stock(self.static.supply), links=self.policy_links)

    @cached_property
    def has_static(self) -> bool:
        """If not, `static` uses missing routes, and nothing of it may be shown."""
        return self.analysis.has_static

    def awaited(self, headline: str, what: str) -> Step:
        """The step that stands in for a result that has not arrived."""
        state = "is not ready yet" if self.live else "was not worked out"
        return Step("awaited", headline, f"{what} {state}.")


def sentence(text: str) -> str:
    """The text, with a capital where 'client 27' opens a sentence. Users' own names stay."""
    return _OPENING_CLIENT.sub(r"\1C", text)


def check_step(step_id: str, headline: str, checks: Sequence[Check], layers: Layers) -> Step:
    failed = sum(not check.holds for check in checks)
    outcome = (
        f"{failed} of {len(checks)} {'fails' if failed == 1 else 'fail'} here." if failed else ""
    )
    text = f"Both sides are computed on this map. {outcome}".strip()
    return Step(step_id, headline, text, layers, checks=cards(checks))


def cards(checks: Sequence[Check]) -> list[CheckCard]:
    return [
        CheckCard(
            check.name,
            f"{check.statement}.",
            f"{_side(check.left)} {check.relation} {_side(check.right)}",
            bool(check.holds),
            f"The paper does not promise it: {check.lapsed}." if check.lapsed else "",
        )
        for check in checks
    ]


def _side(value: float) -> str:
    return number(value) if math.isfinite(value) else "∞"


def ratio(top: Bounds, bottom: Bounds) -> str:
    """How many times `bottom` the `top` is, given that it is no less."""
    if bottom.lower <= 0:
        return "1×" if top.upper <= 0 else "unknown"
    low, high = max(1.0, top.lower / bottom.upper), max(1.0, top.upper / bottom.lower)
    return f"{number(high)}×" if Bounds(low, high).exact else f"{at_least(low)} to {at_most(high)}×"


def formulas(*lines: str) -> Detail:
    return Detail("Formulas", lines)


def switch_to(model: Model) -> Offer:
    return Offer(f"Switch to “{MODEL_TITLES[model]}”", Set(model=model))


def open_example(label: str, name: str, step: str = "") -> Offer:
    """`step` is the address that shows what the label promises. Without it, the step stays."""
    return Offer(label, Example(name, step))


def download(label: str, file: str) -> Offer:
    return Offer(label, Download(file))
