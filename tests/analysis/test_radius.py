"""The fitted radius factor, held to runs at every hundredth."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import rflviz
from rflviz.analysis.pipeline import first_answer, procedure_input
from rflviz.analysis.radius import fitted_factor, sweep
from rflviz.core.budget import Budget
from rflviz.core.problem import pose
from rflviz.formats.examples.gallery import load_sample
from rflviz.formats.examples.generate import towns, uniform
from rflviz.paper.checks import construction_checks
from rflviz.paper.construction import construct
from rflviz.paper.procedure import Procedure, Verdict, run_procedure

MAPS = [
    make(*sizes, seed)
    for make in (uniform, towns)
    for sizes in ((8, 30, 5), (15, 60, 10))
    for seed in range(1, 11)
]


@cache
def fitted(instance):
    analysis = first_answer(instance, Budget())
    given = procedure_input(analysis)
    procedure = Procedure(analysis.problem, given.supply, given.second_stage)
    return analysis, procedure, procedure.run(fitted_factor(procedure))


def classes(trace):
    return len({each.verdict for each in trace.rounds})


def starved(trace):
    return len(trace.clients_in(Verdict.STARVED))


def test_generated_maps_open_on_a_split_worth_watching():
    traces = [fitted(instance)[2] for instance in MAPS]
    assert len(traces) == 40
    assert sum(classes(trace) == 3 for trace in traces) >= 32
    for instance, trace in zip(MAPS, traces, strict=True):
        assert starved(trace) <= instance.k
        assert 1 < len(trace.rounds) <= 12
        widest = np.ptp([(client.x, client.y) for client in instance.clients], axis=0).max()
        assert 3 * trace.radius < widest, "the first pick's external ball would fill the view"


@pytest.mark.parametrize("name", ["hurricane-season", "pacific-cyclones"])
def test_the_maps_of_real_places_open_on_all_three_classes(name):
    instance = load_sample(name)
    trace = fitted(instance)[2]
    assert instance.radius_factor is None
    assert classes(trace) == 3
    assert starved(trace) <= instance.k


def test_no_other_factor_shows_more_classes():
    short = [each for each in MAPS if classes(fitted(each)[2]) < 3]
    for instance in short:
        _, procedure, trace = fitted(instance)
        runs = (procedure.run(hundredths / 100) for hundredths in range(10, 200))
        assert classes(trace) == max(classes(run) for run in runs if starved(run) <= instance.k)


@pytest.mark.parametrize("instance", MAPS[::5])
def test_theorem_2s_construction_holds_at_the_fitted_factor(instance):
    analysis, _, trace = fitted(instance)
    built = construct(analysis.problem, trace)
    checks = construction_checks(analysis.problem, trace, built, analysis.static)
    assert [check for check in checks if check.lapsed or not check.holds] == []


@pytest.mark.parametrize("as_matrix", [False, True])
def test_runs_that_share_their_distances_are_the_runs_made_afresh(as_matrix):
    instance = towns(60, 400, 20, seed=3)
    if as_matrix:
        instance = rflviz.Instance.from_distances(pose(instance).distances, costs=1, k=20)
    problem, supply = pose(instance), np.full(60, 0.8)
    procedure = Procedure(problem, supply, 400.0)
    procedure.run(0.1)  # what this looked up reaches too short a way for the rest
    swept = sweep(procedure)
    assert len(swept) > 10
    for trace in swept:
        afresh = run_procedure(problem, supply, 400.0, radius_factor=trace.radius_factor)
        assert trace.rounds == afresh.rounds


def test_a_map_served_on_the_spot_keeps_the_papers_factor():
    problem = pose(rflviz.Instance.from_points([(0, 0)], [(0, 0), (0, 0)], costs=1, k=2))
    assert fitted_factor(Procedure(problem, np.array([2.0]), 0.0)) == 5


def test_split_fits_only_when_asked_and_reports_a_number():
    instance = load_sample("town-and-country")
    plain = replace(instance, radius_factor=None)
    assert rflviz.split(plain, time_limit=0).radius_factor == 5
    result = rflviz.split(replace(instance, radius_factor=3), radius_factor="fit", time_limit=0)
    assert 0 < result.to_dict()["radius_factor"] < 1
    assert "holds on this map" in " ".join(result.notes)
    with pytest.raises(rflviz.InputError, match='a number, or "fit"'):
        rflviz.split(plain, radius_factor="snug")
