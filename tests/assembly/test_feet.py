"""Wires that end on plates or pass through them."""

import numpy as np
import pytest

import mom
from mom.parts.motion import rotation

RADIUS = 2e-3
SHEET = {"corners": [[-0.3, -0.2, 0], [0.3, -0.2, 0], [0.3, 0.2, 0], [-0.3, 0.2, 0]]}
FIN = {"corners": [[0.1, -0.1, 0], [0.1, 0.1, 0], [0.1, 0.1, 0.004], [0.1, -0.1, 0.004]]}
BOOM = {"box": {"size": [0.9, 0.02, 0.02]}, "name": "boom"}
TURN = {"rotate": [-37.0, 19.0, 113.0], "move": [0.7, 0.2, -1.3]}


def wire(start, end, **keys):
    return {"from": start, "to": end, **keys}


def upright(x, y, low=0.0, high=0.25, **keys):
    return wire([x, y, low], [x, y, high], **keys)


def built(wires, plates=(SHEET,), motion=None, **keys):
    antenna = {"type": "wires", "radius": RADIUS, "wires": wires, "plates": plates, **(motion or {})}
    drive = {} if "feed" in keys else {"incident": {"theta": 0, "phi": 0}}
    return mom.Problem(antenna=antenna, frequency=3e8, **drive, **keys).structure()


@pytest.mark.parametrize(
    ("wires", "plates", "parts", "feet"),
    [
        ([upright(0.1, 0, 0.0015)], [SHEET], 1, [([0.1, 0, 0], True)]),
        ([upright(0.1, 0, -0.0015)], [SHEET], 1, [([0.1, 0, 0], True)]),
        ([wire([0, 0, -0.1], [0.2, 0.1, 0.3])], [SHEET], 2, [([0.05, 0.025, 0], True)]),
        ([upright(0, 0, -0.1, 0), upright(0, 0)], [SHEET], 2, [([0, 0, 0], True)]),
        ([upright(0.299, 0)], [SHEET], 1, [([0.3, 0, 0], False)]),
        ([upright(0.301, 0, -0.1)], [SHEET], 2, [([0.3, 0, 0], False)]),
        ([upright(0.2995, 0.1985)], [SHEET], 1, [([0.3, 0.2, 0], False)]),
        ([wire([0.3, 0, 0], [0.5, 0, 0])], [SHEET], 1, [([0.3, 0, 0], False)]),
        ([upright(0.101, 0, 0, -0.2)], [SHEET, FIN], 1, [([0.1, 0, 0], False)]),
        (
            [upright(0, 0, 0, 0.003, radius=5e-4), upright(0, 0, 0.003, radius=0.01)],
            [SHEET],
            2,
            [([0, 0, 0], True)],
        ),
        ([upright(0, 0, -0.2)], [BOOM], 2, [([0, 0, -0.01], True), ([0, 0, 0.01], True)]),
        ([upright(0, 0, 0.009)], [BOOM], 1, [([0, 0, 0.01], True)]),
        (
            [upright(0, 0, -0.2)],
            [{"box": {"size": [1, 1, 1e-3]}}],
            2,
            [([0, 0, -5e-4], True), ([0, 0, 5e-4], True)],
        ),
        (
            [{"arc": {"loop_radius": 0.1, "axis": "y", "centre": [0, 0, 0.06]}}],
            [SHEET],
            3,
            [([-0.08, 0, 0], True), ([0.08, 0, 0], True)],
        ),
    ],
)
def test_feet_are_where_wires_meet_the_metal_however_it_is_turned(wires, plates, parts, feet):
    for motion, matrix, shift in ((None, np.eye(3), 0), (TURN, rotation(TURN["rotate"]), TURN["move"])):
        structure = built(wires, plates, motion)
        wiring = structure.wiring
        found = sorted(
            ((((foot.centre - shift) @ matrix).round(11) + 0.0).tolist(), foot.normal is not None)
            for foot in wiring.feet
        )
        assert (len(structure.conductors), found, structure.notes) == (parts, feet, ())
        for number, foot in enumerate(wiring.feet):
            ends = wiring.points[:3, wiring.foot[wiring.node] == number]
            assert np.abs(ends.T - foot.centre).max() < 1e-12


def test_a_monopole_yagi_stands_on_its_plate_with_its_driven_element_at_the_place():
    elements = [
        {"position": 0, "height": 0.26},
        {"position": 0.2, "height": 0.24, "driven": True, "radius": 3e-3},
    ]
    mount = {"type": "plate", "size": [0.5, 0.3], "at": [0.1, 0]}
    antenna = mom.MonopoleYagi(elements=elements, radius=RADIUS, tip="flat", mount=mount)
    structure = mom.Problem(antenna=antenna, frequency=3e8).structure()
    assert np.allclose(structure.plates[0].corners.mean(axis=0), [0.1, 0, 0])
    assert [foot.radius for foot in structure.wiring.feet] == [RADIUS, 3e-3]
    assert not structure.wiring.curves.start[2].any()
    assert np.allclose(structure.wiring.curves.length, [0.26 + 0.0985 * RADIUS, 0.24 + 0.0985 * 3e-3])
    assert not structure.notes


