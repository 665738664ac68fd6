"""How many spares cover the failures among bearings that each have their own chance of failing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

SERVICE_LEVEL = 0.95


@dataclass(frozen=True, slots=True)
class Cover:
    expected_failures: float
    stock: int


def cover(chances: ArrayLike, units: ArrayLike = 1, service_level: float = SERVICE_LEVEL) -> Cover:
    """The mean number of bearings lost, and the least stock that is enough with a chance of `service_level`.

    Each position fails independently and at most once, and then takes `units` bearings: two for a pair.

    >>> cover([0.1] * 10).stock  # binomial: two are enough 93.0 % of the time, three 98.7 %
    3
    """
    each, taken = np.broadcast_arrays(np.clip(np.asarray(chances, float), 0, 1), np.asarray(units, int))
    enough = np.cumsum(_demand_distribution(each[each > 0], taken[each > 0]))
    return Cover(float(each @ taken), int(np.count_nonzero(enough[:-1] < service_level - 1e-9)))


def _demand_distribution(chances: np.ndarray, units: np.ndarray) -> np.ndarray:
    """The chance of needing 0, 1, 2...: the product of the polynomials (1 - p) + p·x^units, taken pairwise by FFT."""
    terms = np.zeros((1 << max(len(chances) - 1, 0).bit_length(), units.max(initial=1) + 1))
    terms[np.arange(len(chances)), units] = chances
    terms[:, 0] = 1 - terms.sum(axis=1)
    while len(terms) > 1:
        width = 2 * terms.shape[1] - 1
        size = 1 << width.bit_length()
        spectra = np.fft.rfft(terms, size)
        terms = np.fft.irfft(spectra[::2] * spectra[1::2], size)[:, :width]
    return terms[0, : units.sum() + 1]
