"""How a deck's cards are split into fields, and what their order means."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from support import DATA, deck, nec2c, needs_nec2c

import mom
from mom.formats.nec.reader import read_nec
from mom.formats.reading import open_template
from mom.studies.cases import Job

FILES = DATA / "faults" / "files"
WIRE = "GW 1 21 0 -5.1 9 0 5.1 9 1e-3"
FED = "FR 0 1 0 0 14.2; EX 0 1 11 0 1 0"
THREE = f"{WIRE}; GM 1 2 0 0 0 7.3 0 0 0; GE 0; FR 0 1 0 0 14.2"
RUNS = (
    f"{WIRE}; GE 0; SY x=40; FR 0 3 0 0 14 0.1; EX 0 1 11 0 1 0; LD 4 1 11 11 x 0; XQ; "
    "SY x=90; LD 4 1 11 11 x 0; XQ; FR 0 1 0 0 14.6; LD -1; EX 0 1 8 0 1 0; XQ; "
    f"NX; CE; GW 1 21 0 -4.8 9 0 4.8 9 1e-3; GE 0; {FED}; XQ; EN"
)


def model(problem):
    return problem.replace(name="x", notes=[])


@pytest.mark.parametrize(
    ("name", "ohms"),
    [
        ("ld-spaced-unit", 14.5 - 14.6j),
        ("gw-spaced-unit", 70.5 + 1.7j),
        ("tab_expression", 117.4 - 4.2j),
        ("col_ld", 117.4 + 65.8j),
        ("col_fr", 67.4 - 34.2j),
        ("curly-quote", 70.5 + 1.7j),
        ("gx-load", 22.9 - 23.4j),
        ("ground-after-pattern", 35.7 - 2.7j),
        ("ex5", 239.5 - 259j),
        ("tl_1e99", 70.3 - 8.6j),
    ],
)
def test_impedance_of_a_deck_that_was_misread(name, ohms):
    assert mom.solve(mom.load(FILES / f"{name}.nec")).impedance == pytest.approx(ohms, rel=5e-3)


def test_a_negative_inductance():
    found = mom.solve(mom.load(FILES / "ld_negL.nec")).impedance
    assert found == pytest.approx(64.1 - 67.7j, rel=0.02)  # From nec2c, with 21 segments.


def test_a_new_group_of_lines_replaces_the_last():
    result = mom.solve(mom.load(FILES / "tl_split.nec"))
    assert result.impedance == pytest.approx(54.7 - 39.2j, rel=0.02)  # From nec2c, with 21 segments.
    assert "from line 9 on replace those from line 7" in result.warnings[0]


def test_symmetry_repeats_the_conductivity():
    """nec2c gives 82.5 %. It leaves out the skin resistance's next term, half the skin depth over the radius."""
    skin_depth = (np.pi * 7.1e6 * 4e-7 * np.pi * 1.4e6) ** -0.5
    loss = (1 / 0.825 - 1) * (1 + skin_depth / 2e-3)
    efficiency = mom.solve(mom.load(FILES / "gx-conductivity.nec")).efficiency
    assert efficiency == pytest.approx(1 / (1 + loss), abs=3e-3)


def test_mininec_ground_as_nec2_spells_it():
    result = mom.solve(mom.load(FILES / "gn1-gd.nec"))
    assert result.problem.ground.model == "mininec"
    assert result.peak_gain_dbi[0] == pytest.approx(-0.04, abs=0.03)


def test_a_wire_thicker_than_the_coat_stays_bare():
    problem = mom.load(FILES / "ld7thick.nec")
    assert model(problem) == model(
        read_nec((FILES / "ld7thick.nec").read_text().replace("LD 7 0", "LD 7 1"), "a")
    )
    assert "wire 2 is thicker" in problem.notes[0]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("LD 0 1 4 4 2 2.2 uH 47 pF", "LD 0 1 4 4 2 2.2uH 47pF"),
        ("LD,0,1,4,4,2,2.2 \N{MICRO SIGN}H", "LD 0 1 4 4 2 2.2uH"),
        ("SY uH=1e-6, a=2; LD 0 1 4 4 2 a uH", "LD 0 1 4 4 2 2uH"),
        ("SY m=30; LD 4 1 4 4 20 m", "LD 4 1 4 4 20 30"),
        ("TL 1 4 1 15 50 3/4 ft 0 0", "TL 1 4 1 15 50 0.75ft"),
        ("SY x=70; LD\t4\t1\t4\t4\tx -50\t0", "LD 4 1 4 4 20 0"),
        ("LD\t4 1 4 4\t70 -50", "LD 4 1 4 4 70 -50"),
        ("LD\t4\t1\t4\t4\t\t70\t\t-50", "LD 4 1 4 4 70 -50"),
        ("LD  4    1    4            50.      100.  a coil", "LD 4 1 4 4 50 100"),
        ("LD  5                    3.7E7", "LD 5 0 0 0 3.7e7"),
        ("LD  4    1    4    450.0000000-20.000000", "LD 4 1 4 4 50 -20"),
        ("LD 4 1 4 4 50 \N{MINUS SIGN}20 \N{RIGHT SINGLE QUOTATION MARK}3 turns", "LD 4 1 4 4 50 -20"),
        ("LD 4 1 4 4 1e99", "LD 4 1 4 4 1e12"),
        ("IS 0 1 3 9 2.3 1e-10 .002", "LD 7 1 3 9 2.3 .002"),
        ("IS 0 1 3 9 2.3 1e-10 .002; IS -1; VC; UM 0 0 0 0 1 1e-10", ""),
        ("TL 1 4 1 15 50; NT 0 -1", ""),
        ("LD 4 1 4 4 50; PT -1; LD 4 1 6 6 9", "LD 4 1 4 4 50; LD 4 1 6 6 9"),
    ],
)
def test_two_spellings_of_one_model(written, meant):
    assert model(deck(f"{WIRE}; GE; {FED}; {written}")) == model(deck(f"{WIRE}; GE; {FED}; {meant}"))


