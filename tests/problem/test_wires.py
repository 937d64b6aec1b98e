"""Drawing wires, finding junctions, and the model checks."""

import re

import numpy as np
import pytest
from support import ONE_METRE, impedance, solve, wires

import mom

MAST = [(0, 0, -0.25), (0, 0, 0.25)]
CENTRE = {"wire": 1}


def structure(antenna, feed=CENTRE, **keys):
    return mom.Problem(antenna=antenna, frequency=ONE_METRE, feed=feed, **keys).structure()


def test_an_end_on_the_middle_of_a_wire_is_a_junction():
    stem, feed = [(0, 0, -0.2), (0, 0, 0.1)], {"wire": 1}
    whole = wires(stem, [(-0.1, 0, 0.1), (0.15, 0, 0.1)])
    parts = wires(stem, [(-0.1, 0, 0.1), (0, 0, 0.1)], [(0.15, 0, 0.1), (0, 0, 0.1)])
    assert impedance(whole, feed=feed) == pytest.approx(impedance(parts, feed=feed), rel=1e-6)
    assert not structure(whole).notes


def test_collinear_wires_become_one_whatever_their_direction():
    antenna = wires([(0, 0, 0.1), (0, 0, 0.25)], [(0, 0, 0.1), (0, 0, 0)], [(0, 0, -0.25), (0, 0, 1e-7)])
    assert len(structure(antenna, {"at": [0, 0, 0]}).conductors) == 1
    assert impedance(antenna, feed={"at": [0, 0, 0]}) == pytest.approx(
        impedance(mom.Dipole(length=0.5, radius=0.001)), rel=1e-5
    )


def test_a_feed_drives_along_its_wire_as_drawn():
    def mutual(second):
        return solve(wires(MAST, *second), feeds=[CENTRE, {"wire": 3, "at": "start"}]).z_matrix[0, 0, 1]

    up = [[(0.2, 0, -0.25), (0.2, 0, 0)], [(0.2, 0, 0), (0.2, 0, 0.25)]]
    down = [[(0.2, 0, 0), (0.2, 0, 0.25)], [(0.2, 0, 0), (0.2, 0, -0.25)]]
    assert mutual(down) == pytest.approx(-mutual(up))


def test_arcs_make_a_loop_and_polygons_tend_to_it():
    loop = impedance(mom.Loop(loop_radius=0.17, radius=0.001), 1e-4)
    halves = wires({"arc": {"loop_radius": 0.17, "angle": 180}, "mirror": "y"})
    assert impedance(halves, 1e-4, feed={"at": [0.17, 0, 0]}) == pytest.approx(loop, rel=1e-4)
    side = 0.17 * np.pi / 36
    apothem = side / np.tan(np.pi / 36)
    polygon = wires(
        {"points": [(apothem, -side, 0), (apothem, side, 0)], "copies": {"count": 36, "rotate": [0, 0, 10]}}
    )
    assert impedance(polygon, feed=CENTRE) == pytest.approx(loop, rel=0.02)


@pytest.mark.parametrize("left", [False, True])
def test_a_helix_radiates_its_own_hand(left):
    helix = {"from": [0.16, 0, 0.05], "turns": 6, "pitch": 0.22, "left_handed": left}
    result = solve(
        wires([(0.16, 0, 0), (0.16, 0, 0.05)], {"helix": helix}), ground="perfect", feed={"wire": 1, "at": 0}
    )
    up = result.pattern(0, 0)
    assert (up.left_dbi - up.right_dbi) * (1 if left else -1) > 12


def test_a_turned_yagi_keeps_its_figures_and_its_places():
    keys = {
        "radius": 0.002,
        "elements": [{"position": -0.2, "length": 0.5}, {"position": 0, "length": 0.46, "driven": True}],
    }
    loads = [{"at": [-0.2, 0.1, 0], "impedance": [0, 20]}]
    level, turned = (
        solve(mom.Yagi(**keys, **more), loads=loads) for more in ({}, {"rotate": (90, 0, 90), "height": 4})
    )
    assert turned.impedance == pytest.approx(level.impedance, rel=1e-5)
    assert turned.front_to_back_db == pytest.approx(level.front_to_back_db, abs=1e-3)
    assert turned.peak_direction[0, 1] == pytest.approx(90, abs=0.1)


def test_taper_and_fold_are_the_wires_that_they_describe():
    taper = [{"length": 0.1, "radius": 0.002}, {"radius": 0.001}]
    element = {"position": 0, "length": 0.48, "driven": True}
    assert impedance(mom.Yagi(taper=taper, elements=[element])) == pytest.approx(67.6159 - 28.0398j, rel=1e-3)
    folded = element | {"length": 0.46, "folded": {"spacing": 0.02}}
    assert impedance(mom.Yagi(radius=0.001, elements=[folded])) == pytest.approx(294.755 + 13.7039j, rel=1e-3)
    half = {"position": 0, "height": 0.23, "driven": True, "folded": {"spacing": 0.02}}
    assert impedance(mom.MonopoleYagi(radius=0.001, elements=[half])) == pytest.approx(
        (294.755 + 13.7039j) / 2, rel=1e-3
    )


