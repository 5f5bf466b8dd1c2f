"""A result's figure. The drawing code is imported on demand, since solving does not need it."""

from typing import TYPE_CHECKING

from rflviz.analysis.pipeline import Analysis
from rflviz.core.arrays import Floats
from rflviz.core.instance import Instance
from rflviz.core.plan import Service
from rflviz.paper.procedure import Trace

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def draw_solution(analysis: Analysis) -> "Figure":
    from rflviz.story.outputs.figure import solution_figure

    return solution_figure(analysis)


def draw_attack(instance: Instance, supply: Floats, worst: Service) -> "Figure":
    from rflviz.story.outputs.figure import plan_figure

    return plan_figure(instance, supply, worst, "The worst clients found")


def draw_split(instance: Instance, trace: Trace) -> "Figure":
    from rflviz.story.outputs.figure import split_figure

    return split_figure(instance, trace)
