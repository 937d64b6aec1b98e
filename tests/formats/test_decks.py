"""Reading NEC decks."""

import random
import re

import numpy as np
import pytest
from support import DATA, deck, nec2c, needs_nec2c, solve

import mom
from mom.formats.nec.reader import read_nec

NEC = (DATA / "samples" / "phased.nec").read_text()
DIPOLE = "GW 1 21 0 0 -0.24 0 0 0.24 1e-4"
FED = "GE 0; FR 0 1 0 0 300 0; EX 0 1 11 0 1 0"


@needs_nec2c
@pytest.mark.parametrize(
    "cards",
    [
        f"{DIPOLE}; GM 1 2 10 20 30 0.2 0.1 0 1; GM 5 0 0 0 40 0 0 0.1 3; {FED}; EX 0 8 5 0 0 2",
        f"{DIPOLE}; GM 0 0 0 10 0 0.2 0.1 0.3 0; GX 1 101; {FED}; EX 0 3 11 0 1 1; EX 0 2 9 0 1 0",
        f"{DIPOLE}; GM 0 0 0 0 0 0.2 0 0 0; GR 0 3; GS 0 0 1.02; GM 0 0 0 0 0 0 0 0.01 1; GW 9 3 1 1 "
        f"1 1 1 1.1 1e-4; {FED}; EX 0 1 53 0 0 1; LD 4 0 32 32 50 50",
        "GA 1 45 0.17 20 380 1e-4; GW 2 21 -0.2 0.1 0.1 0.2 0.1 0.3 1e-4; " + FED,
        *(
            f"GH 1 150 {pitch} {length} 0.16 0.16 0.16 0.16 2e-4; GW 2 21 0 0.3 0.1 0.45 0.3 0.2 "
            "2e-4; GE 0; EX 0 1 9 0 1 0; EX 0 2 11 0 1 0; FR 0 1 0 0 300 0"
            for pitch, length in ((0.2, 0.5), (0.2, -0.5), (-0.2, 0.5))
        ),
        "GH 1 99 0.1 0.25 0.05 0.08 0.1 0.12 1e-4; GE 0; EX 0 1 50 0 1 0; FR 0 1 0 0 330 0",
        f"GW 1 21 0 0 -0.24 0 0 0.24 0; GC 0 0 1.05 1e-4 1e-4; {FED}",
        f"{DIPOLE}; {FED}; LD 5 1 1 9 2e6; LD 2 1 15 21 100 1e-7 0; LD 1 1 4 4 900 5e-8 1e-12",
        f"{DIPOLE}; {FED}; LD 0 0 0 0 3 2e-9 0; LD 3 1 2 12 9000 0 1e-9",
        f"{DIPOLE}; GM 1 1 0 0 0 0.2 0 0 0; {FED}; TL 1 11 2 11 -200 0 0 0 0.002 0.001; LD 4 1 11 11 10 -30",
        f"{DIPOLE}; GM 1 1 0 0 0 0.2 0 0 0; {FED}; NT 1 11 2 8 0.001 0.004 0 -0.006 0.002 0.003",
        f"{DIPOLE}; GW 2 20 -0.2 0 0.12 0.2 0 0.12 1e-4; GW 3 20 0.1 -0.2 0.12 0.1 0.2 0.12 1e-4; {FED}".replace(
            "GW 1 21", "GW 1 24"
        ),
        "GW 1 15 0 0 0 0.05 0 0.24 1e-4; GE 1; GN 1; EX 0 1 1 0 1 0; FR 0 1 0 0 300 0",
    ],
)
def test_cards_mean_what_they_do_in_nec2c(cards, tmp_path):
    expected, _ = nec2c(f"CE; {cards}; XQ; EN", tmp_path)
    assert mom.solve(deck(cards)).impedance == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    "cards",
    [
        "gw1,21,0,0,-.24,0,0,.24,1e-4,; ge; ex0,1,11,0,1.,0.; fr 0,0,0,0,300.; en; Any text",
        f"SY mm=2 ' a name that is also a unit; sy L = 0.12 * mm, r=0.1mm; GW 1 20.6 0 0 -L 0 0 (L + 1) - 1 r; {FED}",
        f"GW\t1\t21\t0\t0\t0 -0.24\t0\t0\t0.24\t1e-4 ! remark; {FED}; RP 0 1 1; PT -1; EK",
        f"GW  1   21       0.0       0.0-0.2400000       0.0       0.0 0.24000000.00010000; {FED}",
        f"GW 1 21 0.0E+00 0.00000E+00-2.40000E-01 0 0 2.4E-01 1E-04 the element; {FED}",
        f"CM Title; more comment; CE; {DIPOLE}; GE 0 -1 0; EX 0 1 50% 0 1; FR 0 1 0 0 300",
        f"GW 1 21 0 0 -0,24 0 0 0,24 0,0001; {FED}",
        "GW 7 10 0 0 -240 0 0 -80/7 .1; GW 8 11 0 0 -80/7 0 0 240 .1; GS 0 0 mm; GE; EX 6 0 11 0 2 0; FR 0 1 0 0 300",
    ],
)
def test_dialects(cards):
    assert mom.solve(deck(cards)).impedance == pytest.approx(
        mom.solve(deck(f"{DIPOLE}; {FED}")).impedance, rel=1e-6
    )


