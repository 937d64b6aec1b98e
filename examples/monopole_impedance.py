"""The impedance of a 2 m quarter-wave whip on 50-ohm coax, and how it converges."""

import mom

problem = mom.Problem(
    name="Quarter-wave whip",
    antenna=mom.Monopole(height="490 mm", diameter="3 mm"),
    feed=mom.CoaxFeed(impedance=50, permittivity=2.1),
    frequency=mom.Sweep(start="120 MHz", stop="170 MHz", points=51),
)

result = mom.solve(problem)
(resonance,) = result.resonances()
(band,) = result.bandwidth(swr=2)
print(f"Resonant at {resonance.frequency / 1e6:.2f} MHz with {resonance.resistance:.1f} ohm")
print(f"SWR under 2 from {band.low / 1e6:.1f} to {band.high / 1e6:.1f} MHz")

for tolerance in (1e-2, 1e-3, 1e-5):
    point = mom.solve(problem, frequency=145e6, tolerance=tolerance)
    print(f"tolerance {tolerance:.0e}: {point.impedance[0, 0]:.4f} ohm, estimated error {point.error[0]:.0e}")
