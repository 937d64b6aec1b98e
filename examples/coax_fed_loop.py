"""A half loop on a ground plane, fed by coax at one foot: its resonances and its pattern."""

from pathlib import Path

import mom
from mom.plots import figure

problem = mom.Problem(
    name="Half loop",
    antenna=mom.HalfLoop(loop_radius="110 mm", diameter="3 mm"),
    feed=mom.CoaxFeed(impedance=50, permittivity=2.1),
    frequency=mom.Sweep(start="100 MHz", stop="550 MHz", points=91),
    material="copper",
)

result = mom.solve(problem)
resonances = result.resonances()
for resonance in resonances:
    print(
        f"{resonance.kind} resonance at {resonance.frequency / 1e6:.1f} MHz, {resonance.resistance:.0f} ohm"
    )

folder = Path("out")
folder.mkdir(exist_ok=True)
figure(result, "pattern", at=resonances[-1].frequency).savefig(folder / "half_loop_pattern.png")