def test_a_coax_at_a_junction_of_radials_acts_like_a_gap_there():
    antenna = wires(
        [(0, 0, 0), (0, 0, 0.24)],
        {"points": [(0, 0, 0), (0.25, 0, 0)], "copies": {"count": 4, "rotate": [0, 0, 90]}},
    )
    coax, gap = (
        impedance(antenna, feed={"wire": 1, "at": "start", "type": kind}) for kind in ("coax", "gap")
    )
    assert coax == pytest.approx(gap, rel=0.02)


def test_crossed_dipoles_stay_apart():
    result = solve(wires(MAST, [(-0.25, 0, 0), (0.25, 0, 0)]), feed={"wire": 1, "type": "gap", "width": 0.02})
    assert "wires 1 and 2 cross" in result.warnings[0]
    assert result.impedance[0, 0] == pytest.approx(
        impedance(wires(MAST), feed={"type": "gap", "wire": 1, "width": 0.02}), rel=2e-3
    )


@pytest.mark.parametrize(
    ("entries", "keys", "words"),
    [
        ([MAST, [(0, 0, 0.251), (0.1, 0, 0.3)]], {}, "wires 1 and 2 come within 1 mm"),
        ([MAST, [(0, 0, 0.1), (0, 0, 0.4)]], {}, "wires 1 and 2 coincide"),
        ([MAST, [(0.004, 0, -0.2), (0.004, 0, 0.2)]], {}, "too close.*4 radii"),
        ([MAST, [(0.0008, 0, 0.1), (0.1, 0, 0.1)]], {}, "wire 2 ends inside wire 1"),
        ([MAST], {"feed": {"wire": 1, "at": "end"}}, "free end of wire 1"),
        ([[(0, 0, 0.0005), (0, 0, 0.25)]], {"ground": "perfect"}, "wire 1 touches the ground, and is joined"),
        (
            [[(0, 0, 0), (0, 0, 0.25)], [(0, 0, 0), (1, 0, 0)]],
            {"ground": "perfect"},
            "wire 2 lies in the ground plane",
        ),
        (
            [{"points": [(0, 0, 0), (0, 0, 0.1), (0.1, 0, 0.1)], "radius": 0.02}],
            {"feed": {"at": [0, 0, 0.05]}},
            "wire 1 is too thick",
        ),
        ([MAST], {"frequency": 1e5}, "wavelengths long.*units"),
    ],
)
def test_warnings(entries, keys, words):
    warnings = solve(wires(*entries), **{"feed": CENTRE} | keys).warnings
    assert [warning for warning in warnings if re.search(words, warning)], warnings


@pytest.mark.parametrize(
    ("entries", "keys", "words"),
    [
        ([MAST], {"feed": {}}, "feed.at: is missing"),
        ([MAST], {"feed": {"at": [0.1, 0, 0]}}, "nearest is wire 1, 100 mm away"),
        ([MAST], {"feed": {"wire": "wip"}}, "no wire 'wip'"),
        ([MAST], {"feed": {"wire": 1, "at": "150%"}}, "is no place"),
        ([MAST, [(0, 0, 0), (0.1, 0, 0)]], {"feed": {"at": [0, 0, 0]}}, "junction of wires 1 and 2"),
        ([MAST], {"feed": None, "feeds": [CENTRE, CENTRE]}, r"feeds\[2\].*same place"),
        ([MAST], {"feeds": [CENTRE]}, "cannot go with feed"),
        ([MAST], {"ground": "perfect"}, "wire 1 is buried"),
        ([[(0, 0, 0), (0, 0, 0)]], {}, r"wires\[1\].points\[2\]: leaves the wire no length"),
        ([{"from": [0, 0, 0]}], {}, r"wires\[1\].to: is missing"),
        ([{"points": MAST, "copies": {"count": 6000, "move": [1, 0, 0]}, "mirror": "y"}], {}, "12,000 wires"),
        ([MAST], {"loads": [CENTRE]}, "has no value"),
        ([MAST], {"loads": [CENTRE | {"type": "trap", "inductance": "1 uH"}]}, "capacitance: is missing"),
        ([MAST], {"loads": [CENTRE | {"inductance": "1 pF"}]}, "unit that does not fit"),
        ([MAST], {"lines": [{"from": CENTRE, "to": "shak", "impedance": 50, "length": 1}]}, "node 'shak'"),
        ([MAST], {"feed": {"node": "shack"}}, "end of no line"),
        ([MAST, [(0.003, 0, -0.1), (0.003, 0, 0.1)]], {}, "coax.*reaches wire 2"),
    ],
)
def test_refusals(entries, keys, words):
    with pytest.raises(mom.ProblemError, match=words):
        structure(wires(*entries), **keys)
