"""Figures of a result, as Matplotlib figures that pyplot knows nothing of."""

from mom.plots.figures import FIGURES, figure

__all__ = ["FIGURES", "figure"]
