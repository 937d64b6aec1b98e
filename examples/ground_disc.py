"""What a finite ground does to a whip: its impedance and pattern against the radius of its disc."""

import numpy as np
from matplotlib.figure import Figure

import mom

FREQUENCY, WAVELENGTH = 433e6, 299_792_458 / 433e6
ROD = {"height": "163 mm", "diameter": "3 mm", "tip": "flat"}


def on_disc(wavelengths=None):
    mount = wavelengths and {"type": "disc", "radius": wavelengths * WAVELENGTH}
    return mom.solve(mom.Problem(antenna=mom.Monopole(**ROD, mount=mount), frequency=FREQUENCY))


radii = np.arange(0.15, 2.01, 0.05)
impedance = np.array([on_disc(radius).impedance[0, 0] for radius in radii])
plane = on_disc()

figure = Figure(figsize=(10, 4.2), layout="constrained")
curves, patterns = figure.add_subplot(121), figure.add_subplot(122, projection="polar")
for part, label in ((np.real, "Resistance"), (np.imag, "Reactance")):
    [line] = curves.plot(radii, part(impedance), label=label)
    curves.axhline(part(plane.impedance[0, 0]), color=line.get_color(), linestyle=":")
curves.set(
    xlabel="Radius of the disc (wavelengths)", ylabel="Ohms", title="Impedance; dotted: an infinite plane"
)
curves.legend()
curves.grid(alpha=0.3)

theta = np.linspace(-180, 180, 721)
for radius in (0.25, 1, 2, None):
    result, label = on_disc(radius), f"{radius} λ" if radius else "Plane"
    patterns.plot(np.radians(theta), np.maximum(result.pattern(theta, 0).gain_dbi, -20), label=label)
    print(
        f"{FREQUENCY / 1e6:.0f} MHz, {f'disc of {radius} wavelength' if radius else 'infinite plane'}: "
        f"{result.impedance[0, 0]:.1f} ohm, {result.peak_gain_dbi[0]:.1f} dBi at "
        f"{90 - result.peak_direction[0, 0]:.0f} degrees"
    )
patterns.set(
    theta_zero_location="N",
    theta_direction=-1,
    ylim=(-20, 6),
    yticks=[-15, -10, -5, 0, 5],
    title="Gain (dBi)",
)
patterns.legend(loc="center left", bbox_to_anchor=(1.12, 0.5))
figure.savefig("ground_disc.png", dpi=90)
