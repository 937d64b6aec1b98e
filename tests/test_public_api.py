"""The names and arguments that programs may rely on. Entries are only ever added."""

import dataclasses
import inspect
import pkgutil

import pytest

import frillsrc
import mom

ARGUMENTS = {
    "frillsrc:Frill": "inner_radius outer_radius",
    "frillsrc:Frill.fields": "self rho z wavenumber method",
    "frillsrc:Frill.cartesian_fields": "self points wavenumber centre axis method",
    "frillsrc:Frill.radiated_power": "self wavenumber",
    "frillsrc:Frill.voltage_for_power": "self watts wavenumber",
    "frillsrc:Ring": "radius",
    "frillsrc:Frill.far_field": "self theta wavenumber",
    "frillsrc:Frill.admittance": "self wavenumber",
    "frillsrc:ring_kernel": "z radius_1 radius_2 wavenumber tolerance",
    "mom:load": "path coax parameters",
    "mom:Problem.with_coax": "self",
    "mom.output:save_problem": "problem path",
    "mom:solve": "problem frequency tolerance progress",
    "mom:Problem.from_dict": "content",
    "mom:Problem.replace": "self tolerance",
    "mom:Result.reflection": "self reference",
    "mom:Result.swr": "self reference",
    "mom:Result.resonances": "self port",
    "mom:Result.bandwidth": "self swr reference port",
    "mom:Result.pattern": "self theta phi index",
    "mom:Result.s_matrix": "self reference",
    "mom:Result.near_field": "self points index",
    "mom:Result.network": "self reference",
    "mom:Result.cuts": "self index",
    "mom:Result.currents": "self index",
    "mom.output:save": "result path",
    "mom.plots:figure": "result name",
}
KEYS = {
    "Problem": (
        "name frequency antenna feed ground material solver reference_impedance fields feeds loads lines "
        "networks notes"
    ),
    "Ground": "soil permittivity conductivity model",
    "Sweep": "start stop points step spacing",
    "SolverSettings": "tolerance terms sweep",
    "Material": "conductivity permeability",
    "CoaxFeed": "outer_radius outer_diameter impedance permittivity aperture name at wire node voltage current phase",
    "GapFeed": "width name at wire node voltage current phase",
    "Monopole": "height radius diameter tip material mount",
    "Dipole": "length radius diameter tip material mount",
    "Loop": "loop_radius loop_diameter radius diameter material capacitor rotate move height",
    "HalfLoop": "loop_radius loop_diameter radius diameter material capacitor rotate move height",
    "Yagi": "elements radius diameter tip material taper rotate move height",
    "MonopoleYagi": "elements radius diameter tip material taper rotate move height",
    "Slot": "inner_radius outer_radius inner_diameter outer_diameter positions mount",
    "Wires": "wires radius diameter material insulation rotate move height",
    "Wire": (
        "name from_ to points arc helix wires radius diameter material insulation loading rotate move "
        "copies mirror"
    ),
    "Arc": "centre axis from_ loop_radius loop_diameter angle",
    "Helix": "centre axis from_ loop_radius loop_diameter turns pitch left_handed",
    "Body": "outline outlines feed_at material move",
    "Copies": "count rotate move",
    "Insulation": "permittivity thickness outer_radius outer_diameter",
    "Loading": "type resistance inductance capacitance impedance q per",
    "Load": "at wire width type resistance inductance capacitance impedance q",
    "Line": "from_ to impedance length velocity_factor crossed loss loss_frequency shunt_from shunt_to",
    "Network": "from_ to y11 y12 y22",
    "Section": "length radius diameter",
    "Fold": "spacing radius diameter",
    "Element": "position length height driven radius diameter material insulation taper folded",
}
RESULT = (
    "problem frequency port_names grounded impedance admittance error warnings peak_gain_dbi peak_direction "
    "front_to_back_db beamwidths efficiency power_balance voltage current input_power z_matrix y_matrix "
    "aperture_field takeoff_angle ground_loss"
)
RECORDS = {
    "frillsrc:Fields": "e_rho e_z h_phi theta",
    "frillsrc:CartesianFields": "e h",
    "mom.results.pattern:Pattern": "gain_dbi theta_dbi phi_dbi right_dbi left_dbi",
    "mom.results.pattern:Cut": "name angle pattern",
    "mom.results.currents:WireCurrent": "name distance position current radius",
    "mom.results.matching:Resonance": "frequency resistance kind",
    "mom.results.matching:Band": "low high low_open high_open",
}


def test_exported_names():
    assert set(mom.__all__) == {*KEYS, "ProblemError", "Result", "load", "solve"}
    assert set(frillsrc.__all__) == {"METHODS", "CartesianFields", "Fields", "Frill", "Ring", "ring_kernel"}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    promised = ARGUMENTS[name].split()
    assert list(inspect.signature(pkgutil.resolve_name(name)).parameters)[: len(promised)] == promised


@pytest.mark.parametrize("name", KEYS)
def test_keys(name):
    assert set(KEYS[name].split()) <= set(getattr(mom, name).model_fields)


@pytest.mark.parametrize("name", RECORDS)
def test_records(name):
    assert set(RECORDS[name].split()) <= {
        field.name for field in dataclasses.fields(pkgutil.resolve_name(name))
    }


def test_result():
    result = mom.solve(mom.Problem(antenna=mom.Dipole(length=1, radius=0.001), frequency=1e8))
    assert set(RESULT.split()) <= set(dir(result))