def test_4nec2_traps_and_insulation():
    found = deck(f"{DIPOLE}; {FED}; LD 6 1 4 4 50 20nH 2pF; LD 7 0 0 0 3 0.3mm")
    antenna = mom.Dipole(length=0.48, radius=1e-4, insulation={"permittivity": 3, "outer_radius": 3e-4})
    trap = {
        "type": "trap",
        "inductance": 2e-8,
        "capacitance": 2e-12,
        "q": 50,
        "at": 3.5 / 21,
        "width": 0.48 / 21,
    }
    expected = solve(antenna, frequency=3e8, feed={"type": "gap", "width": 0.48 / 21}, loads=[trap])
    assert mom.solve(found).impedance == pytest.approx(expected.impedance, rel=1e-6)


def test_runs_and_frequencies():
    problem = deck(f"{DIPOLE}; {FED}; XQ; FR 1 3 0 0 100 2; XQ; LD 4 1 3 3 50; XQ")
    assert problem.frequencies == pytest.approx([3e8, 1e8, 2e8, 4e8])
    assert "from line 8 on are not used" in mom.solve(problem).warnings[0]
    assert "299.8" in deck(f"{DIPOLE}; GE; EX 0 1 11").notes[0]


def test_a_remote_anchor_does_not_blur_the_pattern():
    result = mom.solve(
        deck(f"{DIPOLE}; GW 2 1 5000 0 0 5000 0 0.01 1e-5; {FED}; TL 1 11 2 1 50 0.2 0 0 1e10 0")
    )
    assert result.peak_gain_dbi[0] == pytest.approx(2.14, abs=0.02)
    assert not result.warnings


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        (f"{DIPOLE}; SP 0 0 1 1 1; {FED}", ":2: SP: a patch given only by its centre and area"),
        (f"GF; {DIPOLE}; {FED}", ":1: GF"),
        (f"{DIPOLE}; {FED}; OM 0", ":5: OM: this NEC-4 card"),
        (f"{DIPOLE}; {FED}; IS 0 1 0 0 2 5 0.1", ":5: IS: a sheath that conducts"),
        (f"{DIPOLE}; {FED}; LD 7 1 0 0 0 0.1", ":5: LD: insulation needs"),
        (f"{DIPOLE}; {FED}; UM 0 0 0 0 81 5", ":5: UM: .*another medium"),
        (f"{DIPOLE}; {FED}; GN 0 16 0 0 13 .005 1 .001", ":5: GN: a radial screen cannot go"),
        (f"A title; SY a b; {DIPOLE}; {FED}", ":1: A : 'A title' is not a NEC-2 card"),
        (f"SY a=#.4; {DIPOLE}; {FED}", ":1: SY: .*no wire gauge"),
        (f"{DIPOLE}; {FED}; QQ 1", ":5: QQ"),
        (f"{DIPOLE}; GE; EX 2 1 1 0 0 0 0 0 0 3", ":3: EX: the ratio of the minor to the major axis"),
        (f"{DIPOLE}; GE; EX 0 2 1", ":3: EX: no wire has the tag 2"),
        (f"{DIPOLE}; GE; EX 0 1 22", ":3: EX: there is no segment 22"),
        (f"{DIPOLE}; {FED}; GN 1", ":5: .*wire 1 is buried"),
        (f"{DIPOLE}; GE; EX 0 1 11; FR 0 1 0 0 14,2 0", ":4: FR: .*decimal commas"),
        (f"{DIPOLE}; GE", "has no source"),
        (f"GW 1 21 0 0 -h 0 0 1 1e-3; {FED}", ":1: GW: field 5: 'h' is not defined"),
        (f"GW 1 21 0 0 -1 0 0 1; {FED}", ":1: GW: the radius is zero"),
        (f"{DIPOLE}; GM 1 1e9 0 0 0 1; {FED}", ":2: GM: makes over"),
        (f"{DIPOLE}; {FED}; LD 0 1 3 3 -5", ":5: resistance"),
    ],
)
def test_refusals(cards, words):
    with pytest.raises(mom.ProblemError, match=words):
        deck(cards)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode("utf-8-sig"),
        lambda text: text.replace("metres", "метры").encode("cp1251") + b"\x1a\x00\x07",
        lambda text: text.lower().encode(),
        lambda text: text.upper().encode(),
        lambda text: ("  " + text.replace(" ", "  \t").replace("\n", " \n\n  ")).encode(),
    ],
)
def test_however_it_was_saved(save, tmp_path):
    name, text = "a.nec", NEC
    (clean := tmp_path / f"clean{name}").write_text(text)
    (tmp_path / name).write_bytes(save(text))
    assert mom.load(tmp_path / name).replace(name="x") == mom.load(clean).replace(name="x")


@pytest.mark.parametrize("seed", range(2))
def test_mutations_give_a_problem_or_a_one_line_error(seed):
    generator = random.Random(seed)
    scraps = [
        *"0-,.\n\t '%(^#*",
        "",
        "1e29",
        "1e-29",
        "1e400",
        "nan",
        "-1",
        "999999",
        "GR",
        "GX",
        "GS",
        "GC",
        "NT",
        "GN",
        "7",
    ]
    for _ in range(400):
        words = re.findall(r"[\w.]+|\W", NEC)
        for _ in range(generator.randint(1, 3)):
            words[generator.randrange(len(words))] = generator.choice(generator.choice([scraps, words]))
        try:
            assert np.isfinite(read_nec("".join(words), "file").structure().wiring.points).all()
        except mom.ProblemError as error:
            assert re.fullmatch(r"file(:\d+)?: .+", str(error))
