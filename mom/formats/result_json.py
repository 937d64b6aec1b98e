"""A result as JSON. Keys may be added, but none changes its name or meaning within a format."""

import json
from typing import Any

from mom.formats import receiving
from mom.formats.columns import radiation_columns
from mom.formats.cut_list_json import cut_list_keys
from mom.formats.numbers import for_json
from mom.formats.station_json import station_keys
from mom.presentation.view import SWR_LIMIT, View
from mom.results.quality import matched_bandwidth
from mom.results.reception import Reception

FORMAT = 1


def render(view: View) -> bytes:
    """Strict JSON in ASCII: a complex number is ``[real, imaginary]``, a missing one ``null``."""
    result = view.result
    document = {
        "format": FORMAT,
        "name": result.problem.name or None,
        "frequency_hz": for_json(result.frequency),
        "error": for_json(result.error),
        "model_error": for_json(result.model_error),
    }
    if isinstance(result, Reception):
        return _encoded(
            document | receiving.json_keys(result) | _currents(view) | {"warnings": list(view.warnings)}
        )
    document |= {
        "ports": [_port(view, port) for port in range(len(result.port_names))],
        "s_matrix": for_json(result.s_matrix(view.reference)),
        "z_matrix_ohm": for_json(result.z_matrix),
        **{key: for_json(column) for key, column in radiation_columns(result).items()},
        "peak_azimuth_deg": for_json(result.peak_azimuth),
        **station_keys(view),
        **cut_list_keys(result.problem),
        **_lobes_and_noise(view),
        "cuts": _cuts(view),
        **_currents(view),
        "warnings": list(view.warnings),
    }
    if measured := view.measured:
        document["measured"] = {
            "frequency_hz": for_json(measured.frequency),
            "impedance_ohm": for_json(measured.impedance),
        }
    return _encoded(document)


def _encoded(document: dict[str, Any]) -> bytes:
    return json.dumps(document, allow_nan=False).encode("ascii") + b"\n"


def _port(view: View, port: int) -> dict[str, Any]:
    result = view.result
    return {
        "name": result.port_names[port],
        "impedance_ohm": for_json(result.impedance[:, port]),
        "admittance_siemens": for_json(result.admittance[:, port]),
        "voltage_v": for_json(result.voltage[:, port]),
        "current_a": for_json(result.current[:, port]),
        "reference_ohm": view.reference,
        "reflection": for_json(result.reflection(view.reference)[:, port]),
        "swr": for_json(result.swr(view.reference)[:, port]),
        "q": for_json(result.q[:, port]),
        "matched_bandwidth_hz": for_json(matched_bandwidth(result.frequency, result.q[:, port], SWR_LIMIT)),
        "resonances": [
            {"frequency_hz": found.frequency, "resistance_ohm": found.resistance, "kind": found.kind}
            for found in result.resonances(port)
        ],
        "bands": [
            {
                "swr": SWR_LIMIT,
                "low_hz": band.low,
                "high_hz": band.high,
                "low_open": band.low_open,
                "high_open": band.high_open,
            }
            for band in result.bandwidth(SWR_LIMIT, view.reference, port)
        ],
    }


def _lobes_and_noise(view: View) -> dict[str, Any]:
    result = view.result
    keys: dict[str, Any] = {}
    if view.lobes:
        keys |= {"rear_lobe_db": for_json(result.rear_lobe_db), "side_lobe_db": for_json(result.side_lobe_db)}
    if noise := result.problem.noise:
        given = noise.sky, noise.earth, noise.elevation
        keys["noise"] = {
            "sky_k": noise.sky,
            "earth_k": noise.earth,
            "elevation_deg": noise.elevation,
            "temperature_k": for_json(result.noise_temperature(*given)),
            "g_over_t_db": for_json(result.g_over_t_db(*given)),
        }
    return keys


def _cuts(view: View) -> list[dict[str, Any]]:
    return [
        {
            "name": cut.name,
            "frequency_hz": view.frequency,
            "angle_deg": for_json(cut.angle),
            "gain_dbi": for_json(cut.pattern.gain_dbi),
            "theta_dbi": for_json(cut.pattern.theta_dbi),
            "phi_dbi": for_json(cut.pattern.phi_dbi),
            "right_dbi": for_json(cut.pattern.right_dbi),
            "left_dbi": for_json(cut.pattern.left_dbi),
        }
        for cut in view.result.cuts(view.index)
    ]


def _currents(view: View) -> dict[str, Any]:
    wires = [
        {
            "name": wire.name,
            "frequency_hz": view.frequency,
            "distance_m": for_json(wire.distance),
            "position_m": for_json(wire.position),
            "current_a": for_json(wire.current),
            "radius_m": for_json(wire.radius),
            "surface_current_a_per_m": for_json(wire.surface_current),
        }
        for wire in view.result.currents(view.index)
    ]
    patches = [
        {
            "name": patch.name,
            "frequency_hz": view.frequency,
            "corners_m": for_json(patch.corners),
            "position_m": for_json(patch.position),
            "current_a_per_m": for_json(patch.current),
        }
        for patch in view.result.surface_currents(view.index)
    ]
    return {"currents": wires} | ({"surface_currents": patches} if patches else {})
