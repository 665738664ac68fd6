"""The contamination factor eC: 1 is laboratory clean, 0 is very dirty."""

import numpy as np

from lifecalc.arrays import Array, Number
from lifecalc.inputs import Cleanliness

# The guide ranges, for dm below 100 mm and from 100 mm.
GUIDE_RANGES = {
    Cleanliness.EXTREME: ((1.0, 1.0), (1.0, 1.0)),
    Cleanliness.HIGH: ((0.6, 0.8), (0.8, 0.9)),
    Cleanliness.NORMAL: ((0.5, 0.6), (0.6, 0.8)),
    Cleanliness.SLIGHT: ((0.3, 0.5), (0.4, 0.6)),
    Cleanliness.TYPICAL: ((0.1, 0.3), (0.2, 0.4)),
    Cleanliness.SEVERE: ((0.0, 0.1), (0.0, 0.1)),
    Cleanliness.VERY_SEVERE: ((0.0, 0.0), (0.0, 0.0)),
}

CLEANLINESS_LABELS = {
    Cleanliness.EXTREME: "Extreme: laboratory",
    Cleanliness.HIGH: "High: sealed for life, or a very fine filter",
    Cleanliness.NORMAL: "Normal: shielded, or a fine filter",
    Cleanliness.SLIGHT: "Slight contamination: a little dirt gets in",
    Cleanliness.TYPICAL: "Typical contamination: no built-in seals, coarse filter",
    Cleanliness.SEVERE: "Severe contamination: poor or damaged seals",
    Cleanliness.VERY_SEVERE: "Very severe contamination",
}


def guide_ec(cleanliness: Cleanliness, dm_mm: float) -> float:
    """The middle of the level's guide range.

    >>> guide_ec(Cleanliness.NORMAL, 72.5)
    0.55
    """
    small, large = GUIDE_RANGES[cleanliness]
    low, high = small if dm_mm < 100 else large
    return round((low + high) / 2, 2)


def annex_a_ec(kappa: Number, dm_mm: Number, c1: float, c2: float) -> Array:
    """eC = min(1, c1 κ^0.68 dm^0.55) · (1 − c2 / dm^(1/3)), at least 0: ISO 281 Annex A, for use as `Setup.ec`.

    c1 and c2 belong to a class of lubrication; grease at high cleanliness has 0.0864 and 0.6796.

    >>> round(float(annex_a_ec(3.413, 51.56, 0.0864, 0.6796)), 4)
    0.8174
    """
    film = np.minimum(1, c1 * np.power(kappa, 0.68) * np.power(dm_mm, 0.55))
    return np.maximum(0, film * (1 - c2 / np.cbrt(dm_mm)))