def test_a_boom_that_is_both_solved_and_corrected_for_gets_a_warning():
    elements = [{"position": -0.6, "length": 0.48, "driven": True}, {"position": 0, "length": 0.45}]
    boom = {"diameter": 0.02, "mounting": "bonded"}
    antenna = mom.Yagi(elements=elements, radius=RADIUS, boom=boom, plates=[BOOM])
    (note,) = mom.Problem(antenna=antenna, frequency=3e8).structure().notes
    assert "counts twice" in note


def test_a_coax_opens_toward_the_wire_that_it_names():
    wires = [upright(0, 0, -0.1, 0), upright(0, 0), upright(0.0062, 0, 0.0, -0.1, radius=1e-4)]
    for name, at, side in ((1, "end", -1), (2, "start", 1)):
        structure = built(wires, feed={"wire": name, "at": at})
        assert structure.wiring.flange(structure.ports[0]).tolist() == [0, 0, side]


def test_a_foot_on_the_ground_is_the_grounds():
    structure = built([wire([0.45, 0, 0], [0.6, 0, 0.2])], [BOOM | {"move": [0, 0, 0.01]}], ground="perfect")
    assert (structure.wiring.feet, structure.wiring.earthed.sum()) == ((), 1)


def test_a_tiny_wire_is_an_anchor_only_far_from_the_plates():
    far = {"corners": np.add(SHEET["corners"], [90, 0, -0.1]).tolist()}
    keys = {
        "feed": {"wire": 1, "at": "start"},
        "lines": [{"from": {"wire": 1}, "to": {"wire": 2}, "length": 1, "impedance": 50}],
    }
    wires = [upright(0, 0), upright(90, 0, 0, 0.005, radius=1e-4)]
    alone, near = built(wires, **keys), built(wires, [SHEET, far], **keys)
    assert (len(alone.conductors), len(alone.wiring.feet), len(near.conductors)) == (1, 1, 2)


@pytest.mark.parametrize(
    ("wires", "plates", "note"),
    [
        ([upright(0.2975, 0)], [SHEET], "is moved by 2.5 mm onto it"),
        ([upright(0, 0, 0.003)], [SHEET], "wire 1 ends 3 mm from plate 1 but is not joined"),
        ([wire([-0.5, 0, 0.005], [0.5, 0, 0.005])], [SHEET], "wire 1 runs beside plate 1, only 2.5 radii"),
        (
            [upright(0, 0, -0.2, insulation={"permittivity": 2, "thickness": 1e-3})],
            [BOOM],
            "in spite of its insulation",
        ),
    ],
)
def test_doubtful_wires_get_one_warning(wires, plates, note):
    (found,) = built(wires, plates).notes
    assert note in found


START = {"wire": 1, "at": "start"}


@pytest.mark.parametrize(
    ("wires", "plates", "feed", "message"),
    [
        ([wire([0, 0, 0], [0.1, 0, 0])], [SHEET], START, "wire 1 lies in plate 1 or skims it"),
        ([wire([-0.5, 0, 0.001], [0.5, 0, 0.001])], [SHEET], START, "skims it"),
        ([wire([0, 0, 0], [0.2, 0, 0.01])], [SHEET], START, "at 5 degrees or more"),
        ([wire([-0.1, 0, 0.01], [0.1, 0, 0.01])], [BOOM], START, "wire 1 lies in boom"),
        ([wire([-0.1, 0, 0], [0.1, 0, 0])], [BOOM], START, "wire 1 is wholly inside boom"),
        ([upright(0, 0, -0.25)], [BOOM], {"wire": 1}, "feed.at: is inside boom, .* needs to clear the boom"),
        ([upright(0, 0, -0.25)], [SHEET], {"wire": 1}, "feed.at: is where wire 1 passes through a plate"),
        ([upright(0, 0), upright(0.005, 0)], [SHEET], START, "only 5 mm apart; part them by 6 mm"),
        ([upright(0.295, 0)], [SHEET], START, "too near an edge on plate 1; keep that radius below 4.167 mm"),
        ([upright(0.095, 0, 0, -0.2)], [SHEET, FIN], START, "too near an edge"),
        (
            [upright(0, 0), upright(0.007, 0)],
            [SHEET],
            START,
            "too near another wire's foot .* below 3.833 mm",
        ),
        ([upright(0.304, 0, -0.25)], [SHEET], {"wire": 1}, "reaches plate 1; keep that radius below 4 mm"),
        (
            [wire([-0.1, 0, 0.014], [0.1, 0, 0.014])],
            [BOOM],
            {"wire": 1},
            "reaches boom; keep that radius below 4 mm",
        ),
    ],
)
def test_bad_wires_and_ports_are_refused(wires, plates, feed, message):
    with pytest.raises(mom.ProblemError, match=message):
        built(wires, plates, feed=feed)
