"""Plates and boxes: their keys, and faces that are exactly flat and exactly in touch."""

import numpy as np
import pytest
import yaml

import mom
from mom.assembly import plate_snapping
from mom.assembly.checks import check_scale
from mom.formats.yaml_writer import render
from mom.geometry.metalwork import Metalwork
from mom.geometry.polygons import inset, onto_plate
from mom.parts.motion import rotation
from mom.parts.plates import box_faces

TURN = {"rotate": [23.0, -41.0, 67.0], "move": [0.31, -0.17, 0.43]}
SQUARE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]
WHIP = {"type": "monopole", "height": 0.24, "radius": 1e-3}
CASE = {"type": "box", "size": [0.31, 0.17, 0.23], "at": [0.05, -0.02]}


def scatterer(*plates, ground=None, **keys):
    entries = [one if isinstance(one, dict) else {"corners": np.array(one, float).tolist()} for one in plates]
    return mom.Problem(
        antenna={"type": "wires", "plates": entries, **keys},
        incident={"theta": 10, "phi": 0},
        frequency=1e8,
        ground=ground,
    ).structure()


def box(centre, size):
    return {"box": {"centre": centre, "size": size}}


def turned(points):
    return np.asarray(points) @ rotation(TURN["rotate"]).T + TURN["move"]


def twist(structure):
    return max(np.abs(plate.height(plate.corners)).max() for plate in structure.plates)


def gap(plate, points):
    return np.abs(onto_plate(plate, points) - points).max()


def test_a_mount_lies_under_its_feed_and_turns_with_it():
    still, moved = (
        mom.Problem(antenna=WHIP | {"mount": CASE} | keys, frequency=3e8, material="brass").structure()
        for keys in ({}, TURN)
    )
    corners = np.concatenate([plate.corners for plate in still.plates])
    assert np.allclose(
        [corners.min(axis=0), corners.max(axis=0)], [[-0.205, -0.065, -0.23], [0.105, 0.105, 0]]
    )
    assert all(plate.height(corners.mean(axis=0)) < 0 for plate in still.plates)
    assert {(plate.solid, plate.conductivity) for plate in still.plates} == {(0, 1.6e7)}
    assert not still.grounded
    assert np.allclose(turned(corners), np.concatenate([plate.corners for plate in moved.plates]))
    assert np.allclose(moved.wiring.flange(moved.ports[0]), rotation(TURN["rotate"])[:, 2])
    (cavity,) = still.cavities
    assert np.allclose(turned(cavity.chords), moved.cavities[0].chords)
    assert cavity.volume == pytest.approx(0.31 * 0.17 * 0.23)
    assert cavity.lowest == pytest.approx(np.pi * np.hypot(1 / 0.31, 1 / 0.23))
    assert Metalwork(still.plates, [still.plates]).depth(cavity.chords.reshape(-1, 3))[0].min() >= 0.17 / 4


def test_a_box_on_the_ground_has_no_bottom_and_a_sheet_there_is_left_out():
    standing = mom.Problem(
        antenna=WHIP | {"mount": CASE, "move": [0, 0, 0.23001]}, ground="perfect", frequency=3e8
    )
    assert len(standing.structure().plates) == 5
    assert min(plate.corners[:, 2].min() for plate in standing.structure().plates) == 0
    flat = mom.Problem(antenna=WHIP | {"plates": [{"corners": SQUARE}]}, frequency=3e8).structure()
    assert (flat.plates, flat.notes) == ((), ("plate 1 lies in the ground plane, and is left out",))


def test_the_default_tolerance_follows_the_plates_and_is_never_written():
    problem = mom.Problem(antenna=WHIP | {"mount": CASE}, frequency=3e8, solver={"sweep": "direct"})
    assert problem.solver.tolerance == problem.replace(solver={}).solver.tolerance == 1e-2
    assert problem.replace(antenna=WHIP).solver.tolerance == 1e-3
    assert problem.replace(tolerance=1e-3).replace(material="tin").solver.tolerance == 1e-3
    assert problem.replace(solver={"terms": 6}).solver.terms == 6
    written = yaml.safe_load(render(problem))
    assert written["solver"] == {"sweep": "direct"}
    assert mom.Problem.from_dict(written) == problem


