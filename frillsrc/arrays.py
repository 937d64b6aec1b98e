"""The array type of the annotations. Shapes, units and real or complex stand in the docstrings."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
