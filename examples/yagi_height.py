"""A 20 m Yagi over average soil: its impedance and elevation pattern against its height, in out/yagi_height.png."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import mom

problem = mom.load(Path(__file__).parent.parent / "configs" / "yagi_over_ground.yaml")
heights = np.arange(2.0, 31.0)
results = [
    mom.solve(problem.replace(antenna=problem.antenna.model_copy(update={"height": height})), "14.175 MHz")
    for height in heights
]

figure = Figure(figsize=(10, 4), layout="constrained")
left, right = figure.subplots(1, 2)
impedance = np.array([result.impedance[0, 0] for result in results])
left.plot(heights, impedance.real, label="Resistance")
left.plot(heights, impedance.imag, "--", label="Reactance")
left.set(xlabel="Height (m)", ylabel="Impedance (Ω)", title="Feed impedance at 14.175 MHz")
elevation = np.linspace(0, 90, 361)
for height, result in zip(heights, results, strict=True):
    if height in (5, 10, 20, 30):
        right.plot(elevation, result.pattern(90 - elevation, 0).gain_dbi, label=f"{height:g} m")
        print(
            f"{height:g} m at 14.175 MHz: {result.impedance[0, 0]:.1f} ohm, {result.peak_gain_dbi[0]:.1f} dBi at "
            f"{result.takeoff_angle[0]:.0f} deg, {result.ground_loss[0]:.0%} lost in the ground"
        )
right.set(xlabel="Elevation (deg)", ylabel="Gain (dBi)", title="Along the boom", xlim=(0, 90), ylim=(-15, 18))
for axes, columns in ((left, 1), (right, 4)):
    axes.grid(alpha=0.3)
    axes.legend(ncols=columns)
Path("out").mkdir(exist_ok=True)
figure.savefig("out/yagi_height.png", dpi=120)
