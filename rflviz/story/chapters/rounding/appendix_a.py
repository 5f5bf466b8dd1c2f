"""Appendix A, ball by ball."""

from collections.abc import Iterator

import numpy as np

from rflviz.core.wording import count
from rflviz.paper import appendix_a
from rflviz.paper.balls import within
from rflviz.story.board import Ball, CodeLine, Layers, Rim, Step
from rflviz.story.layers import links
from rflviz.story.narrator import Narrator, formulas, sentence

_MOST_KEPT_SHOWN = 15
_MOST_DROPS_SHOWN = 3
_MOST_BALLS_DRAWN = 60
_CODE = (
    "Draw a ball round each client.",
    "Take the balls from small to large.",
    "  Meets a kept ball? Drop it.",
    "  Else open its cheapest facility.",
    "Serve each client from the nearest.",
)


def steps(say: Narrator, rounding: appendix_a.BallRounding) -> list[Step]:
    opening = Step(
        "balls",
        "A ball for every client",
        "Give each client a ball a third larger than its average trip. At least a quarter of an "
        "open facility must lie inside it.",
        Layers(say.policy_layers.supply, balls=_faint(say, list(rounding.balls))),
        code=_code(0),
        detail=formulas(
            "The radius is (4/3) Σᵢ dᵢⱼ yᵢⱼ.", "Two balls meet if they share a facility."
        ),
    )
    closing = Step(
        "assign",
        "Everyone goes to the nearest",
        _reach(say, rounding),
        Layers(_opened(list(rounding.balls)), links=links(rounding.assignment)),
        code=_code(4),
    )
    return [opening, *_sweep(say, rounding), closing]


def _reach(say: Narrator, rounding: appendix_a.BallRounding) -> str:
    if all(ball.kept for ball in rounding.balls):
        return "No ball was dropped, so each client has an open facility inside its own."
    nearest = say.problem.distances[rounding.supply > 0].min(axis=0)
    far = sum(not within(nearest[ball.client], 3 * ball.radius) for ball in rounding.balls)
    met = "A dropped ball met one, no larger, that has an open facility."
    if far:
        some = count(far, "client goes", "clients go")
        return f"{met} But the distances are no metric, and {some} further than three radii."
    return f"{met} No client goes further than three times its own radius."


def _sweep(say: Narrator, rounding: appendix_a.BallRounding) -> Iterator[Step]:
    """Each kept ball and the first few dropped ones, singly. Later drops go in runs."""
    kept: list[appendix_a.Ball] = []
    run: list[appendix_a.Ball] = []
    drops = 0
    for ball in rounding.balls:
        drops += not ball.kept
        singly = len(kept) < _MOST_KEPT_SHOWN and (ball.kept or drops <= _MOST_DROPS_SHOWN)
        if singly and run:
            yield _run_step(say, run, kept)
            run = []
        if singly:
            yield _ball_step(say, ball, kept)
        else:
            run.append(ball)
        if ball.kept:
            kept.append(ball)
    if run:
        yield _run_step(say, run, kept)


def _ball_step(say: Narrator, ball: appendix_a.Ball, kept: list[appendix_a.Ball]) -> Step:
    j, name = ball.client, say.client(ball.client)
    lead = sentence(f"{name} has the smallest ball left, of radius {say.distance(ball.radius)}.")
    if ball.opened is not None:
        headline, ringed, style = f"Keep {name}'s ball", ball.opened, Rim.KEPT
        text = (
            f"{lead} It meets no kept ball, so open its cheapest facility, {say.facility(ringed)}."
        )
    else:
        headline, ringed, style = f"Drop {name}'s ball", ball.shared or 0, Rim.DROPPED
        blocker = say.client(ball.blocker or 0)
        text = f"{lead} It shares {say.facility(ringed)} with the kept ball of {blocker}."
    layers = Layers(
        say.policy_layers.supply,
        balls=[*_faint(say, kept, Rim.KEPT), Ball(j, say.length(ball.radius), style, style)],
        ringed_facilities=[ringed],
        facility_tags=dict.fromkeys(_opened([*kept, ball]), "opened"),
        client_tags={j: name},
    )
    return Step(f"ball-{j + 1}", headline, text, layers, code=_code(3 if ball.kept else 2))


def _run_step(say: Narrator, run: list[appendix_a.Ball], kept: list[appendix_a.Ball]) -> Step:
    saved = sum(ball.kept for ball in run)
    fate = f"We keep {saved:,} of them." if saved else "Each shares a facility with a kept ball."
    layers = Layers(
        say.policy_layers.supply,
        clients=say.only(ball.client for ball in run),
        balls=[*_faint(say, [b for b in run if not b.kept]), *_faint(say, kept, Rim.KEPT)],
        facility_tags=dict.fromkeys(_opened(kept), "opened"),
    )
    return Step(
        f"ball-{run[0].client + 1}",
        f"{count(len(run), 'more ball')}{'' if saved else ' dropped'}",
        f"The next radii go up to {say.distance(run[-1].radius)}. {fate}",
        layers,
        code=_code(1 if saved else 2),
    )


def _faint(say: Narrator, balls: list[appendix_a.Ball], style: Rim = Rim.DROPPED) -> list[Ball]:
    drawn = np.unique(np.linspace(0, len(balls), _MOST_BALLS_DRAWN, endpoint=False).astype(int))
    chosen = [balls[index] for index in drawn] if balls else []
    return [Ball(ball.client, say.length(ball.radius), style, quiet=True) for ball in chosen]


def _opened(balls: list[appendix_a.Ball]) -> dict[int, float]:
    return {ball.opened: 1.0 for ball in balls if ball.opened is not None}


def _code(lit: int) -> list[CodeLine]:
    return [CodeLine(str(at + 1), text, lit=at == lit) for at, text in enumerate(_CODE)]
