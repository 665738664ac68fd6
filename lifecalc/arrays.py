"""The types that the formulas are written on. Inside them, NaN stands for "not given"."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | Array


def either(chosen: NDArray[np.bool_], yes: Number, no: Number) -> Array:
    """np.where, bit for bit. Having no branch, it is several times faster where the choice keeps changing.

    >>> either(np.array([True, False]), 1.0, np.array([2.0, np.nan])).tolist()
    [1.0, nan]
    """
    yes_bits, no_bits = np.asarray(yes, float).view(np.int64), np.asarray(no, float).view(np.int64)
    return (no_bits ^ ((yes_bits ^ no_bits) * chosen)).view(float)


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
