"""Each solver as a function that prepares a case, and returns the work to time. The work gives the impedances.

The peers get the geometry ready-made, their own sweep, and no output beyond what the case asks for. `finer`
asks for three times the segments, or a hundredth of the tolerance.
"""

import importlib.util
import math
import re
import shutil
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
from cases import MIDDLE

import mom


def frillmom(case, finer, keeps_tables=False):
    """Unless it `keeps_tables`, not even a Gauss rule is left from an earlier solve."""
    keys = dict(case.keys)
    if finer:
        keys["solver"] = {
            "tolerance": keys.get("solver", {}).get("tolerance", 1e-3) / (10 if case.segments == 1 else 100)
        }
    problem = mom.Problem(**keys)
    modules = [
        module for name, module in sys.modules.items() if name.startswith(("mom.solver.", "frillsrc."))
    ]
    tables = [value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")]

    def work():
        for table in tables:
            # Only the choice of harmonics depends on the antenna. Two others hold settings of the process.
            is_constant = table.__module__ != "mom.solver.harmonics.selection"
            if not (
                (keeps_tables and is_constant)
                or table.__module__ in ("mom.solver.threads", "mom.solver.memory")
            ):
                table.cache_clear()
        result = mom.solve(problem)
        if case.gains:
            _ = result.peak_gain_dbi, result.front_to_back_db
        return result.impedance[:, 0]

    return work


def _model(case, finer):
    """Straight wires (start, end, radius, segments), the fed wire and segment from 0, and the frequencies."""
    problem = mom.Problem(**case.keys)
    structure, wires, feed = problem.structure(), [], None
    for number, wire in enumerate(structure.conductors):
        curve = wire.curve
        length, radius = curve.length[0], curve.start[3, 0]
        count = (case.segments or 2 * math.floor(21 * length * problem.frequencies.mean() / MIDDLE) + 1) * (
            3 if finer else 1
        )
        if number == structure.ports[0].conductor:
            feed = len(wires), 0 if curve.rate[0] else count // 2
        corners = curve.point(np.linspace(0, length, count + 1 if curve.rate[0] else 2))[:3].T
        wires += [(start, end, radius, 1 if curve.rate[0] else count) for start, end in pairwise(corners)]
    return wires, feed, problem.frequencies


def pynec(case, finer):
    from PyNEC import nec_context

    wires, feed, hertz = _model(case, finer)
    soil = case.soil

    def work():
        context = nec_context()
        geometry = context.get_geometry()
        for tag, (start, end, radius, count) in enumerate(wires, 1):
            geometry.wire(tag, count, *start, *end, radius, 1, 1)
        context.geometry_complete(int(soil is not None))
        if soil:
            context.gn_card(2, 0, *soil, 0, 0, 0, 0)
        context.ex_card(0, feed[0] + 1, feed[1] + 1, 0, 1, 0, 0, 0, 0, 0)
        context.fr_card(0, len(hertz), hertz[0] / 1e6, np.ptp(hertz) / max(len(hertz) - 1, 1) / 1e6)
        if case.gains:
            context.rp_card(0, 1, 2, 0, 0, 0, 0, 90, 0, 0, 180, 0, 0)
        else:
            context.xq_card(0)
        return np.array([context.get_input_parameters(i).get_impedance()[0] for i in range(len(hertz))])

    return work


def run_nec2c(deck):
    """The impedance at each frequency of a deck with one source."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text(deck)
        subprocess.run(["nec2c", "-iin", "-oout"], cwd=folder, check=True, capture_output=True, timeout=50)
        rows = re.findall(
            r"ANTENNA INPUT PARAMETERS.*\n.*\n.*\n(.*)", Path(folder, "out").read_text(errors="replace")
        )
    return np.array([complex(*map(float, row.split()[6:8])) for row in rows])


def nec2c(case, finer):
    wires, feed, hertz = _model(case, finer)
    cards = [
        "CE",
        *(
            f"GW {tag} {count} " + " ".join(f"{x:.8g}" for x in (*start, *end, radius))
            for tag, (start, end, radius, count) in enumerate(wires, 1)
        ),
        "GE 1\nGN 2 0 0 0 {} {}".format(*case.soil) if case.soil else "GE 0",
        "PT -1",
        f"EX 0 {feed[0] + 1} {feed[1] + 1} 0 1 0",
        f"FR 0 {len(hertz)} 0 0 {hertz[0] / 1e6} {np.ptp(hertz) / max(len(hertz) - 1, 1) / 1e6}",
        "RP 0 1 2 1000 90 0 0 180" if case.gains else "XQ",
        "EN\n",
    ]
    return lambda: run_nec2c("\n".join(cards))


def momwire(case, finer):
    from momwire import BSplineSolver

    wires, feed, hertz = _model(case, finer)
    nodes = {}
    for number, wire in enumerate(wires):
        for point, side in zip(wire, ("start", "end"), strict=False):
            nodes.setdefault(tuple(np.round(point, 9) + 0.0), []).append((number, side))
    start, end, radius, count = wires[feed[0]]

    def work():
        solver = BSplineSolver(
            wires=[np.array(wire[:2]) for wire in wires],
            n_per_edge_per_wire=[[wire[3]] for wire in wires],
            junctions=[ends for ends in nodes.values() if len(ends) > 1] or None,
            feed_wire_index=feed[0],
            feed_arclength=math.dist(start, end) * (feed[1] + 0.5) / count,
            wire_radius=radius,
            **({"ground_z": 0.0, "ground_eps": case.soil, "ground_model": "sommerfeld"} if case.soil else {}),
            wavelength=MIDDLE / hertz.max(),
        )
        return np.ravel(solver.compute_impedance_swept(2 * np.pi * hertz / MIDDLE))

    return work


SOLVERS = {"frillmom": frillmom, "PyNEC": pynec, "nec2c": nec2c, "momwire": momwire}


def installed():
    return [
        name for name in SOLVERS if name == "frillmom" or shutil.which(name) or importlib.util.find_spec(name)
    ]
