"""Surface patches in decks, and plates written as wire grids."""

import re
import subprocess

import numpy as np
import pytest
from support import needs_nec2c

import mom
from mom.formats import yaml_writer
from mom.formats.nec.cards import Deck
from mom.formats.nec.geometry import Geometry
from mom.formats.nec.reader import read_nec
from mom.formats.nec.wire_grid import wire_grid
from mom.formats.nec.writer import render
from mom.geometry.plates import Plate
from mom.parts.motion import rotation

DIPOLE = "GW 1 9 3 0 2.76 3 0 3.24 1e-3"
FED = "GE 0; FR 0 1 0 0 300 0; EX 0 1 1 0 1 0"
SQUARE = "SM 4 4 -.2 -.2 0 .2 -.2 0; SC 0 0 .2 .2 0"


def read(cards):
    return read_nec(cards.replace("; ", "\n"), "a.nec")


def plates(cards):
    return read(f"{cards}; {DIPOLE}; {FED}").structure().plates


def patch(corners):
    numbers = [f"{value:.5f}" for value in np.ravel(corners)]
    return f"SP 0 {len(corners) - 1} {' '.join(numbers[:6])}; SC 0 0 {' '.join(numbers[6:])}"


def tiles(cells, turn=(0, 0, 0)):
    """Squares of 43 mm, in a seeded order and of either hand, rounded as in a deck."""
    rng, square = np.random.default_rng(18), np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    return "; ".join(
        patch(0.043 * (square[:: rng.choice([1, -1])] + np.append(cell, 0)) @ rotation(turn).T)
        for cell in rng.permutation(cells)
    )


@needs_nec2c
def test_patches_lie_where_nec2c_puts_them(tmp_path):
    text = (
        "SP 0 1 1 2 3 1.4 2 3; SC 0 1 1.5 2.3 3.1; SC 0 3 1.6 2.7 3.1 1.1 2.6 3.1; SC 0 1 1.6 2.9 3.6; "
        "GM 0 2 11 23 37 .3 .2 .9; SP 0 2 4 1 1 4.3 1.2 1; SC 0 0 4.1 1.5 1.4; GR 0 2; "
        f"SM 1 1 5 1 2 5.4 1.1 2; SC 0 0 5.5 1.6 2.2; GS 0 0 .31; GX 0 001; {DIPOLE}; GW 2 1 7 7 7 7 7 7.1 1e-3; "
        "GM 0 0 0 7 0 0 .4 0 2"
    ).replace("; ", "\n")
    # nec2c 1.3 stops at a second SC card, so it gets the SP cards that the manual says those stand for.
    spelt = text.replace("SC 0 3 1.6", "SP 0 3 1.1 2.3 3.1 1.5 2.3 3.1\nSC 0 3 1.6")
    spelt = spelt.replace("SC 0 1 1.6", "SP 0 1 1.1 2.6 3.1 1.6 2.7 3.1\nSC 0 1 1.6")
    (tmp_path / "in").write_text(f"CE\n{spelt}\nGE 0\nEN\n")
    subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=tmp_path, check=True)
    table = (tmp_path / "out").read_text().split("SURFACE PATCH DATA")[1].splitlines()
    rows = np.array([row.split() for row in table if re.fullmatch(r"\s*\d+(\s+[-.\d]+){13}", row)], float)
    geometry = Geometry(notes := [])
    for card in Deck(text, "a").cards():
        geometry.read(card)
    assert len(rows) == len(geometry.patches.drawn) == 42
    assert "on all patches above it" in notes[0]
    for row, ours in zip(rows, geometry.patches.drawn, strict=True):
        triangles = np.array([ours.corners[[0, k - 1, k]] for k in range(2, len(ours.corners))])
        centre = np.average(triangles.mean(axis=1), 0, [Plate("", part).area for part in triangles])
        assert [*centre, ours.area] == pytest.approx(row[[1, 2, 3, 7]], abs=2e-5)


def test_a_tilted_plate_of_400_rounded_patches_is_one_face():
    (plate,) = plates(tiles(list(np.ndindex(20, 20)), (17, 41, 63)))
    assert len(plate.corners) == 4
    assert plate.area == pytest.approx(0.86**2, rel=1e-4)


