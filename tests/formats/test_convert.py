"""Writing problems as YAML and as NEC decks."""

from pathlib import Path

import numpy as np
import pytest
from support import DATA, ONE_METRE, nec2c, needs_nec2c, wires

import mom
from mom.cli import main
from mom.formats.nec.writer import Writer
from mom.output import save_problem

CONFIGS = Path(__file__).parents[2] / "configs"
MAST, BESIDE = [(0, 0, -0.24), (0, 0, 0.24)], [(0.2, 0, 0.23), (0.2, 0, -0.23)]
KEYS = {
    "off-centre": {"antenna": wires(MAST, radius=2e-4), "feed": {"wire": 1, "at": 0.3137}},
    "apex": {"antenna": wires([(-0.2, 0, 0), (0, 0, 0.15), (0.2, 0, 0)], radius=2e-4), "feed": {"wire": 1}},
    "coated": {
        "antenna": mom.Dipole(
            length=0.47, radius=2e-4, material=1e6, insulation={"permittivity": 3, "thickness": 2e-4}
        )
    },
    "loaded": {
        "antenna": wires({"points": MAST, "loading": {"resistance": 30}}, radius=2e-4),
        "feed": {"wire": 1, "type": "gap", "width": 0.02},
        "loads": [
            {"at": 0.2, "type": "trap", "inductance": "20 nH", "capacitance": "2 pF", "q": 30, "width": 0.02},
            {"at": 0.77, "inductance": "30 nH", "q": 50},
            {"at": 0.5, "impedance": [5, 10]},
        ],
    },
    "currents": {
        "antenna": wires(MAST, BESIDE, radius=2e-4),
        "feeds": [{"wire": 1, "current": 1}, {"wire": 2, "current": 0.7, "phase": 100}],
    },
    "lines": {
        "antenna": wires(MAST, BESIDE, radius=2e-4),
        "feed": {"node": "shack"},
        "lines": [
            {
                "from": "shack",
                "to": {"wire": 1},
                "impedance": 50,
                "length": 2,
                "loss": 30,
                "velocity_factor": 0.66,
            },
            {"from": {"wire": 1}, "to": {"wire": 2}, "impedance": 300, "crossed": True},
            {"from": {"wire": 2}, "to": "short", "impedance": 300, "length": 0.2},
        ],
    },
    "matched": {
        "antenna": wires(MAST, radius=2e-4),
        "feed": {"node": "rig"},
        "loads": [
            {"wire": 1, "at": 0.3, "type": "laplace", "numerator": [5, 2e-8], "denominator": [1, 1e-10]}
        ],
        "networks": [
            {"type": "shunt", "at": "rig", "capacitance": "3 pF"},
            {"type": "series", "from": "rig", "to": "a", "inductance": "12 nH", "q": 80},
            {"type": "transformer", "from": "a", "to": "b", "impedance_ratio": 7, "crossed": True},
            {
                "type": "transformer",
                "from": {"wire": 1},
                "to": "b",
                "impedance_ratio": 3,
                "inductance": "0.3 uH",
                "q": 9,
            },
        ],
    },
    "curves": {
        "antenna": wires(
            {"arc": {"axis": [1, 2, 3], "loop_radius": 0.17}},
            {
                "helix": {
                    "centre": [0.4, 0, 0],
                    "axis": "x",
                    "loop_radius": 0.1,
                    "turns": 1.5,
                    "pitch": 0.2,
                    "left_handed": True,
                }
            },
            radius=2e-4,
        ),
        "feed": {"wire": 1, "at": 0.3},
    },
}
FILES = [
    *(path for path in sorted(CONFIGS.glob("*.yaml")) if path.stem not in ("frill", "field_probe")),
    *sorted((DATA / "samples").iterdir()),
]
# A deck has no slots, and holds a plate only as a grid.
WIRE_FILES = [
    path
    for path in FILES
    if not (structure := mom.load(path).structure()).plates
    and not any(port.faces for port in structure.ports)
]


def problem_of(case):
    if isinstance(case, str):
        return mom.Problem(frequency=ONE_METRE, **KEYS[case])
    problem = mom.load(case)
    return problem.replace(frequency=problem.frequencies[0])


def deck_of(problem):
    """The deck, without the solves that check it."""
    return "\n".join(Writer(problem).lines())


def name_of(case):
    return getattr(case, "stem", case)


@pytest.mark.parametrize("case", [*KEYS, *FILES], ids=name_of)
def test_yaml_keeps_the_problem(case, tmp_path):
    problem = problem_of(case)
    save_problem(problem, tmp_path / "a.yaml")
    assert mom.solve(mom.load(tmp_path / "a.yaml")).impedance == pytest.approx(
        mom.solve(problem).impedance, rel=1e-7
    )


@pytest.mark.parametrize("case", [*KEYS, *WIRE_FILES], ids=name_of)
def test_nec_and_back_keeps_the_antenna(case, tmp_path):
    problem = problem_of(case)
    (tmp_path / "a.nec").write_text(deck := deck_of(problem))
    assert max(map(len, deck.splitlines())) <= 80
    there, back = mom.solve(problem), mom.solve(mom.load(tmp_path / "a.nec"))
    assert back.impedance == pytest.approx(there.impedance, rel=2e-3)
    assert back.peak_gain_dbi == pytest.approx(there.peak_gain_dbi, abs=0.01)


@needs_nec2c
@pytest.mark.parametrize("case", [*KEYS, *WIRE_FILES], ids=name_of)
def test_nec2c_accepts_our_decks(case, tmp_path):
    problem = problem_of(case)
    impedance, gain = nec2c(deck_of(problem), tmp_path)
    ours = mom.solve(problem)
    assert impedance.shape == ours.impedance.shape
    assert np.isfinite(impedance).all()
    if case in KEYS:  # Thin wires, on which NEC-2 is a fair judge.
        assert impedance == pytest.approx(ours.impedance, rel=0.05)
        assert gain == pytest.approx(ours.peak_gain_dbi[0], abs=0.15)


def test_the_grid_of_a_handset_is_near_its_box(tmp_path):
    problem = mom.load(CONFIGS / "handset_whip.yaml").replace(frequency="435 MHz")
    (tmp_path / "a.nec").write_text(deck_of(problem))
    box, grid = mom.solve(problem), mom.solve(mom.load(tmp_path / "a.nec"), tolerance=1e-2)
    assert not grid.surface_currents()
    assert grid.impedance == pytest.approx(box.impedance, rel=0.05)
    assert grid.peak_gain_dbi == pytest.approx(box.peak_gain_dbi, abs=0.1)


def test_the_command(tmp_path, capsys):
    sweep = CONFIGS / "yagi_2m.yaml"
    assert main(["convert", str(sweep), str(tmp_path / "a.nec")]) == 0
    assert "no coax feed" in capsys.readouterr().err
    assert main(["convert", str(tmp_path / "a.nec"), str(tmp_path / "b.yaml")]) == 0
    assert mom.load(tmp_path / "b.yaml").frequencies == pytest.approx(mom.load(sweep).frequencies)
    for source, target in (
        (tmp_path / "a.nec", "a.nec"),
        (sweep, "a.maa"),
        (CONFIGS / "slot_array.yaml", "c.nec"),
    ):
        assert main(["convert", str(source), str(tmp_path / target)]) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.nec", "b.yaml"]