def test_units_formulas_copies_and_mirrors():
    wall = {
        "corners": [["w", 0, 0], ["w", "2*w", 0], ["w", 0, "3 cm"]],
        "copies": {"count": 2, "move": [5, 0, 0]},
    }
    plates = [wall | {"mirror": "x", "material": "tin"}, box([0, 0, "-w"], [1, 2, "w"]) | {"mirror": "z"}]
    content = {
        "units": "mm",
        "parameters": {"w": 20},
        "frequency": "1 GHz",
        "incident": {"theta": 0, "phi": 0},
    }
    problem = mom.Problem.from_dict(content | {"antenna": {"type": "wires", "plates": plates}})
    found = problem.structure().plates
    assert np.allclose([plate.corners[0, 0] for plate in found[:4]], [0.02, 0.025, -0.02, -0.025])
    assert (found[3].name, found[3].conductivity) == ("plate 1 copy 2 mirror x", 8.7e6)
    assert all(face.height(np.array([0, 0, 0.02])) < 0 for face in found if face.solid == 1)
    assert isinstance(problem.antenna.plates[0], mom.Plate)
    assert mom.Problem.from_dict(yaml.safe_load(render(problem))) == problem
    assert "all the metal is only" in check_scale(problem.structure(), 1e4, 0.0)[0]


@pytest.mark.parametrize("seed", range(6))
def test_a_rounded_star_is_made_flat_and_loses_its_idle_corners(seed):
    random = np.random.default_rng(seed)
    count = random.integers(4, 12)
    spokes = random.uniform(0.4, 1, count) * np.exp(
        2j * np.pi * (np.arange(count) + random.uniform(0, 0.5, count)) / count
    )
    exact = turned(np.column_stack([spokes.real, spokes.imag, np.zeros(count)]))
    given = np.vstack([exact[0], exact[:2].mean(axis=0), exact[1:], exact[0]]).round(4)
    structure = scatterer(given)
    assert twist(structure) < 1e-12
    assert np.abs(structure.plates[0].corners - exact).max() < 2e-4


def test_rounded_plates_meet_exactly():
    fin = [[0.2, 0.3, 0], [0.7, 0.6, 0], [0.7, 0.6, 0.5], [0.2, 0.3, 0.5]]
    flap = [[1, 0.4, 0], [1, 1.3, 0], [1.4, 1.3, 0.3], [1.4, 0.4, 0.3]]
    across = [[-0.3, 0.8, 0], [-0.3, 0.8, -0.4], [1.9, 0.9, -0.4], [1.9, 0.9, 0]]
    structure = scatterer(*(turned(one).round(4) for one in (SQUARE, fin, flap, across)))
    base, fin, flap, across = structure.plates
    assert twist(structure) < 1e-11
    assert max(gap(base, fin.corners[:2]), gap(base, flap.corners[:1]), gap(flap, base.corners[2:3])) < 1e-11
    assert np.abs(base.height(across.corners[::3])).max() < 1e-11
    assert not structure.notes


def test_an_exact_plate_stays_where_it_is():
    base, *faces = scatterer(SQUARE, box([0.4, 0.5, 0.1001], [0.3, 0.2, 0.2])).plates
    assert base.corners.tolist() == SQUARE
    assert len(faces) == 5
    assert abs(min(face.corners[:, 2].min() for face in faces)) < 1e-12


def test_a_quadrilateral_that_cannot_stay_flat_is_halved(monkeypatch):
    monkeypatch.setattr(plate_snapping, "_MOST_MOTION", 1e-3)
    structure = scatterer([*SQUARE[:3], [0, 1, 1e-3]])
    assert [len(plate.corners) for plate in structure.plates] == [3, 3]
    with pytest.raises(mom.ProblemError, match="cannot do so and stay flat"):
        scatterer([*SQUARE[:3], [0.5, 1.5, 1e-3], SQUARE[3]])


