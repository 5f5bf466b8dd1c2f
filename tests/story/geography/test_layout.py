from dataclasses import replace

import numpy as np
import pytest

from rflviz.core.instance import Client, Instance, coordinates
from rflviz.core.problem import pose
from rflviz.formats.examples import generate
from rflviz.story.geography.layout import LayoutKind, lay_out


def on_globe(*longitudes):
    points = [(longitude, 10) for longitude in longitudes]
    return Instance.from_points(points[:1], points[1:], costs=1, k=1, metric="great-circle")


def from_matrix(distances):
    return Instance.from_distances(distances, costs=1, k=1)


def test_a_plane_keeps_its_coordinates():
    instance = generate.uniform(3, 5, 1, seed=0)
    layout = lay_out(instance)
    assert layout.kind is LayoutKind.PLANE
    assert np.array_equal(layout.clients, coordinates(instance.clients))


@pytest.mark.parametrize(
    ("longitudes", "drawn"),
    [
        ((2, -4, 9), [2, -4, 9]),
        ((178, -172, 166), [178, 188, 166]),
        ((-172, 178), [-172, -182]),
        ((350, 5), [350, 365]),
    ],
)
def test_points_stay_together_across_the_date_line(longitudes, drawn):
    layout = lay_out(on_globe(*longitudes))
    xs = np.concatenate([layout.facilities, layout.clients])[:, 0]
    assert (layout.kind, xs.tolist()) == (LayoutKind.GLOBE, drawn)


def test_a_matrix_is_drawn_at_its_coordinates_only_if_every_place_has_them():
    placed = replace(on_globe(1, 2), metric="matrix", distances=np.array([[3.0]]))
    assert lay_out(placed).kind is LayoutKind.PLANE
    assert lay_out(replace(placed, geographic=True)).kind is LayoutKind.GLOBE
    assert lay_out(replace(placed, clients=[Client("c", None, None)])).kind is LayoutKind.SKETCH


@pytest.mark.parametrize("make", [generate.uniform, generate.towns])
def test_a_sketch_recovers_a_map_from_its_distances(make):
    distances = pose(make(12, 50, 1, seed=1)).distances
    layout = lay_out(from_matrix(distances))
    drawn = np.linalg.norm(layout.facilities[:, None] - layout.clients, axis=2)
    assert np.corrcoef(drawn.ravel(), distances.ravel())[0, 1] > 0.99
    assert np.array_equal(layout.clients, lay_out(from_matrix(distances)).clients)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "distances",
    [[[0]], [[5, 5, 5]], [[1], [2]], np.zeros((2, 3)), np.zeros((0, 1)), [[1e-300, 1e15], [0, 1]]],
)
def test_any_matrix_is_sketched_inside_the_square(distances):
    layout = lay_out(from_matrix(distances))
    points = np.concatenate([layout.facilities, layout.clients])
    assert len(points) == sum(np.shape(distances))
    assert ((points >= 0) & (points <= 100)).all()


@pytest.mark.parametrize("near", [0, 1])
def test_a_sketch_keeps_places_with_no_route_between_them_apart(near):
    table = [[near, near, np.inf], [np.inf, np.inf, near], [np.inf] * 3]
    layout = lay_out(Instance.from_distances(table, costs=1, k=1))
    drawn = np.linalg.norm(layout.facilities[:, None] - layout.clients, axis=2)
    assert drawn[np.isfinite(table)].max() < drawn[np.isinf(table)].min()
