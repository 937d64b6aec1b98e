"""The point-matched Fourier-series solver, one module for each step of the method."""
