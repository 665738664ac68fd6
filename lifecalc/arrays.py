"""The types that the formulas are written on. Inside them, NaN stands for "not given"."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | Array


def band_of(values: Number, edges: Sequence[float]) -> NDArray[np.intp]:
    """How many of the edges each value has reached.

    For a few edges and unsorted values, counting is several times faster than the branches of np.searchsorted.

    >>> band_of(np.array([0.2, 0.4, 3.0]), (0.4, 1.0)).tolist()
    [0, 1, 2]
    """
    count = np.zeros(np.shape(values), dtype=np.int8)
    for edge in edges:
        count += np.greater_equal(values, edge).view(np.int8)
    return count.astype(np.intp)