@pytest.mark.parametrize(
    ("card", "first", "second"),
    [
        ("LD  4    1    4             15       100", "4, 1, 4, 15, 100", "4, 1, 4, 0, 15, 100"),
        ("LD\t4\t1\t4\t\t15\t100", "4, 1, 4, 15, 100", "4, 1, 4, 0, 15, 100"),
        ("LD\t4\t1\t4\t4\t70 -50", "4, 1, 4, 4, 70, -50", "4, 1, 4, 4, 70 -50"),
        ("TL 1 4 1 15 50 3 in total", "1, 4, 1, 15, 50, 3 in, total", "1, 4, 1, 15, 50, 3, in, total"),
    ],
)
def test_two_readings_are_both_shown(card, first, second):
    with pytest.raises(mom.ProblemError, match=f":5: ..: can be read as '{first}' or as '{second}'"):
        deck(f"{WIRE}; GE; {FED}; {card}")


ARM = "GW 1 21 1.3 1.1 2 1.3 1.1 12 1e-3"
LOADED = f"{FED}; LD 4 1 9 9 60 250; LD 4 2 11 11 0 -400"


@needs_nec2c
@pytest.mark.parametrize(
    "cards",
    [
        f"{THREE}; LD 4 1 5 5 90; EX 0 1 11 0 1 0; LD 4 2 11 11 0 80",
        f"{THREE}; EX 0 2 11 0 1 0; EK; EX 0 1 11 0 1 0",
        f"{THREE}; TL 1 11 2 11 300; LD 4 3 11 11 20; NT 1 11 3 11 0 .002 0 .004 0 .001; EX 0 1 11 0 1 0",
        f"{ARM}; GR 1 3; GE 0; {LOADED}",
        f"{ARM}; GX 1 100; GX 2 010; GS 0 0 1.01; GE 0; {LOADED}",
        f"{ARM}; GX 1 110; GM 0 0 20 0 0 0 0 5 0; GE 0; {LOADED}",
        f"{ARM}; GX 1 100; GM 0 0 20 0 0 0 0 5 0; GE 1; GN 1; {LOADED}",
        f"{ARM}; GX 1 100; GM 0 0 0 0 0 0 1 0 2; GE 0; {LOADED}",
        f"{ARM}; GX 1 100; GW 3 3 9 9 9 9 9 10 1e-3; GE 0; {LOADED}",
    ],
)
def test_groups_and_symmetry_are_those_of_nec2c(cards, tmp_path):
    expected, _ = nec2c(f"CE; {cards}; XQ; EN", tmp_path)
    assert mom.solve(deck(cards)).impedance == pytest.approx(expected, rel=0.04)


def test_loads_that_are_already_symmetric_are_not_doubled():
    problem = deck(f"{ARM}; GX 1 100; GE 0; {FED}; LD 4 1 9 9 60; LD 4 2 9 9 60")
    assert (len(problem.loads), list(problem.notes)) == (2, [])


@pytest.mark.parametrize(
    ("cards", "border"),
    [
        ("GN 2 0 0 0 13 .005; GD 0 0 0 0 81 5 20 3; RP 2", {"x": 20}),
        ("GN 2 0 0 0 13 .005 81 5 20 3; RP 0; RP 3", {"radius": 20}),
        ("GN 1; GD 1 0 0 0 81 5 20 3; RP 0", {"x": 20}),
    ],
)
def test_the_second_medium(cards, border):
    expected = mom.SecondMedium(permittivity=81, conductivity=5, height=-3, **border)
    assert deck(f"{WIRE}; GE 1; {FED}; {cards}").ground.second_medium == expected


