"""The two types that the formulas are written on. Inside them, NaN stands for "not given"."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | Array
