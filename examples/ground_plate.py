"""Square beside round: a whip's impedance and pattern against the width of its ground plate."""

import numpy as np
from matplotlib.figure import Figure

import mom

FREQUENCY, WAVELENGTH = 433e6, 299_792_458 / 433e6
ROD = {"height": "163 mm", "diameter": "3 mm", "tip": "flat"}
SHOWN = (0.5, 1.5)


def on(mount):
    return mom.solve(mom.Problem(antenna=mom.Monopole(**ROD, mount=mount), frequency=FREQUENCY))


# By their width in wavelengths: a disc's diameter, and a square's side.
discs = {width: on({"type": "disc", "radius": width * WAVELENGTH / 2}) for width in np.arange(8, 31) / 20}
squares = {width: on({"type": "plate", "size": [width * WAVELENGTH] * 2}) for width in np.arange(4, 16) / 10}
plane = on(None)

figure = Figure(figsize=(12.5, 4.8))
figure.subplots_adjust(left=0.06, right=0.97, bottom=0.12, top=0.92, wspace=0.25)
curves = figure.add_subplot(131, xlabel="Diameter or side (wavelengths)", ylabel="Ohms", title="Impedance")
for part, name, colour in ((np.real, "R", "C0"), (np.imag, "X", "C1")):
    for results, style, shape in ((discs, "-", "disc"), (squares, "s--", "square")):
        ohms = [part(result.impedance[0, 0]) for result in results.values()]
        curves.plot(list(results), ohms, style, color=colour, label=f"{name}, {shape}")
    curves.axhline(part(plane.impedance[0, 0]), color=colour, linestyle=":", label=f"{name}, infinite plane")
curves.set_ylim(bottom=-24)
curves.legend(ncols=2, fontsize="small", loc="lower center")
curves.grid(alpha=0.3)

theta = np.linspace(-180, 180, 721)
for place, width in enumerate(SHOWN, 2):
    chart = figure.add_subplot(1, 3, place, projection="polar")
    for label, result, phi, style in (
        ("Disc", discs[width], 0, "C2-"),
        ("Square, toward a side", squares[width], 0, "C3-"),
        ("Square, toward a corner", squares[width], 45, "C3--"),
        ("Infinite plane", plane, 0, "k:"),
    ):
        chart.plot(
            np.radians(theta), np.maximum(result.pattern(theta, phi).gain_dbi, -20), style, label=label
        )
    chart.set(theta_zero_location="N", theta_direction=-1, ylim=(-20, 6), yticks=range(-15, 6, 5))
    chart.set_rlabel_position(180)
    chart.set_title(f"Gain (dBi), {width:g} λ wide")
figure.legend(handles=chart.lines, loc="lower right", ncols=4, frameon=False)
figure.savefig("ground_plate.png", dpi=80)

cases = {
    f"{shape} {width:g} wavelengths wide": results[width]
    for width in SHOWN
    for shape, results in (("disc", discs), ("square", squares))
}
for name, result in (cases | {"infinite plane": plane}).items():
    print(
        f"{FREQUENCY / 1e6:.0f} MHz, {name}: {result.impedance[0, 0]:.1f} ohm, "
        f"{result.peak_gain_dbi[0]:.1f} dBi at {90 - result.peak_direction[0, 0]:.0f} degrees"
    )
