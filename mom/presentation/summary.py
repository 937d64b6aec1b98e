"""A result's figures of merit, in words."""

import math

import numpy as np

from mom.presentation import noise, receiving
from mom.presentation.cut_list import boom_and_stack
from mom.presentation.engineering import prefixed
from mom.presentation.plates import mount_and_plates
from mom.presentation.view import SWR_LIMIT, View
from mom.presentation.words import number
from mom.results import matching
from mom.results.matching import Band
from mom.results.measured import Measurement
from mom.results.pattern import handedness
from mom.results.quality import matched_bandwidth
from mom.results.reception import Reception
from mom.values.text import one_line

Lines = list[tuple[str, str]]

# The lowest SWR is quoted at one of the table's frequencies, unless it is lower between them by this factor.
_CLEARLY_LOWER = 0.99
# Above this elevation in degrees, a peak without an azimuth is a beam and no ring.
_OVERHEAD = 80
# Below this Q, the band is too wide to follow from the slope at its middle.
_LEAST_Q = 2


def summary(view: View) -> Lines:
    """Labelled lines: the first driven port's match over the sweep, then the radiation at the view's frequency."""
    if isinstance(view.result, Reception):
        return mount_and_plates(view.result.problem) + receiving.summary(view, view.result)
    names = view.result.port_names
    lines = boom_and_stack(view.result.problem) + mount_and_plates(view.result.problem)
    if len(view.rising) > 1:
        tag = f", {one_line(names[view.port])}" if len(names) > 1 else ""
        lines += [(label + tag, value) for label, value in _match(view)]
    lines += _quality(view)
    return lines + (_measured(view, view.measured) if view.measured else []) + _radiation(view)


def _quality(view: View) -> Lines:
    if math.isnan(q := view.q):
        return []
    text = f"{float(f'{q:.3g}'):g} at {view.label(view.frequency)}"
    if q >= _LEAST_Q:
        width = prefixed(matched_bandwidth(view.frequency, q, SWR_LIMIT), "Hz", 3)
        text += f", for an SWR {SWR_LIMIT:g} band of {width} when matched"
    return [("Q", text)]


def _measured(view: View, measured: Measurement) -> Lines:
    ratios, result = matching.swr(measured.impedance, view.reference), view.result
    best, hertz = int(ratios.argmin()), measured.frequency
    # Noise can make a reactance cross zero many times.
    found = sorted(
        matching.resonances(hertz, measured.impedance), key=lambda one: abs(one.frequency - hertz[best])
    )
    apart = np.abs(
        measured.reflection_at(result.frequency, view.reference)
        - result.reflection(view.reference)[:, view.port]
    )
    lines = [
        ("Measured", f"{view.label(hertz[0])} to {view.label(hertz[-1])}"),
        ("  Resonance", _resonance(view, found[0]) if found else "none in the sweep"),
        ("  Lowest SWR", f"{number(ratios[best])} at {view.label(hertz[best])}"),
    ]
    if np.isfinite(apart).any():
        lines.append(
            (
                "  Reflection",
                f"differs by up to {np.nanmax(apart):.3f}, at {view.label(result.frequency[np.nanargmax(apart)])}",
            )
        )
    return lines


def _resonance(view: View, found: matching.Resonance) -> str:
    return f"{view.label(found.frequency)}, {number(found.resistance)} ohm ({found.kind})"


def _match(view: View) -> Lines:
    result = view.result
    lowest, hertz = min(zip(result.swr(view.reference)[:, view.port], result.frequency, strict=True))
    for trace in view.traces:
        ratios = matching.swr(trace.impedance[:, view.port], view.reference)
        if ratios.min() < _CLEARLY_LOWER * lowest:
            lowest, hertz = ratios.min(), trace.frequency[ratios.argmin()]
    least = [("Lowest SWR", f"{number(lowest)} at {view.label(hertz)}")] if math.isfinite(lowest) else []
    unsought = [("Not sought", "resonances and bands between far-apart frequencies; give a sweep for them")]
    if not view.traces:
        return least + unsought
    resonances = [_resonance(view, found) for found in result.resonances(view.port)]
    bands = [_band(view, band) for band in result.bandwidth(SWR_LIMIT, view.reference, view.port)]
    return [
        *(("Resonance", text) for text in resonances or ["none in the sweep"]),
        *least,
        *((f"SWR {SWR_LIMIT:g} band", text) for text in bands or ["none in the sweep"]),
        *(unsought if len(view.stretches) > 1 else []),
    ]


def _band(view: View, band: Band) -> str:
    edges = f"{view.label(band.low)} to {view.label(band.high)}"
    if band.low_open and band.high_open:
        return f"{edges}, the whole sweep"
    if band.low_open or band.high_open:
        return f"{edges}, and on {'below' if band.low_open else 'above'} the sweep"
    return f"{edges}, {view.width(band.width)} wide ({200 * band.width / (band.low + band.high):.3g} %)"


def _polarisation(view: View) -> Lines:
    hand, ratio = handedness(view.at_peak)[view.index], view.at_peak.axial_ratio_db[view.index]
    return [] if hand == "linear" else [("  Axial ratio", f"{ratio:.2f} dB at the peak, {hand}-hand")]


def _radiation(view: View) -> Lines:
    result, index = view.result, view.index
    elevation, azimuth = round(90 - result.peak_direction[index, 0]), result.peak_azimuth[index]
    direction, ratio = f"elevation {elevation} deg", result.front_to_back_db[index]
    if not math.isnan(azimuth):
        direction = f"azimuth {round(azimuth) % 360} deg, {direction}"
    elif abs(elevation) < _OVERHEAD:
        direction += ", all round"
    widths = [
        f"{plane}-plane " + ("none" if math.isnan(width) else f"{width:.1f} deg")
        for plane, width in zip("EH", result.beamwidths[index], strict=True)
    ]
    return [
        ("Radiation at", view.label(view.frequency)),
        ("  Peak gain", f"{result.peak_gain_dbi[index]:z.2f} dBi towards {direction}"),
        ("  Realised gain", f"{view.realized_gain_dbi[index]:z.2f} dBi on {view.reference:g} ohm"),
        *_polarisation(view),
        *([("  Take-off angle", f"{result.takeoff_angle[index]:.1f} deg")] if result.grounded else []),
        ("  Front-to-back", "none" if math.isnan(ratio) else f"{ratio:z.1f} dB"),
        ("  Beamwidth", ", ".join(widths)),
        ("  Efficiency", f"{100 * result.efficiency[index]:.4g} %"),
        *([("  Ground loss", f"{100 * loss:.4g} %")] if (loss := result.ground_loss[index]) else []),
        ("  Power balance", f"{result.power_balance[index]:.4f}"),
        *noise.lines(view),
    ]
