"""The package `osculant`, of which the zip holds its own copy."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import osculant
else:
    from . import osculant

Floats = NDArray[np.float64]

__all__ = ["Floats", "osculant"]
