"""Each script that fits constants still runs, on a tiny sample, and prints the values that the manual lists."""

import importlib
import re
import sys

import pytest
from support import ROOT

FITS = ROOT / "benchmarks" / "fits"
SHARED = {"antennas", "fitting", "mitred_ring"}
# What makes each script quick.
SMALLER = {
    "aperture_modes": {"COUNTS": (3, 5), "TOLERANCES": (1e-2,)},
    "error_bounds": {"TERMS": (6, 8), "TRUE_TERMS": 24, "ACCURACY": 1e-8},
    "flat_tip": {"TOLERANCE": 1e-5},
    "graded_rule": {},
    "integrals": {"TOLERANCES": (1e-1,), "STEPS": range(2)},
    "line_modes": {"COUNTS": (4, 16), "TRUE_COUNT": 64, "TOLERANCES": (1e-2,)},
    "radius_step": {"TOLERANCE": 1e-4},
    "model_error": {"FAMILIES": (), "POLYGONS": (4,)},
    "outer_rule": {"TOLERANCES": (1e-2,)},
    "resonance": {"ACCURACIES": (2.5e-5,), "TRUE_ACCURACY": 1e-7},
    "terms": {"RUNGS": (2, 3, 4, 6, 8), "TOLERANCES": (1e-3,)},
}
ROW = re.compile(r"^(\S+) +([\d.e+-]+) +([\d.e+-]+|none)\b", re.MULTILINE)


@pytest.fixture
def fits(monkeypatch):
    """Imports from the folder of the scripts, whose plain names are forgotten afterwards."""
    monkeypatch.syspath_prepend(FITS)
    yield importlib.import_module
    for name in (*SHARED, *SMALLER):
        sys.modules.pop(name, None)


def test_every_script_is_tried():
    assert {path.stem for path in FITS.glob("*.py")} == SHARED | set(SMALLER)


@pytest.mark.parametrize("name", SMALLER)
def test_a_script_fits_the_constants_that_the_manual_lists(name, fits, monkeypatch, capsys):
    script = fits(name)
    for key, value in SMALLER[name].items():
        monkeypatch.setattr(script, key, value)
    script.fit(sample=2, seed=1)
    rows = ROW.findall(capsys.readouterr().out)
    assert rows
    page = (ROOT / "docs" / "error-estimate.md").read_text("utf-8")
    section = page.partition(f"(`{name}.py`)")[2].partition("\n### ")[0]
    for constant, in_code, _ in rows:
        listed = re.search(rf"^\| `{re.escape(constant)}` \|[^|]*\| ([\d.]+) \|", section, re.MULTILINE)
        assert listed, constant
        assert float(listed[1]) == pytest.approx(float(in_code), rel=2e-3), constant


def test_the_search_finds_a_known_minimum_and_restores_the_constant(fits):
    from mom.assembly import tips

    before = tips._EXTENSION
    found = fits("fitting").search(tips, ["_EXTENSION"], lambda: 1 + 100 * (tips._EXTENSION - 0.31) ** 2)
    assert found["_EXTENSION"] == pytest.approx(0.31, rel=0.03)
    assert before == tips._EXTENSION


def test_every_family_draws_the_same_valid_antenna_from_a_seed(fits):
    antennas = fits("antennas")
    families = {*fits("terms").FAMILIES, antennas.modal_monopole, antennas.wire_over_earth}
    for family in families:
        one, again, other = (next(antennas.draw([family], 1, seed)) for seed in (3, 3, 4))
        assert one == again != other
        assert len(one.structure().ports) == 1
