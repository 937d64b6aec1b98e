"""Polar panels: the azimuth and elevation cuts through the peak of the pattern."""

from matplotlib.figure import FigureBase

from mom.plots.polar import RANGE_DB, PolarCut, azimuth_cut, elevation_cut
from mom.plots.style import BLUE, GOLD, GREEN, ORANGE, PURPLE, heading, legend
from mom.presentation.view import View
from mom.results.pattern import handedness

# Under this axial ratio in dB, the linear parts of a wave say little and are left out.
_CIRCULAR_DB = 6.0


def azimuth(panel: FigureBase, view: View) -> None:
    """Gain round the z axis at the peak's elevation; for a beam along z, a second elevation cut."""
    theta, phi = view.result.peak_direction[view.index]
    _gain(panel, view, azimuth_cut(theta, phi, view.result.grounded))


def elevation(panel: FigureBase, view: View) -> None:
    """Gain in the vertical plane that holds the peak, which points to the right."""
    theta, phi = view.result.peak_direction[view.index]
    _gain(panel, view, elevation_cut(theta, phi, view.result.grounded))


def _gain(panel: FigureBase, view: View, cut: PolarCut) -> None:
    axes, pattern = cut.chart(panel), view.result.pattern(cut.theta, cut.phi, view.index)
    peak = float(view.result.peak_gain_dbi[view.index])
    curves = [(f"Total, 0 dB = {peak:.2f} dBi", pattern.gain_dbi, BLUE, "-")]
    hand, ratio = handedness(view.at_peak)[view.index], view.at_peak.axial_ratio_db[view.index]
    # With one polarisation only, its curve would lie on the total.
    if ratio > _CIRCULAR_DB and min(pattern.theta_dbi.max(), pattern.phi_dbi.max()) > peak - RANGE_DB:
        curves += [("θ", pattern.theta_dbi, ORANGE, "--"), ("φ", pattern.phi_dbi, GREEN, ":")]
    if hand != "linear":
        curves += [("Right", pattern.right_dbi, PURPLE, "--"), ("Left", pattern.left_dbi, GOLD, "-.")]
    note = None if hand == "linear" else f"{hand.capitalize()}-hand at the peak, axial ratio {ratio:.1f} dB"
    lines = []
    for label, gain, colour, dashes in curves:
        lines += cut.plot(axes, gain - peak, dashes, colour, label)
    heading(axes, f"{cut.title}, {view.label(view.frequency)}")
    legend(
        axes,
        lines,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.09),
        ncols=3,
        frameon=False,
        columnspacing=1,
        title=note,
        title_fontsize="small",
    )
