"""Tables I to III and the content of Figs. 4 to 14 of Tsai (1972), with the figures written to out/.

L. L. Tsai, "A numerical solution for the near and far fields of an annular ring of magnetic current", IEEE
Trans. Antennas and Propagation, 1972. The wavelength is 1 m, so lengths are in wavelengths and E/k in volts.
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from frillsrc import Fields, Frill
from frillsrc.constants import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT

K = 2 * np.pi
SMALL, LARGE = Frill(0.003, 0.005), Frill(0.06, 0.0625)
DIPOLE_LENGTH = 2 * SMALL.outer_radius
LABELS = {"e_rho": r"E_\rho", "e_z": "E_z", "h_phi": r"H_\phi", "e_r": "E_r", "e_theta": r"E_\theta"}


def tables():
    print("Table I: E_z/k on the axis, a = 0.06, b = 0.0625 (misprinted as 0.065)")
    print(f"{'z':>6}{'axial form (25)':>28}{'four-point (16)':>28}")
    for z in (0.01, 0.02, 0.03, 0.04, 0.06, 0.1, 0.2):
        values = (LARGE.fields(0, z, K, method).e_z / K for method in ("axial", "four_point"))
        print(f"{z:6.2f}", *(f"{abs(v):11.6f} at {np.angle(v, deg=True):8.4f} deg" for v in values))
    for table, name in (("II: E_rho/k", "e_rho"), ("III: E_z/k", "e_z")):
        print(f"\nTable {table} along rho = z, a = 0.003, b = 0.005")
        print(f"{'z':>6}{'integration (30), (31)':>28}{'differences (12), (13)':>28}")
        for z in (0.0005, 0.0015, 0.0035, 0.0055, 0.0075, 0.0095):
            values = (
                getattr(SMALL.fields(z, z, K, method), name) / K for method in ("direct", "three_point")
            )
            print(f"{z:6.4f}", *(f"{v.real:15.6f} {v.imag:+10.3e}j" for v in values))


def one_watt(frill):
    """The frill's fields, as a function of rho and z, when it radiates 1 W."""

    def fields(rho, z):
        unit, volts = frill.fields(rho, z, K), frill.voltage_for_power(1, K)
        return Fields(volts * unit.e_rho, volts * unit.e_z, volts * unit.h_phi, unit.theta)

    return fields


def dipole(rho, z):
    """The fields of a short uniform current that radiates 1 W, summed over 100 elements as in the paper."""
    moment = np.sqrt(12 * np.pi / FREE_SPACE_IMPEDANCE) / K
    heights = DIPOLE_LENGTH * ((np.arange(100) + 0.5) / 100 - 0.5)
    out, up = np.asarray(rho)[..., None], np.asarray(z)[..., None] - heights
    r = np.hypot(out, up)
    sin, cos, u = out / r, up / r, 1 / (1j * K * r)
    wave = 1j * K * moment * np.exp(-1j * K * r) / (4 * np.pi * r)
    e_r, e_theta = (
        FREE_SPACE_IMPEDANCE * wave * part for part in (2 * cos * (u + u * u), sin * (1 + u + u * u))
    )
    parts = (e_r * sin + e_theta * cos, e_r * cos - e_theta * sin, wave * sin * (1 + u))
    return Fields(*(part.mean(axis=-1) for part in parts), np.arctan2(rho, z))


def sizes(frill):
    return f"a = {frill.inner_radius:g} λ, b = {frill.outer_radius:g} λ"


def regions():
    figure = Figure((5.6, 4.4), layout="constrained")
    axes, b = figure.subplots(), SMALL.outer_radius
    across = np.linspace(0, 14, 57)
    rho, z = np.meshgrid(across + 0.125, across + 0.125)
    paper, exact = (SMALL.fields(b * rho, b * z, K, method) for method in ("by_region", "accurate"))
    error = np.hypot(abs(paper.e_rho - exact.e_rho), abs(paper.e_z - exact.e_z))
    error /= np.hypot(abs(exact.e_rho), abs(exact.e_z))
    mesh = axes.pcolormesh(rho, z, error, norm="log", cmap="YlOrBr", vmin=1e-7, vmax=1)
    figure.colorbar(mesh, label="Relative error of E")
    angle = np.linspace(0, np.pi / 2)
    axes.plot(10 * np.sin(angle), 10 * np.cos(angle), "k--", linewidth=1)
    axes.axvline(0, color="C0", linewidth=6)
    axes.text(0.4, 5, "axial (25)", rotation=90, color="C0")
    axes.text(5, 4, "differences\n(8) to (16)", ha="center")
    axes.text(10.5, 11, "far near zone\n(19) to (21)", ha="center")
    axes.set(title=f"Fig. 4: {sizes(SMALL)}", xlabel=r"$\rho / b$", ylabel="$z / b$", aspect=1)
    return figure