def test_a_second_medium_that_no_pattern_asks_for():
    problem = deck(f"{WIRE}; GE 1; {FED}; GN 1; GD 0 0 0 0 13 .005; RP 0")
    assert problem.ground == "perfect"
    assert "line 6 is not used" in problem.notes[0]


def test_xnec2c_applies_every_card():
    late = f"{WIRE}; GE 1; {FED}; FR 0 1 0 0 21.2; RP 0; GN 1; NE 0 1 1 1"
    assert deck(late).ground is None
    problem = deck(f"CM NEC2 Input File created or edited by xnec2c 4.4; CE; {late}")
    assert (problem.ground, list(problem.frequencies), list(problem.notes)) == (
        "perfect",
        [14.2e6, 21.2e6],
        [],
    )


@pytest.fixture
def runs(whip, tmp_path):
    (path := tmp_path / "runs.nec").write_text(RUNS.replace("; ", "\n"))
    return path


@needs_nec2c
def test_each_run_is_that_of_nec2c(runs, tmp_path):
    expected, _ = nec2c(
        f"CE; {RUNS.replace('SY x=40; ', '').replace('SY x=90; ', '')}".replace(" x ", " 40 ", 1).replace(
            " x ", " 90 "
        ),
        tmp_path,
    )
    found = [np.ravel(mom.solve(mom.load(runs, run=run)).impedance) for run in (1, 2, 3, 4)]
    assert np.concatenate(found) == pytest.approx(np.ravel(expected), rel=0.03)


def test_a_deck_says_how_many_runs_it_has(runs):
    assert "has 4 runs" in mom.load(runs).notes[0]
    assert not mom.load(runs, run=1).notes
    for run, words in ((5, "choose 1 to 4"), (0, "whole number"), (1.5, "whole number")):
        with pytest.raises(mom.ProblemError, match=words):
            mom.load(runs, run=run)
    with pytest.raises(mom.ProblemError, match="only a NEC deck"):
        mom.load(FILES / "dipole.yaml", run=2)


def test_a_fault_stops_only_its_own_run():
    text = f"{WIRE}; GE; {FED}; XQ; EX 4 1 1; XQ; NX; GF 0; GE; XQ".replace("; ", "\n")
    assert "has 3 runs" in read_nec(text, "a").notes[0]
    for run, words in ((2, "point current"), (3, "Green")):
        with pytest.raises(mom.ProblemError, match=words):
            read_nec(text, "a", run=run)


def test_a_record_belongs_to_its_run(runs):
    prints = [Job(open_template(runs).of_run(run)).fingerprint() for run in (None, 1, 2, 3)]
    assert prints[0] == prints[1]
    assert len(set(prints)) == 3


def test_every_command_takes_a_run(runs, frill):
    assert "14600000" in json.dumps(json.loads(frill(f"run {runs} --run 3 --json").out))
    for line in ("run {}", "convert {} out.yaml", "fields {} --point 1,1,1", "study {}", "optimize {}"):
        assert "has no run 5" in frill(f"{line.format(runs)} --run 5").err


SEEDS = [path.read_bytes() for path in [*sorted(FILES.glob("*.nec")), DATA / "samples" / "phased.nec"]]
SCRAPS = [
    *(bytes([byte]) for byte in b"0123567-,.\n\t '%(^#*=\x00\x91\xff"),
    *b"-1 1e29 1e-29 1e99 1e400 nan 999999 ft uH 50% GR GX GS GM GC GE NT GN GD IS UM LD EX FR XQ RP NX SY".split(),
    b"",
    b"     ",
]
LINES = [b"\n" + line + b"\n" for line in b"\n".join(SEEDS).splitlines()]
CHANGES = st.sampled_from(SCRAPS) | st.sampled_from(LINES)


@st.composite
def mutants(draw):
    words = re.findall(rb"[\w.]+|\W", draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(1, 4))):
        words[draw(st.integers(0, len(words) - 1))] = draw(CHANGES)
    return b"".join(words)


@seed(13)
@settings(max_examples=120)
@given(data=mutants() | st.binary(max_size=300), run=st.sampled_from([None, None, 2]))
def test_any_bytes_give_a_problem_or_a_one_line_error(data, run, tmp_path_factory):
    (path := tmp_path_factory.getbasetemp() / "fuzz.nec").write_bytes(data)
    try:
        assert np.isfinite(mom.load(path, run=run).structure().wiring.points).all()
    except mom.ProblemError as error:
        assert re.fullmatch(r".*fuzz\.nec(:\d+)?: .+", str(error))


def test_a_doubled_comma_is_an_empty_field_unless_it_pushes_a_value_off_the_card():
    cards = "GW 1 11 0 0 -.24 0 0 .24 .001; GE; EX 0,1,6,,{}; FR 0 1 0 0 300; EN"
    amplitudes = [deck(cards.format(rest)).structure().sources[0].amplitude for rest in ("3,0", "0,0.,2")]
    assert amplitudes == pytest.approx([3, 2j])
