"""How many spares cover the failures among bearings that each have their own chance of failing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

SERVICE_LEVEL = 0.95


@dataclass(frozen=True, slots=True)
class Cover:
    expected_failures: float
    stock: int


def cover(chances: ArrayLike, service_level: float = SERVICE_LEVEL) -> Cover:
    """The mean number of failures, and the least stock that is enough with a chance of `service_level`.

    Bearings fail independently and at most once: a failure of the spare itself is not counted.

    >>> cover([0.1] * 10).stock  # binomial: two are enough 93.0 % of the time, three 98.7 %
    3
    """
    each = np.clip(np.asarray(chances, float), 0, 1)
    enough = np.cumsum(_failure_distribution(each[each > 0]))
    return Cover(float(each.sum()), int(np.count_nonzero(enough[:-1] < service_level - 1e-9)))


def _failure_distribution(chances: np.ndarray) -> np.ndarray:
    """The chance of 0, 1, 2... failures: the product of the polynomials (1 - p) + p·x, taken pairwise by FFT."""
    padded = np.zeros(1 << max(len(chances) - 1, 0).bit_length())
    padded[: len(chances)] = chances
    terms = np.column_stack([1 - padded, padded])
    while len(terms) > 1:
        width = 2 * terms.shape[1] - 1
        spectra = np.fft.rfft(terms, width)
        terms = np.fft.irfft(spectra[::2] * spectra[1::2], width)
    return terms[0, : len(chances) + 1]
