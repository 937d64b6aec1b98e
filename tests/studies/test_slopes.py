"""The adjoint's slopes against central differences of whole solves at a tight tolerance."""

import numpy as np
import pytest

from mom.formats.yaml_reader import YamlTemplate
from mom.results.far_field import radiation
from mom.solver.derivatives.linearised import Linearised
from mom.solving import solve
from mom.studies import slopes as module
from mom.studies.cases import Job
from mom.studies.goals import FIGURES
from mom.studies.slopes import slopes

YAGI = """
units: mm
frequency: 144.3 MHz
material: aluminium
parameters: {a: 1021, b: 983, d: 934, e: 917, f: 902, g1: 331, g2: 187, g3: 463, g4: 548,
             x2: g1 + g2, x3: x2 + g3, x4: x3 + g4}
antenna:
  type: yagi
  diameter: 4
  elements:
    - {position: 0, length: a}
    - {position: g1, length: b, driven: true}
    - {position: x2, length: d}
    - {position: x3, length: e}
    - {position: x4, length: f}
optimize: {goals: [x4 * gain <= 20000]}
"""
WHIP = """
frequency: 7.13 MHz
parameters: {h: 3.17, coil: 19.3e-6, sigma: 0.0047}
antenna: {type: wires, diameter: 0.008, material: aluminium, wires: [{from: [0, 0, 0], to: [0, 0, h]}]}
feed: {at: [0, 0, 0]}
loads: [{at: [0, 0, 0.43 * h], type: coil, inductance: coil, q: 180}]
ground: {permittivity: 13, conductivity: sigma}
"""
LOOP = """
frequency: hertz
parameters: {size: 0.93, tube: 0.019, farads: 49.6e-12, hertz: 14.17e6}
material: copper
antenna: {type: loop, loop_diameter: size, diameter: tube, capacitor: {capacitance: farads, width: 0.05}}
"""
DIPOLE = (
    "{frequency: 300 MHz, parameters: {size: 0.47}, antenna: {type: dipole, length: size, radius: 0.001}}"
)


def job_of(text, **overrides):
    return Job(YamlTemplate(text, "test.yaml"), overrides=overrides).plan("optimize", {})[1]


def figures(job, values, names):
    result = solve(job.problem(values), tolerance=1e-6)
    return {
        name: result.impedance[:, 0] if name == "impedance" else FIGURES[name][0](result) for name in names
    }


@pytest.fixture
def no_whole_solves(monkeypatch):
    """The reference's own solves sum their far field in double precision."""
    monkeypatch.setattr(radiation, "_SMALL", np.inf)
    monkeypatch.setattr(module, "solve", None)


@pytest.mark.parametrize(
    ("text", "shares", "names"),
    [
        (
            YAGI,
            {"b": 2.3e-4, "e": 1.1e-4, "g2": 7.1e-4},
            ["impedance", "gain", "front_to_back", "efficiency"],
        ),
        (WHIP, {"h": 1.3e-3, "coil": -0.7e-3, "sigma": 6.1e-3}, ["impedance", "gain", "efficiency"]),
        (LOOP, {"size": 1.9e-4, "farads": 2.9e-4, "hertz": 1.3e-4}, ["impedance", "gain", "efficiency"]),
    ],
    ids=["yagi", "loaded whip over soil", "tuned loop"],
)
def test_slopes_agree_with_central_differences(text, shares, names, no_whole_solves):
    """All variables move at once, each by a share of itself that gives it a fair part of the change."""
    job = job_of(text, tolerance=1e-4)
    values = job.template.values(shares, {})
    found = slopes(job, values, names, solve(job.problem(values)))
    assert set(found.methods.values()) == {"adjoint"}
    steps = {name: share * values[name] for name, share in shares.items()}
    ahead, behind = (
        figures(job, {name: values[name] + sign * step for name, step in steps.items()}, names)
        for sign in (1, -1)
    )
    for name in names:
        expected = (ahead[name] - behind[name]) / 2
        assert list(steps.values()) @ found.slopes[name] == pytest.approx(expected, rel=1e-3, abs=0), name


