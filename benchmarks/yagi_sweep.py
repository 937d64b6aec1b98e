"""Time a 201-point sweep of the 15-element NBS Yagi beside PyNEC at 21 segments an element."""

import time
from pathlib import Path

import numpy as np
from PyNEC import nec_context

import mom

problem = mom.load(Path(__file__).parents[1] / "configs" / "yagi_nbs_15.yaml")
hertz = problem.frequencies.mean() * np.linspace(0.95, 1.05, 201)

start = time.perf_counter()
mom.solve(problem, frequency=hertz)
ours = time.perf_counter() - start

start = time.perf_counter()
context = nec_context()
structure = problem.structure()
for tag, wire in enumerate(structure.conductors, 1):
    context.get_geometry().wire(tag, 21, *wire.curve.start[:3, 0], *wire.curve.end[:, 0], 1, 1)
context.geometry_complete(0)
context.ex_card(0, structure.ports[0].conductor + 1, 11, 0, 1, 0, 0, 0, 0, 0)
context.fr_card(0, len(hertz), hertz[0] / 1e6, (hertz[1] - hertz[0]) / 1e6)
context.xq_card(0)
theirs = time.perf_counter() - start
print(f"frillmom {ours:.3f} s, PyNEC {theirs:.3f} s: {theirs / ours:.1f} times faster")