def test_an_outline_is_kept_and_a_hole_leaves_convex_faces():
    (bent,) = plates(tiles([cell for cell in np.ndindex(4, 4) if min(cell) < 2]))
    assert (len(bent.corners), bent.area) == (6, pytest.approx(12 * 0.043**2))
    frame = plates(tiles([cell for cell in np.ndindex(3, 3) if cell != (1, 1)]))
    assert [plate.area for plate in frame] == pytest.approx(
        [np.ptp(p.corners, axis=0)[:2].prod() for p in frame]
    )
    assert (len(frame), sum(plate.area for plate in frame)) == (4, pytest.approx(8 * 0.043**2))


def test_a_twisted_patch_is_two_triangles():
    halves = plates(patch([[0, 0, 0], [0.2, 0, 0], [0.2, 0.3, 0.04], [0, 0.3, 0]]))
    assert [(plate.name, len(plate.corners)) for plate in halves] == [
        (f"surface {n} of line 1", 3) for n in (1, 2)
    ]


def test_a_strip_with_rounded_corners_closes_into_a_can():
    side = (
        "SP 0 3 .088 -.01394 .3 .088 .01394 .3; SC 0 3 .088 .01394 .1 .088 -.01394 .1; SC 0 1 .088 .01394 0"
    )
    can = plates(f"{side}; SC 0 3 0 0 0 0 0 0; GR 0 20")
    assert sorted(len(plate.corners) for plate in can) == [4] * 20 + [20]
    assert len(np.unique(np.concatenate([plate.corners for plate in can]).round(9), axis=0)) == 40


@pytest.mark.parametrize("top", [0, 0.0013])
def test_two_layers_are_one_sheet_that_keeps_its_wire(top):
    upper = f"SM 4 4 .2 -.2 {top} -.2 -.2 {top}; SC 0 0 -.2 .2 {top}"
    problem = read(f"{SQUARE}; {upper}; GW 1 5 .05 .05 {top} .05 .05 .24 1e-4; {FED}")
    assert "line 3: patches lie on others" in problem.notes[-1]
    assert len(problem.structure().plates) == 1
    (foot,) = problem.structure().wiring.feet
    assert foot.centre == pytest.approx([0.05, 0.05, top / 2])


def test_symbols_and_units_give_corners():
    (plate,) = plates("SY w=31 cm; SM 2 2 0 0 0 w 0 0; SC 0 0 w 7 in 0")
    assert plate.area == pytest.approx(0.31 * 7 * 0.0254)


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ("SP 0 0 0 0 1 90 0 .01", ":2: SP: a patch given only by its centre and area .* give its corners"),
        ("SP 0 4 0 0 0 1 0 0", ":2: SP: there is no shape 4"),
        ("SM 0 3 0 0 0 1 0 0", ":2: SM: needs the numbers"),
        ("SM 2 3 0 0 0 1 0 0", ":2: SM: no SC card follows"),
        (f"{SQUARE}; SC 0 1 1 1 1", ":4: SC: must follow"),
        ("SP 0 1 0 0 0 1 0 0; SC 0 0 1 1 0; SC 0 2 1 2 0", ":4: SC: continues a patch with the shape 2"),
        ("SP 0 2 0 0 0 1 0 0; SC 0 0 2 0 0", ":2: SP: the patch has no area"),
        ("SP 0 3 0 0 0 1 0 0; SC 0 0 0 1 0 1 1 0", ":2: SP: two sides of the patch cross"),
        (f"{SQUARE}; GR 0 150; GR 0 150", ":5: GR: makes over"),
        (f"{SQUARE}; GM 0 0 0 0 0 0 0 1; GN 2 0 0 0 13 .005", ":5: GN: real ground .* line 2"),
        (f"{SQUARE}; SM 1 1 0 -.1 -.1 0 .1 -.1; SC 0 0 0 .1 .1", r"a.nec:[24]: .*surface of line [24]"),
    ],
)
def test_a_bad_surface_is_refused_at_its_line(cards, message):
    with pytest.raises(mom.ProblemError, match=message):
        read(f"{DIPOLE}; {cards}; {FED}")


