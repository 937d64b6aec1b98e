"""Time a 500 x 500 near-field map beside SciPy's adaptive integration of the paper's (30) to (32).

SciPy integrates a random sample of the map's points to 1e-8 of the local field, which it is told beforehand.
"""

import cmath
import math
import resource
import sys
import time

import numpy as np
from scipy.integrate import dblquad

from frillsrc import Frill
from frillsrc.constants import FREE_SPACE_IMPEDANCE

A, B, K = 0.003, 0.005, 2 * math.pi
ACCURACY, SAMPLE = 1e-8, 200
FACTOR = 1 / (2 * math.pi * math.log(B / A))


def adaptive(rho, z, strength):
    """E_rho, E_z and eta H_phi at one point."""

    def e_rho(phi, radius):
        cos = math.cos(phi)
        r = math.sqrt(z * z + rho * rho + radius * radius - 2 * rho * radius * cos)
        return z * cos / (r * r) * (1j * K + 1 / r) * cmath.exp(-1j * K * r)

    def e_z(phi, radius):
        cos = math.cos(phi)
        r = math.sqrt(z * z + rho * rho + radius * radius - 2 * rho * radius * cos)
        return cos / r * (1 / rho - (rho - radius * cos) / r * (1j * K + 1 / r)) * cmath.exp(-1j * K * r)

    def h_phi(phi, radius):
        cos = math.cos(phi)
        r = math.sqrt(z * z + rho * rho + radius * radius - 2 * rho * radius * cos)
        return K * cos / r * 1j * cmath.exp(-1j * K * r)

    def integral(f):
        limits = (A, B, 0, math.pi, (), ACCURACY * strength / FACTOR, 0)
        real = dblquad(lambda phi, radius: f(phi, radius).real, *limits)[0]
        return FACTOR * complex(real, dblquad(lambda phi, radius: f(phi, radius).imag, *limits)[0])

    return [integral(f) for f in (e_rho, e_z, h_phi)]


across = 2 * B * (np.arange(500) + 0.5) / 500
rho, z = (grid.ravel() for grid in np.meshgrid(across, across))
start = time.process_time()
field = Frill(A, B).fields(rho, z, K)
ours = (time.process_time() - start) / rho.size
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

sample = np.random.default_rng(0).choice(rho.size, SAMPLE, replace=False)
values = np.column_stack([field.e_rho, field.e_z, FREE_SPACE_IMPEDANCE * field.h_phi])[sample]
strengths = np.linalg.norm(values, axis=1)
start = time.process_time()
expected = [adaptive(*point) for point in np.column_stack([rho[sample], z[sample], strengths]).tolist()]
theirs = (time.process_time() - start) / SAMPLE
difference = (np.linalg.norm(values - expected, axis=1) / strengths).max()

print(
    f"frillsrc {ours * 1e6:.1f} us a point, {ours * rho.size:.2f} s for the map, {megabytes:.0f} MB at most"
)
print(f"SciPy {theirs * 1e6:.0f} us a point, largest difference {difference:.0e} of the local field")
print(f"{theirs / ours:.0f} times faster")
