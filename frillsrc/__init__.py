"""Fields of magnetic frills and rings, after Tsai (1972). Time convention exp(+j omega t)."""

from frillsrc.fields import CartesianFields, Fields
from frillsrc.frill import Frill, Ring
from frillsrc.methods import METHODS
from frillsrc.ring import ring_kernel

__all__ = ["METHODS", "CartesianFields", "Fields", "Frill", "Ring", "ring_kernel"]