def test_a_plate_in_a_plane_wave_needs_no_wires():
    problem = read(f"{SQUARE}; GE 0; EX 1 1 1 0 0 0 0; FR 0 1 0 0 290")
    assert (len(problem.structure().plates), problem.structure().conductors) == (1, ())
    assert render(problem)[0].count(b"\nGW ") == 2 * 8 * 9
    with pytest.raises(mom.ProblemError, match="has no wires"):
        read(f"{SQUARE}; {FED}")


def on(mount, **keys):
    antenna = {"type": "monopole", "height": 0.23, "radius": 1e-3, "mount": mount}
    return mom.Problem(antenna=antenna, frequency="300 MHz", **keys)


BOX = {"type": "box", "size": [0.21, 0.13, 0.08], "at": [0.037, -0.02]}


def test_yaml_keeps_plates_and_mounts(tmp_path):
    for problem in (on(BOX), read(f"{tiles([(0, 0), (1, 0), (1, 1)], (17, 41, 63))}; {DIPOLE}; {FED}")):
        (tmp_path / "a.yaml").write_bytes(yaml_writer.render(problem))
        ours, again = (
            np.array([plate.corners for plate in one.structure().plates])
            for one in (problem, mom.load(tmp_path / "a.yaml"))
        )
        assert ours.size
        assert again == pytest.approx(ours, abs=1e-11)


def test_a_box_is_written_as_a_closed_grid_with_the_whip_on_a_node():
    text, notes = render(on(BOX, material="copper"))
    cards = [line.split() for line in text.decode().splitlines()]
    wires = np.array([card[2:] for card in cards if card[0] == "GW"], float)
    whip, grid = wires[wires[:, -1] == 1e-3], wires[wires[:, -1] != 1e-3]
    assert any(f"a grid of {len(grid)} wires" in note for note in notes)
    nodes, degree = np.unique(grid[:, 1:7].reshape(-1, 3).round(7), axis=0, return_counts=True)
    assert np.bincount(degree).tolist() == [0, 0, 0, 8, len(nodes) - 8]
    assert np.abs(nodes - whip[0, 1:4]).max(axis=1).min() < 1e-7
    # Each of the two directions has the box's area.
    area = 2 * np.pi * grid[:, 7] @ np.linalg.norm(grid[:, 4:7] - grid[:, 1:4], axis=1)
    assert area == pytest.approx(2 * 2 * (0.21 * 0.13 + 0.21 * 0.08 + 0.13 * 0.08), rel=0.02)
    assert whip[:, 0].tolist() == [np.ceil(0.23 / (0.21 / 8))]
    first = int(whip[:, 0].sum()) + 1
    assert ["LD", "5", "0", str(first), str(first + len(grid) - 1)] in [card[:5] for card in cards]
    assert not read_nec(text.decode(), "a").structure().plates


def test_a_fin_shares_its_grid_line_and_other_shapes_are_refused():
    base = Plate("the base", np.array([[0, 0, 0], [0.4, 0, 0], [0.4, 0.3, 0], [0, 0.3, 0.0]]))

    def fin(y):
        return Plate("the fin", np.array([[0.07, 0.11, 0], [0.29, y, 0], [0.29, y, 0.1], [0.07, 0.11, 0.1]]))

    wires = wire_grid([base, fin(0.11)], [np.array([0.18, 0.23, 0])], 0.05)
    ends = {
        name: {tuple(end.round(9)) for one in wires if one.plate.name == name for end in (one.start, one.end)}
        for name in ("the base", "the fin")
    }
    low = {end for end in ends["the fin"] if not end[2]}
    assert low == {end for end in ends["the base"] if end[1] == 0.11 and 0.07 <= end[0] <= 0.29}
    assert (0.18, 0.11, 0) in low
    assert all(max(one.start[2], one.end[2]) > 0 for one in wire_grid([fin(0.11)], [], 0.05, grounded=True))
    with pytest.raises(mom.ProblemError, match="stands on the base at a slant"):
        wire_grid([base, fin(0.2)], [], 0.05)
    with pytest.raises(mom.ProblemError, match="the sail is no rectangle"):
        wire_grid([Plate("the sail", base.corners[:3])], [], 0.05)
    with pytest.raises(mom.ProblemError, match="needs over 20,000 wires"):
        wire_grid([base], [], 1e-3)
