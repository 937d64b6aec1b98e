"""The geometry cards of NEC-2 and NEC-4, judged by nec2c's segments and by closed forms."""

import random
import re

import numpy as np
import pytest
from support import DATA, deck, nec2c, needs_nec2c

import mom
from mom.formats.nec.cards import Deck
from mom.formats.nec.geometry import Geometry

FAULTS = DATA / "faults" / "files"
FED = "GE 0; EX 0 1 1 0 1 0; FR 0 1 0 0 30 0"
TWO_WIRES = "GW 1 5 0 0 1 0 0 2 1e-3; GW 2 4 1 0 1 1 0 2 1e-3"


def geometry(cards):
    notes = []
    made = Geometry(notes)
    for card in Deck(cards.replace("; ", "\n"), "deck.nec").cards():
        made.read(card)
    made.close()
    return made.wires, notes


def segments(cards):
    """The start and the end of each segment, as rows of x, y, z and the radius, and its tag."""
    wires, _ = geometry(cards)
    rings = [wire.curve.point(wire.step * np.arange(wire.segments + 1)).T for wire in wires]
    tags = np.repeat([wire.tag for wire in wires], [wire.segments for wire in wires])
    return np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings]), tags


def corners(cards):
    starts, ends, _ = segments(cards)
    return np.vstack([starts, ends[-1]])[:, :3]


def lengths(cards):
    return np.linalg.norm(np.diff(corners(cards), axis=0), axis=1)


@needs_nec2c
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        # nec2c divides by a flat spiral's length, so it gets a cone of next to no height.
        ("GH 1 47 0.31 0 0.4 0.4 1.33 1.33 0.01", "GH 1 47 1e-6 3e-6 0.4 0.4 1.33 1.33 0.01"),
        ("GH 1 47 -0.4 0 1.3 1.1 0.3 0.2 0.01", "GH 1 47 -1e-6 2.5e-6 1.3 1.1 0.3 0.2 0.01"),
        ("GH 1 31 0.4 -1.1 0.4 0.5 1.3 0 0.01", None),
        ("GH 1 90 31 140 52 52 11 11 1", None),
        ("GH 1 90 31 140 17 17 17 17 1", None),
        ("GH 1 83 4.3 1.72 0.6 0.6 0.01 0.01 0", "GH 1 83 0.4 1.72 0.6 0.6 0.6 0.6 0.01"),
        ("GH 1 83 -4.3 1.72 0.6 0.6 0.01 0.01 1", "GH 1 83 -0.4 1.72 0.6 0.6 0.6 0.6 0.01"),
        ("GH 1 37 4.3 1.72 0.6 0.2 0.01 0.01 1", "GH 1 37 0.4 1.72 0.6 0.6 0.2 0.2 0.01"),
        ("GW 1 7 0 0 1 3 1 2 0; GC 0 0 1.3 0.01 0.04", None),
        ("GW 1 4 0 0 0 0 0 15 0; GC 1 0 0 .01 .04 1", "GW 1 4 0 0 0 0 0 15 0; GC 0 0 2 .01 .04"),
        ("GW 1 9 0 0 0 0 0 15 0; GC 2 0 0 .01 .04 8 1", "GW 1 4 0 0 0 0 0 15 0; GC 0 0 .5 .01 .04"),
        ("GW 1 0 0 0 0 0 0 15 0; GC 2 0 0 .01 .01 3 3", "GW 1 5 0 0 0 0 0 15 .01"),
        (f"GW 7 0 3 3 3 4 4 4 1e-3; GA 8 0 1 0 90 1e-3; {TWO_WIRES}", None),
        (f"{TWO_WIRES}; GS 1", f"{TWO_WIRES}; GS 0 0 0.3048"),
        (f"{TWO_WIRES}; GS 2", f"{TWO_WIRES}; GS 0 0 0.0254"),
        (f"{TWO_WIRES}; GM 2 2 0 0 50 0 0 0 2 1 2 4", f"{TWO_WIRES}; GM 2 2 0 0 50 0 0 0 2"),
        (f"{TWO_WIRES}; GM 2 1 0 0 0 0 3 0 0 2 more wires", f"{TWO_WIRES}; GM 2 1 0 0 0 0 3 0 0"),
    ],
)
def test_segments_are_those_of_nec2c(ours, theirs, tmp_path):
    nec2c(f"CE; {theirs or ours}; GE 0; EN", tmp_path)
    table = (tmp_path / "out.txt").read_text().partition("SEGMENTATION DATA")[2]
    rows = np.array([line.split() for line in re.findall(r"^ +\d+(?: +[-\d.]+){11}$", table, re.M)], float)
    starts, ends, tags = segments(ours)
    assert (starts + ends) / 2 == pytest.approx(rows[:, [1, 2, 3, 7]], abs=1e-4)
    assert np.linalg.norm(ends - starts, axis=1) == pytest.approx(rows[:, 4], abs=1e-4)
    assert tags.tolist() == rows[:, 11].tolist()


