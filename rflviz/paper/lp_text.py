"""The paper's compact LP, (3) or (5), as a file in CPLEX LP format."""

from collections.abc import Iterable, Iterator

import numpy as np

from rflviz.core.instance import Model
from rflviz.core.problem import Problem

# Some readers cut a line at 255 characters.
_TERMS_A_LINE = 5


def lp_file(problem: Problem) -> str:
    """Variables are numbered from 1 in file order, so no name of the user's is in the text."""
    facilities, clients = range(1, problem.n + 1), range(1, problem.m + 1)
    routes = np.full(problem.distances.shape, True) if problem.routes is None else problem.routes
    served = [(np.flatnonzero(row) + 1).tolist() for row in routes]
    objective = [
        *(f"+ {_number(cost)} x_{i}" for i, cost in enumerate(problem.costs, 1)),
        f"+ {problem.k} mu",
        *(f"+ omega_{j}" for j in clients),
    ]
    supply = _open_rows if problem.model is Model.URFL else _stock_rows
    blocks = [
        f"\\ Static-{problem.model.name}, with k = {problem.k}.",
        "\\ x_i is the supply of facility i, and y_i_j the share of client j that it serves.",
        "Minimize",
        f" total: {_sum(objective)}",
        "Subject To",
        *_client_rows(problem),
        *("\n".join(supply(i, served[i - 1], problem.k)) for i in facilities if served[i - 1]),
        *_limit_lines(problem),
        "End\n",
    ]
    return "\n".join(blocks)


def _client_rows(problem: Problem) -> Iterator[str]:
    for j in range(1, problem.m + 1):
        ways = {i: d for i, d in enumerate(problem.distances_to(j - 1).tolist(), 1) if d < np.inf}
        paid = (f"- {_number(distance)} y_{i}_{j}" for i, distance in ways.items())
        yield f" cost_{j}: mu + omega_{j} {_sum(paid)} >= 0"
        yield f" cover_{j}: {_sum(f'+ y_{i}_{j}' for i in ways)} >= 1"


def _open_rows(i: int, clients: list[int], k: int) -> Iterator[str]:
    return (f" open_{i}_{j}: x_{i} - y_{i}_{j} >= 0" for j in clients)


def _stock_rows(i: int, clients: list[int], k: int) -> Iterator[str]:
    yield f" supply_{i}: x_{i} - {k} eta_{i} {_sum(f'- lambda_{i}_{j}' for j in clients)} >= 0"
    yield from (f" share_{i}_{j}: eta_{i} + lambda_{i}_{j} - y_{i}_{j} >= 0" for j in clients)


def _limit_lines(problem: Problem) -> Iterator[str]:
    limits = np.full(problem.n, np.inf) if problem.limits is None else problem.limits
    if problem.limits is not None or problem.floor is not None:
        yield "Bounds"
    for i, (least, most) in enumerate(zip(problem.least, limits, strict=True), 1):
        if most < np.inf:
            yield f" {least:.0f} <= x_{i} <= {most:.0f}"
        elif least:
            yield f" x_{i} >= {least:.0f}"


def _sum(terms: Iterable[str]) -> str:
    each = list(terms)
    lines = (" ".join(each[t : t + _TERMS_A_LINE]) for t in range(0, len(each), _TERMS_A_LINE))
    return "\n   ".join(lines).removeprefix("+ ")


def _number(value: float) -> str:
    return repr(abs(float(value))).removesuffix(".0")
