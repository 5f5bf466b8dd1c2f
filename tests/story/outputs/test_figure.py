from html import unescape

import numpy as np

from rflviz.analysis.pipeline import first_answer
from rflviz.core.budget import Budget
from rflviz.paper.procedure import run_procedure
from rflviz.story.outputs.figure import solution_figure, split_figure
from tests.examples import AWKWARD_NAMES, awkward, case, solved
from tests.story.truth.maps import cases


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_the_figure_shows_the_plan_and_its_worst_clients_on_one_scale():
    analysis = solved(case("price-of-static"))
    figure, plan = solution_figure(analysis), analysis.optimum.recommended
    shown = traces(figure)
    assert [float(units) for units in shown["Supply"].text] == plan.supply[plan.supply > 0].tolist()
    worst = [analysis.instance.clients[j] for j in plan.attack.service.clients]
    assert np.array_equal(shown["Worst clients found"].x, [client.x for client in worst])
    assert len(shown["Client"].x) == analysis.problem.m - analysis.problem.k
    assert (figure.layout.yaxis.scaleanchor, figure.layout.yaxis.scaleratio) == ("x", 1)


def test_names_are_neither_tags_nor_mathematics():
    figure = solution_figure(awkward())
    names = traces(figure)["Supply"].hovertext
    assert tuple(map(unescape, names)) == AWKWARD_NAMES
    assert not set("<$") & set("".join([*names, figure.layout.title.text]))


def test_the_classes_differ_in_colour_and_in_shape():
    analysis = solved(case("three-classes"))
    trace = run_procedure(analysis.problem, analysis.static.supply, analysis.static.second_stage)
    classes = [t for t in split_figure(analysis.instance, trace).data if ": " in (t.name or "")]
    assert [len(each.x) for each in classes] == [26, 1, 13]
    assert len({t.marker.color for t in classes}) == len({t.marker.symbol for t in classes}) == 3


def test_without_a_static_policy_the_figure_shows_a_real_plan():
    analysis = first_answer(cases([])["no static policy"][0], Budget())
    assert "The recommended plan" in solution_figure(analysis).layout.title.text
