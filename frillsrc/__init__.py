"""Fields of magnetic frills and rings, after Tsai (1972). Time convention exp(+j omega t)."""

from frillsrc.frill import Fields, Frill
from frillsrc.ring import ring_kernel

__all__ = ["Fields", "Frill", "ring_kernel"]
