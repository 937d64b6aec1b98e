"""Plates in pictures: what hides what, the colours of their current, and their section on a map."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

import mom
from mom.geometry.polygons import area_of, covers
from mom.plots.painting import Painting
from mom.plots.projection import Eye
from mom.plots.sections import plates_on_plane
from mom.plots.shapes import shapes
from mom.plots.surfaces import surfaces
from mom.presentation.construction import construction
from mom.problem.field_request import Plane
from mom.results.exposure.zones import Metal, Zone
from mom.results.field_maps.plates import is_enclosed
from mom.results.surface_currents import SurfaceCurrent

SIZE, LOW = np.array([0.31, 0.17, 0.23]), np.array([-0.155 - 0.04, -0.085 + 0.03, -0.23])
FIN = [[0.31, -0.42, -0.33], [0.44, 0.37, -0.33], [0.44, 0.37, 0.21], [0.31, -0.42, 0.21]]
WHIP = mom.Problem(
    frequency=300e6,
    antenna=mom.Monopole(
        height=0.24,
        radius=1e-3,
        mount={"type": "box", "size": SIZE.tolist(), "at": [0.04, -0.03]},
        plates=[{"corners": FIN, "material": "copper"}],
    ),
)
STRUCTURE = WHIP.structure()


SHELF = {"corners": [[-0.05, 0.4, -0.1], [0.29, -0.1, -0.1], [0.29, 0.4, -0.1]]}
VANES = {
    "corners": [[0.21, 0, 0.05], [0.27, 0.01, 0.05], [0.27, 0.01, 0.3], [0.21, 0, 0.3]],
    "copies": {"count": 37, "rotate": [0, 0, 9.7]},
}


@pytest.mark.parametrize(("more", "is_halved"), [(SHELF, False), (VANES, True)])
def test_the_nearest_face_is_painted_last_from_any_side(more, is_halved):
    antenna = WHIP.antenna.model_copy(update={"plates": (*WHIP.antenna.plates, mom.Plate(**more))})
    drawn, lots = shapes(WHIP.replace(antenna=antenna).structure()), np.random.default_rng(18)
    assert (drawn.planes.margin == 0) == is_halved
    assert len(drawn.faces) > len(drawn.plates), "some plane must cut a plate"
    compared = 0
    for azimuth, elevation in lots.uniform([0, -80], [360, 80], (8, 2)):
        eye, axes = Eye(azimuth, elevation), Figure().add_subplot()
        painting = Painting(drawn, eye, 1.0)
        for face in (face for face in drawn.faces if painting.shows(face.plate)):
            painting.add(face.corners[None], np.array([drawn.plates.index(face.plate) / 100, 1, 1]), 0)
        painting.paint(axes)
        painted, points = axes.collections[0], lots.uniform(-0.3, 0.4, (300, 3))
        seen, expected, nearest = np.full(300, -1), np.full(300, -1), np.full(300, -np.inf)
        for path, (red, green, *_) in zip(painted.get_paths(), painted.get_facecolor(), strict=True):
            if green == 1:
                seen[path.contains_points(eye.project(points)[:, :2])] = round(100 * red)
        for number, plate in enumerate(drawn.plates):
            ahead = -plate.height(points) / (plate.normal @ eye.toward)
            is_hit = covers(plate, points + np.outer(ahead, eye.toward)) & (ahead > nearest)
            expected[is_hit], nearest[is_hit] = number, ahead[is_hit]
        assert (seen == expected).all()
        compared += (expected >= 0).sum()
    assert compared > 500


@pytest.mark.parametrize(("elevation", "is_covered"), [(40, False), (-40, True)])
def test_a_box_hides_the_foot_of_its_whip_only_from_below(elevation, is_covered):
    eye, axes = Eye(170, elevation), Figure().add_subplot()
    painting = Painting(shapes(STRUCTURE), eye, 1.0)
    painting.add_faces()
    painting.paint(axes)
    paths, (foot, above) = axes.collections[0].get_paths(), eye.project(np.outer([0, 0.01], [0, 0, 1]))[:, :2]
    (piece,) = (number for number, path in enumerate(paths) if np.allclose(path.vertices[0], foot))
    assert any(path.contains_point(above) for path in paths[:piece]) != is_covered
    assert any(path.contains_point(above) for path in paths[piece + 1 :]) == is_covered


def test_the_scale_follows_the_area_and_not_the_crowded_cells():
    (top,) = (plate for plate in STRUCTURE.plates if plate.normal[2] > 0.9)
    rho, phi = np.geomspace(1e-5, 0.05, 201)[:, None], np.linspace(0, 2 * np.pi, 25)
    corners = np.stack([rho * np.cos(phi), rho * np.sin(phi), 0 * rho * phi], axis=2)
    middles = (corners[1:, 1:] + corners[:-1, :-1]) / 2
    current = 1j * middles / (middles**2).sum(axis=2, keepdims=True)
    found = surfaces(STRUCTURE.plates, [SurfaceCurrent(top.name, corners, middles, current)])
    assert found.patches[0].plate is top
    assert (found.low, found.high) == pytest.approx((1 / 0.05, 1 / 0.05 / 0.003**0.5), rel=0.05)
    ((_, arrows),) = found.arrows
    places, ways = arrows.mean(axis=1), arrows[:, 0] - arrows[:, 1:].mean(axis=1)
    cosines = (places * ways).sum(axis=1) / np.linalg.norm(places, axis=1) / np.linalg.norm(ways, axis=1)
    assert abs(cosines.mean()) > 0.98


def test_a_map_shows_the_section_and_fills_the_box():
    plane, axes = Plane(x=(-1, 1), y=(0.02,), z=(-1, 1)), Figure().add_subplot()
    plates_on_plane(axes, plane, plane.grid((5,)), STRUCTURE.plates, STRUCTURE.cavities)
    drawn = {one.get_label(): [path.vertices for path in one.get_paths()] for one in axes.collections}
    length = sum(np.linalg.norm(ends[1] - ends[0]) for ends in drawn["Section"])
    assert length == pytest.approx(2 * (0.31 + 0.23) + 0.54)
    area = sum(area_of(np.pad(corners, [(0, 0), (0, 1)])) for corners in drawn["Solid"])
    assert area == pytest.approx(0.31 * 0.23)
    assert any(Path(corners).contains_point((-0.1, -0.1)) for corners in drawn["Solid"])


def test_inside_the_box_and_the_distance_from_it():
    points = np.random.default_rng(3).uniform(LOW - 0.08, LOW + SIZE + [0.02, 0.08, 0], (400, 3))
    beyond = np.maximum(LOW - points, points - LOW - SIZE)
    assert (is_enclosed(STRUCTURE.plates, STRUCTURE.cavities, points) == (beyond < 0).all(axis=1)).all()
    metal, true = Metal(STRUCTURE), np.linalg.norm(np.maximum(beyond, 0), axis=1)
    excess = (Zone(metal, False).distance(points) - true)[true > 0]
    assert -1e-12 < excess.min() < excess.max() < metal.least / 2 < 0.02


def test_the_mount_and_the_plates_are_stated():
    said = dict(construction(WHIP))
    assert said["Mount"] == "box of 310 x 170 x 230 mm, fed [40, -30] mm from the middle of its top"
    assert said["Plates"] == "1 sheet of 0.8006 x 0.54 m"
    assert said["Metal"] == "lossless; copper, 58 MS/m"
