"""Write reference_fields.csv: the paper's (30) to (32) integrated in mpmath, with no code from frillsrc.

Run `python tests/frill/make_reference.py`; it takes a minute or two. Lengths are in wavelengths. Every point is
integrated at two orders, and the column `error` holds their difference as a share of the field.
"""

import csv
from itertools import pairwise
from pathlib import Path

from mpmath import mp

DIGITS = 30
ORDERS = (12, 16)
# b/a and b. The ratio 1 is the simple ring.
SOURCES = [(1.001, 1e-4), (1.001, 1), (1.04, 0.0625), (2.3, 0.005), (2.3, 0.4), (30, 1e-3), (30, 1), (1, 0.3)]


def points(a, b):
    width = b - a or b / 1000
    off = width / 1000
    by_rims = [(a - off, 0.0), (a + 0.6 * off, 0.8 * off), (b + off, 0.0), (b, -off)]
    near = [((a + b) / 2, width / 10), (b + 1.5 * width, width), (0.7 * b, 0.5 * b), (3 * b, -2 * b)]
    by_axis = [(0.0, 0.0), (1e-6 * a, 0.1 * a), (0.0, 1000.0), (1e-3, 1000.0)]
    return [*by_rims, *near, *by_axis, (6.0, 8.0), (800.0, 600.0), (1000.0, 0.0)]


def rule(low, high, centre, scale, widest, gauss):
    """Gauss panels that triple in width away from a singularity `scale` off `centre`, up to `widest`."""
    edges, reach = {low, high}, scale
    while reach < high - low:
        edges |= {edge for edge in (centre, centre - reach, centre + reach) if low < edge < high}
        reach *= 3
    for start, stop in pairwise(sorted(edges)):
        count = int(mp.ceil((stop - start) / widest))
        half = (stop - start) / (2 * count)
        for panel in range(count):
            yield from ((start + half * (2 * panel + 1 + x), half * w) for x, w in zip(*gauss, strict=True))


def fields(a, b, rho, z, order):
    """E_rho, E_z and eta H_phi."""
    a, b, rho, z = map(mp.mpf, (a, b, rho, z))
    # (31) divides by rho, so the axis is approached, with digits to spare.
    with mp.workdps(DIGITS if rho > b / 1000 else 2 * DIGITS):
        k, gauss, rho = 2 * mp.pi, mp.gauss_quadrature(order, "legendre"), rho or mp.mpf(1e-25)
        centre = min(max(rho, a), b)
        across = rule(a, b, centre, mp.hypot(rho - centre, z), 4 / k, gauss)
        rings = [(radius, w / mp.log(b / a)) for radius, w in across] if b > a else [(a, a)]
        e_rho = e_z = h_phi = 0
        for radius, ring_weight in rings:
            scale = mp.hypot(rho - radius, z) / mp.sqrt(rho * radius)
            widest = min(1.6, 4 / (k * min(rho, radius)))
            for phi, weight in rule(mp.mpf(0), +mp.pi, mp.mpf(0), scale, widest, gauss):
                cos = mp.cos(phi)
                distance = mp.sqrt(z * z + rho * rho + radius * radius - 2 * rho * radius * cos)
                wave = mp.expj(-k * distance) * (ring_weight * weight * cos / distance)
                slope = wave * mp.mpc(1 / distance, k) / distance
                e_rho += slope
                e_z -= slope * (rho - radius * cos)
                h_phi += wave
        return [value / (2 * mp.pi) for value in (e_rho * z, e_z + h_phi / rho, 1j * k * h_phi)]


@mp.workdps(DIGITS)
def main():
    names = [f"{name}_{part}" for name in ("e_rho", "e_z", "eta_h_phi") for part in ("real", "imag")]
    with Path(__file__).with_name("reference_fields.csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["a", "b", "rho", "z", *names, "error"])
        for ratio, b in SOURCES:
            a = b / ratio
            for rho, z in points(a, b):
                coarse, fine = (mp.matrix(fields(a, b, rho, z, order)) for order in ORDERS)
                error = float(mp.norm(fine - coarse) / mp.norm(fine))
                parts = [f"{float(part):.14e}" for value in fine for part in (value.real, value.imag)]
                table.writerow([a, b, rho, z, *parts, f"{error:.0e}"])


if __name__ == "__main__":
    main()
