"""The array type of the learning modules."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