def test_a_slit_gets_a_warning():
    (note,) = scatterer(SQUARE, np.add(SQUARE, [1.003, 0, 0])).notes
    assert note.startswith("plate 1 and plate 2 come within 3 mm but are not joined")


@pytest.mark.parametrize(
    ("other", "area"),
    [
        (box([0, 0, 1], [1, 1, 1]), 11),
        (box([0.1, 0, 0.75], [0.5, 0.5, 0.5]), 7.25),
        (box([0.5, 0.5, 0.75], [0.5, 0.5, 0.5]), 7.5 - 0.0625),
        ({"corners": SQUARE, "move": [0.1, 0.2, 0.5]}, 7 - 0.4 * 0.3),
    ],
)
def test_metal_that_a_solid_covers_counts_once(other, area):
    structure = scatterer(box([0, 0, 0], [1, 1, 1]), other, **TURN)
    assert sum(plate.area for plate in structure.plates) == pytest.approx(area)
    assert len(structure.cavities) == 1 + ("box" in other)


WALLS = box_faces(np.array([0.2, 0.15, 0.25]), np.array([0.4, 0.3, 0.5]))
ELL = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0], [1, 1, 0], [1, 2, 0], [0, 2, 0]]) / 4
RISE = np.array([0, 0, 0.3])
PRISM = [
    ELL,
    ELL + RISE,
    *([a, b, b + RISE, a + RISE] for a, b in zip(ELL, np.roll(ELL, 1, axis=0), strict=True)),
]
FLOOR = np.subtract(SQUARE, [0.2, 0.3, 0])


