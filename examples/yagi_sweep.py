"""Sweep the 2 m Yagi across its band, and save the figures and a Touchstone file in out/."""

from pathlib import Path

import mom
from mom.output import save

problem = mom.load(Path(__file__).parent.parent / "configs" / "yagi_2m.yaml")
result = mom.solve(problem, frequency=mom.Sweep(start="144 MHz", stop="146 MHz", points=9))

for frequency, swr, gain, front_to_back in zip(
    result.frequency, result.swr()[:, 0], result.peak_gain_dbi, result.front_to_back_db, strict=True
):
    print(f"{frequency / 1e6:.2f} MHz: SWR {swr:.2f}, {gain:.2f} dBi, front-to-back {front_to_back:.1f} dB")

folder = Path("out")
folder.mkdir(exist_ok=True)
save(result, folder / "yagi_sweep.png")
save(result, folder / "yagi_sweep.s1p")