def test_parasitic_elements_share_four_fills_and_give_the_slopes_of_a_fill_each(monkeypatch):
    raised = YAGI.replace("type: yagi", "type: yagi\n  height: 2700") + "ground: perfect"
    job, fills = job_of(raised, frequency=[144e6, 145e6]), []
    values = job.template.values(["a", "b", "d", "e", "f", "g1", "g2", "g3", "g4"], {})
    names = ["impedance", "gain", "takeoff_angle", job.goals[0].text]
    for name in ("reactions_on", "change_to"):
        original = getattr(Linearised, name)
        monkeypatch.setattr(Linearised, name, lambda *given, n=name, f=original: fills.append(n) or f(*given))
    fast = slopes(job, values, names)
    bands = len(fast.result._solutions)
    # The driven element's length and place, and the check.
    assert (fills.count("reactions_on"), fills.count("change_to")) == (4 * bands, 3 * bands)
    monkeypatch.setattr(module, "_FEWEST_VARIABLES", 99)
    slow = slopes(job, values, names, fast.result)
    for name in names:
        assert fast.slopes[name] == pytest.approx(
            slow.slopes[name], abs=1e-4 * np.abs(slow.slopes[name]).max()
        )
    gain = fast.values["gain"] + job.number("x4") * fast.slopes["gain"][-1]
    assert fast.slopes[names[-1]][-1] == pytest.approx(-gain, rel=1e-4)


def test_close_elements_keep_the_adjoint_and_a_search_leaves_out_their_harmonics(monkeypatch):
    job, fills = job_of(YAGI.replace("diameter: 4", "diameter: 12").replace("g3: 463", "g3: 81")), []
    values = job.template.values(["a", "b", "d", "e", "f", "g1", "g2", "g3", "g4"], {})
    exact = slopes(job, values, ["impedance", "gain"])
    assert exact.result._solutions[0].harmonic_basis is not None
    assert set(exact.methods.values()) == {"adjoint"}
    change_to = Linearised.change_to
    monkeypatch.setattr(Linearised, "change_to", lambda *given: fills.append(1) or change_to(*given))
    rough = slopes(job, values, ["impedance", "gain"], exact.result, is_rough=True)
    assert len(fills) == 2  # The driven element's length and place.
    for name, found in exact.slopes.items():
        assert rough.slopes[name] == pytest.approx(found, abs=0.1 * np.abs(found).max())


def test_point_matching_has_differences_and_says_so():
    adjoint = slopes(job_of(DIPOLE), {"size": 0.47}, ["impedance"])
    plain = slopes(
        job_of(DIPOLE, solver={"method": "point_matching", "terms": 20}), {"size": 0.47}, ["impedance"]
    )
    assert (adjoint.methods, plain.methods) == ({"size": "adjoint"}, {"size": "differences"})
    assert plain.slopes["impedance"] == pytest.approx(adjoint.slopes["impedance"], rel=5e-3)


def test_a_kink_in_the_file_fails_the_check_and_leaves_the_other_variables():
    text = DIPOLE.replace("size: 0.47", "size: 0.47, a: 0.001").replace(
        "radius: 0.001", "radius: 'a + abs(a - 0.001)'"
    )
    found = slopes(job_of(text), {"size": 0.47, "a": 0.001}, ["impedance"])
    assert found.methods == {"size": "adjoint", "a": "differences"}


@pytest.mark.parametrize("edge", [0.4698, 0.4702])
def test_a_difference_keeps_clear_of_a_jump_on_either_side(edge, monkeypatch):
    smooth = slopes(job_of(DIPOLE), {"size": 0.47}, ["impedance"])
    monkeypatch.setattr(module, "_has_adjoint", lambda _: False)
    text = DIPOLE.replace("length: size", f"length: 'size + 0.001 * (size - {edge}) / abs(size - {edge})'")
    found = slopes(job_of(text), {"size": 0.47}, ["impedance"])
    assert found.methods == {"size": "differences"}
    assert found.slopes["impedance"] == pytest.approx(smooth.slopes["impedance"], rel=0.02)