def test_a_logarithmic_spiral_grows_by_a_ratio_on_a_cone():
    card = "GH 1 53 -3.7 0.83 0.11 0.47 0.001 0.004 0"
    x, y, z = corners(card).T
    assert np.hypot(x, y) == pytest.approx(np.geomspace(0.11, 0.47, 54))
    assert z == pytest.approx(0.83 * (np.hypot(x, y) - 0.11) / 0.36)
    assert np.unwrap(np.arctan2(y, x)) == pytest.approx(np.linspace(0, -3.7 * 2 * np.pi, 54))
    assert segments(card)[0][:, 3] == pytest.approx(np.geomspace(0.001, 0.004, 53))


def test_a_helix_that_either_program_could_mean_is_refused_until_the_deck_says_which():
    card = "GH 1 200 9 300 50 50 3 3 1"
    with pytest.raises(mom.ProblemError, match=r"NEC-2 .* 33.33 turns .* NEC-4 as 9 turns .* NEC2 or NEC4"):
        geometry(card)
    assert segments(f"{card} NEC2")[0][-1, 3] == 1
    assert segments(f"{card} NEC4")[0][-1, 3] == 3
    assert segments(f"GW 2 4 0 0 0 0 0 15 0; GC 1 0 0 .01 .04 1; {card}")[0][-1, 3] == 3


@pytest.mark.parametrize("seed", range(4))
def test_a_catenary_is_the_same_from_its_height_its_sag_and_its_length(seed):
    a, first, span, bearing, share = np.random.default_rng(seed).uniform(
        [4, -30, 9, 0, 0.1], [90, 5, 40, 6, 0.9]
    )

    def point(x):
        return np.array([x * np.cos(bearing), x * np.sin(bearing), a * np.cosh(x / a)]).T

    start, end, between = point(first), point(first + span), point(first + share * span)
    arcs = np.linspace(a * np.sinh(first / a), a * np.sinh((first + span) / a), 24)
    sag = (start + share * (end - start) - between)[2]
    for shape in ((1, share * span, between[2]), (2, share * span, sag), (3, np.ptp(arcs))):
        card = "CW 1 23 " + " ".join(map(str, (*start, *end, 1e-3, *shape)))
        assert corners(card) == pytest.approx(point(a * np.arcsinh(arcs / a)), abs=1e-7)


@pytest.mark.parametrize("shape", ["2 1.5 0", "3 5"])
def test_a_taut_catenary_is_straight(shape):
    assert corners(f"CW 1 4 0 0 1 3 0 5 1e-3 {shape}") == pytest.approx(np.linspace([0, 0, 1], [3, 0, 5], 5))


def test_a_taper_between_two_lengths_keeps_the_first_and_comes_near_the_last():
    steps = lengths("GW 1 3 0 0 0 0 0.232 0 0; GC 2 0 0 .001 .001 .05 .01")
    assert (len(steps), steps[0], steps.sum()) == pytest.approx((9, 0.05, 0.232))
    assert steps[-1] == pytest.approx(0.01, rel=0.05)
    assert steps[1:] / steps[:-1] == pytest.approx(steps[1] / steps[0])


@pytest.mark.parametrize(
    ("fields", "moved"),
    [("1 1 1 5", (0, 5)), ("1 3 2 2", (2, 7)), ("0 2 0 3", (1, 3)), ("2 3", (7, 9)), ("1 0 1", (0, 5))],
)
def test_gm_moves_or_copies_a_range_of_segments(fields, moved):
    before, _, tags = segments(TWO_WIRES)
    chosen, shift = slice(*moved), np.array([0, 0.7, 0, 0])
    copies, _, new_tags = segments(f"{TWO_WIRES}; GM 4 1 0 0 0 0 0.7 0 {fields}")
    assert copies == pytest.approx(np.vstack([before, before[chosen] + shift]))
    assert new_tags.tolist() == [*tags, *tags[chosen] + 4]
    before[chosen] += shift
    assert segments(f"{TWO_WIRES}; GM 0 0 0 0 0 0 0.7 0 {fields}")[0] == pytest.approx(before)
    assert "as in NEC-4" in geometry(f"{TWO_WIRES}; GM 0 0 0 0 0 0 0.7 0 {fields}")[1][0]


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ("GH 1 90 .3 2.7 .1 .1 .1 .1", "radius is missing.*fields 7 and 8"),
        ("GH 1 90 .3 0 .1 .1 .1 .1 1e-3", "no length and one radius"),
        ("GH 1 90 3 1 0 .1 1e-3 1e-3 0", "helix's radius is 0"),
        ("GW 1 5 0 0 0 0 0 1 0; GC 1 0 0 1e-3 1e-3 2", "longer than the wire"),
        ("GW 1 5 0 0 0 0 0 1 0; GC 3 0 0 1e-3 1e-3 .1", "field 1 is 3"),
        ("CW 1 9 0 0 5 9 0 5 1e-3 3 8", "shorter than the 9"),
        ("CW 1 9 0 0 5 9 0 5 1e-3 1 4 6", "passes above"),
        ("CW 1 9 0 0 5 9 0 5 1e-3 2 10 1", "not between the ends"),
        ("CW 1 9 0 0 5 0 0 9 1e-3 3 8", "level distance"),
        (f"{TWO_WIRES}; GM 0 0 0 0 0 1 0 0 2 1 1 2", "ends before it starts"),
        (f"{TWO_WIRES}; GM 0 0 0 0 0 1 0 0 1 1 1 6", "tag 1 has no segment 6"),
    ],
)
def test_refusals(cards, words):
    with pytest.raises(mom.ProblemError, match=rf"deck.nec:\d: .*{words}"):
        geometry(cards)