@pytest.mark.parametrize(
    ("plates", "ground", "volumes"),
    [
        ([turned(wall[:: (-1) ** (i // 3)]).round(4) for i, wall in enumerate(WALLS)], None, [0.06]),
        (WALLS[1:], None, []),
        (WALLS[:1] + WALLS[2:], "perfect", [0.06]),
        (WALLS[:1] + WALLS[3:], "perfect", []),
        ([FLOOR, WALLS[0], *WALLS[2:]], None, [0.06]),
        ([SQUARE, WALLS[0], *WALLS[2:]], None, [0.06]),
        ([np.add(FLOOR, [0, 0, 0.5]), *WALLS[2:]], "perfect", [0.06]),
        (PRISM, None, [0.05625]),
    ],
)
def test_closed_shells_are_cavities(plates, ground, volumes):
    structure = scatterer(*plates, ground=ground)
    assert [cavity.volume for cavity in structure.cavities] == pytest.approx(volumes, rel=2e-3)
    for cavity in structure.cavities:
        points = np.linspace(cavity.chords[:, 0], cavity.chords[:, 1], 9).reshape(-1, 3)
        assert Metalwork(structure.plates).nearest(points, np.inf)[0].min() > 0.03
        assert inset(structure.plates[-1 if plates is not PRISM else 0], points).min() > 0
        assert np.linalg.matrix_rank(np.diff(cavity.chords, axis=1)[:, 0], tol=0.05) == 3
        assert cavity.lowest < np.pi * np.hypot(1 / 0.4, 1 / 0.5)


def test_a_shell_that_holds_a_wire_is_no_cavity():
    probe = {"from": [0.2, 0.1, 0], "to": [0.2, 0.1, 0.2], "radius": 1e-3}
    assert not scatterer(*WALLS, wires=[probe]).cavities
    assert scatterer(*WALLS, wires=[probe | {"to": [0.2, 0.1, -0.2]}]).cavities


@pytest.mark.parametrize(
    ("plates", "message"),
    [
        ([SQUARE[:2]], r"plates\[1\].corners: has 2 points"),
        ([{"name": "lid"}], "needs one shape"),
        ([[[0, 0, 0], [1, 1, 1], [3, 3, 3]]], "plate 1 has no area"),
        ([[[1, 1, 1]] * 3], "plate 1 has no area"),
        ([[*SQUARE[:3], [0, 1, 0.1]]], r"plates\[1\].corners: plate 1 is twisted"),
        ([np.array(SQUARE)[[0, 2, 1, 3]]], "crosses or touches itself"),
        ([[*SQUARE[:3], [1, 2, 0], *SQUARE[2:]]], "crosses or touches itself"),
        (
            [SQUARE, {"corners": SQUARE, "rotate": [90, 0, 0], "move": [0.7, 0.5, -0.5]}],
            "pass through each other",
        ),
        ([SQUARE, SQUARE], r"plates\[2\]: plate 1 and plate 2 overlap in one plane"),
        ([ELL, np.add(SQUARE, [0.4, 0.2, 0])], "overlap in one plane"),
        ([SQUARE, box([0, 0, 0], [0.2, 0.2, 0.2])], "plate 1 reaches inside box 2"),
        ([box([0, 0, 0], [1, 1, 1])] * 2, "box 1 and box 2 overlap"),
        ([box([0, 0, 0], [1, 1, 1]), box([0.9, 0, 0], [1, 1, 1])], "box 1 and box 2 overlap"),
        ([ELL, box([0.3, 0.3, 0.1], [0.2, 0.2, 0.2])], "needs plate 1 to be convex"),
        ([{"corners": SQUARE, "copies": {"count": 601, "move": [1, 0, 0]}}], "plates: makes 601 flat faces"),
        (
            [np.multiply(SQUARE, 27)],
            "12.7 wavelengths across .* 86.6. square wavelengths, but the limit is 80",
        ),
    ],
)
def test_bad_plates_are_refused(plates, message):
    with pytest.raises(mom.ProblemError, match=message):
        scatterer(*plates)


LOOP = {"type": "half_loop", "loop_radius": 0.11, "radius": 1e-3}
DIPOLE = {"type": "dipole", "length": 0.5, "radius": 1e-3}
SCREEN = {"plates": [{"corners": SQUARE, "move": [0, 0, 1]}]}
MOUNTED = WHIP | {"mount": CASE}


@pytest.mark.parametrize(
    ("antenna", "keys", "message"),
    [
        (MOUNTED, {"ground": "perfect"}, "mount: the mount reaches below .* raise the antenna by 230 mm"),
        (MOUNTED, {"ground": "average"}, "ground: real earth is not supported under plates"),
        (DIPOLE | SCREEN, {"solver": {"method": "point_matching"}}, "point matching takes no plates"),
        (
            LOOP | {"mount": CASE},
            {},
            r"misses the top face by 15 mm; .* 346 mm by 170 mm, or 'at: \[68 mm, -20 mm\]'",
        ),
        (
            LOOP | {"mount": {"type": "disc", "radius": 1}},
            {},
            "mount.type: a round mount .* use box or plate",
        ),
        (DIPOLE | {"mount": CASE}, {}, "mount.type: a box or a plate carries a monopole"),
        (
            WHIP | SCREEN | {"mount": {"type": "disc", "radius": 1}},
            {},
            "plates: cannot go with a round mount",
        ),
        ({"type": "body", "outline": [[1, 0], [1, 1]]} | SCREEN, {}, "plates: a plate beside a body"),
        ({"type": "wires"} | SCREEN, {}, "wires: is missing; .* plates alone need an 'incident' wave"),
    ],
)
def test_what_cannot_go_with_plates_is_refused(antenna, keys, message):
    with pytest.raises(mom.ProblemError, match=message):
        mom.Problem(antenna=antenna, frequency=3e8, **keys)


def test_a_higher_frequency_meets_the_limit():
    with pytest.raises(mom.ProblemError, match=r"antenna\.mount: the metal is 14\.1 wavelengths across"):
        mom.Problem(antenna=MOUNTED, frequency=3e8).replace(frequency=[3e8, 1e10])