def closed_forms():
    figure = Figure((11, 3.8), layout="constrained")
    thin, wide = Frill(0.002, 0.005), Frill(0.06, 0.065)
    cases = (
        (5, thin, 1, r"$\rho = z = Nb$"),
        (6, thin, 0, r"$\rho = Nb$, $z = 0$"),
        (7, wide, 1, r"$\rho = z = Nb$"),
    )
    steps = np.geomspace(1.1, 30, 57)
    for axes, (number, frill, slope, line) in zip(figure.subplots(1, 3), cases, strict=True):
        rho = steps * frill.outer_radius
        closed, numerical = (frill.fields(rho, slope * rho, K, m) for m in ("far_near_zone", "three_point"))
        for name, colour in (("e_z", "C0"), ("h_phi", "C1"), ("e_rho", "C2"))[: 2 + slope]:
            scale, eta = (FREE_SPACE_IMPEDANCE / K, r"\eta ") if name == "h_phi" else (1 / K, "")
            axes.loglog(steps, scale * abs(getattr(closed, name)), colour, label=f"$|{eta}{LABELS[name]}/k|$")
            axes.loglog(
                steps[::4], scale * abs(getattr(numerical, name))[::4], colour + "o", fillstyle="none"
            )
        axes.set(title=f"Fig. {number}: {sizes(frill)}", xlabel=f"N, with {line}", ylabel="Volts")
        axes.legend()
    figure.supxlabel("Lines: closed forms (19) to (21). Circles: numerical solution.", fontsize="medium")
    return figure


def contours():
    figure = Figure((11, 6.2), layout="constrained")
    cases = (
        ("8a", SMALL, "e_r", 0.05),
        ("8b", SMALL, "e_r", 0.01),
        ("9", SMALL, "e_theta", 0.01),
        ("10", SMALL, "h_phi", 0.01),
        ("11", LARGE, "e_r", 0.125),
        ("12", None, "e_r", 0.01),
    )
    for axes, (number, frill, name, reach) in zip(figure.subplots(2, 3).flat, cases, strict=True):
        rho, z = np.meshgrid(*[reach * (np.arange(100) + 0.5) / 100] * 2)
        strength = abs(getattr((one_watt(frill) if frill else dipole)(rho, z), name)) / K
        low, high = np.log10(np.percentile(strength, [2, 99.3]))
        powers = np.arange(np.floor(3 * low), np.ceil(3 * high) + 1) / 3
        levels = 10**powers
        filled = axes.contourf(rho, z, strength.clip(1.01 * levels[0], 0.99 * levels[-1]), levels, norm="log")
        bar = figure.colorbar(filled, ticks=levels[powers % 1 == 0], shrink=0.85)
        bar.ax.set_title("A" if name == "h_phi" else "V", fontsize="medium")
        outline = (
            ([frill.inner_radius, frill.outer_radius], [0, 0]) if frill else ([0, 0], [0, DIPOLE_LENGTH / 2])
        )
        axes.plot(*outline, "r", linewidth=4, clip_on=False, solid_capstyle="butt", zorder=3)
        source = sizes(frill) if frill else f"dipole {DIPOLE_LENGTH:g} λ long"
        axes.set_title(f"Fig. {number}: $|{LABELS[name]}/k|$ at 1 W\n{source}", fontsize="medium")
        axes.set(
            xlabel=r"$\rho / \lambda$", ylabel=r"$z / \lambda$", aspect=1, xlim=(0, reach), ylim=(0, reach)
        )
        axes.locator_params(nbins=3)
    return figure


def patterns():
    figure = Figure((9, 3.6), layout="constrained")
    theta, r = np.linspace(0, np.pi / 2, 91), 2 * SMALL.outer_radius
    sources = {"Frill": one_watt(SMALL), "Dipole of length 2b": dipole}
    cases = ((13, "e_r", np.cos), (14, "h_phi", np.sin))
    for axes, (number, name, ideal) in zip(figure.subplots(1, 2), cases, strict=True):
        for label, fields in sources.items():
            strength = abs(getattr(fields(r * np.sin(theta), r * np.cos(theta)), name))
            axes.plot(np.degrees(theta), strength / strength.max(), label=label)
        axes.plot(np.degrees(theta), ideal(theta), "k:", label=f"Point source, {ideal.__name__} θ")
        axes.set(title=f"Fig. {number}: $|{LABELS[name]}|$ at R = 2b = {r:g} λ", xticks=range(0, 91, 15))
        axes.set(xlabel="θ (degrees)", ylabel="Share of the largest value")
        axes.legend()
    return figure


print(f"At {SPEED_OF_LIGHT / 1e6:.2f} MHz, where the wavelength is 1 m\n")
tables()
folder = Path("out")
folder.mkdir(exist_ok=True)
for draw in (regions, closed_forms, contours, patterns):
    draw().savefig(folder / f"tsai_{draw.__name__}.png", dpi=90, bbox_inches="tight")
print(f"\nFigs. 4 to 14 are in {folder}/tsai_*.png")