def test_odd_numbers_give_wires_or_a_refusal():
    draw, values = (
        random.Random(4),
        ["0", "1", "1", "2", "3", "-1", "7", ".01", ".4", "1e-12", "1e20", "-1e20"],
    )
    cards = ["GH 3 7 2 1 .4 .2 .01 .01 1", "GC 2 0 0 .01 .01 .1 .4", "CW 3 7 0 0 2 3 0 1 .01 2 1 .4"]
    made = 0
    for _ in range(400):
        name, *fields = draw.choice([*cards, "GM 1 1 0 0 9 0 0 1 1 2 2 3"]).split()
        fields = [draw.choice(values) if draw.random() < 0.2 else field for field in fields]
        lead = "GW 3 5 0 0 0 0 3 0 0; " if name == "GC" else ""
        try:
            starts, ends, _ = segments(f"{TWO_WIRES}; {lead}{name} {' '.join(fields)}")
        except mom.ProblemError:
            continue
        made += 1
        assert np.isfinite([starts, ends]).all()
    assert 100 < made < 400


def test_a_wire_without_segments_is_left_out():
    result = mom.solve(mom.load(FAULTS / "gw-zero-segments.nec"))
    assert result.impedance[0, 0] == pytest.approx(70.2 + 0.5j, rel=0.02)  # nec2c, with 21 segments
    without = re.sub("GW 2.*\n", "", (FAULTS / "gw-zero-segments.nec").read_text())
    assert mom.load(FAULTS / "gw-zero-segments.nec").antenna == deck(without).antenna
    assert any("wire 2 has no segments" in warning for warning in result.warnings)


def test_nec4_helix_of_nine_fields_is_its_nec2_twin():
    twin = deck("GH 1 100 0.2 1 .16 .16 .16 .16 .001; GE 1; GN 1; EX 0 1 1 0 1 0; FR 0 1 0 0 300 0")
    assert mom.load(FAULTS / "nec4-helix-1.nec").antenna == twin.antenna


@needs_nec2c
def test_flat_spiral_solves_as_in_nec2c(tmp_path):
    path = FAULTS / "flat-spiral.nec"
    expected, _ = nec2c(path.read_text().replace("0.03 0 ", "1e-7 3e-7 "), tmp_path)
    assert mom.solve(mom.load(path)).impedance == pytest.approx(expected, rel=0.05)


def test_sources_on_two_wires_that_coincide_name_the_wires():
    with pytest.raises(mom.ProblemError, match=r"deck.nec:\d.* wires? 1 and .*2 coincide.*remove one"):
        deck("GW 1 5 0 -2 0 0 2 0 1e-3; GM 1 1 0 30 0 0 0 0 0; GE; EX 0 1 1 0 1 0; EX 0 2 1 0 2 0")


def test_equal_sources_on_two_wires_that_coincide_are_one():
    problem = deck("GW 1 5 0 -2 0 0 2 0 1e-3; GM 1 1 0 30 0 0 0 0 0; GE; EX 0 1 1 0 1 0; EX 0 2 1 0 1 0")
    assert len(problem.feeds) == 1
    assert any("they are one source" in note for note in problem.notes)


def test_buried_wires_are_named_before_one_that_only_skims_the_ground():
    cards = "GW 1 5 0 0 9 0 0 .001 .1; GW 2 1 0 0 .001 1 0 0 .002; GW 3 5 1 0 0 9 0 -.1 .002"
    with pytest.raises(mom.ProblemError, match="wire 3 is buried"):
        deck(f"{cards}; {FED}; GN 1")
