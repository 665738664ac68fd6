"""The life modification factor aISO of ISO 281:2007, and the fatigue load limit that it starts from."""

import numpy as np

from lifecalc.arrays import Array, Number, band_of

MIN_KAPPA, MAX_KAPPA = 0.1, 4.0
MAX_LOAD_TERM = 5.0
MAX_A_ISO = 50.0
EP_MIN_EC, EP_MAX_A_ISO = 0.2, 3.0
THRUST_BALL_DIVISOR, THRUST_ROLLER_DIVISOR = 3.0, 2.5

# c and B for κ below 0.4, from 0.4, and from 1.
KAPPA_EDGES = (0.4, 1.0)
C_BY_BAND = np.array([0.054381, 0.19087, 0.071739])
BALL_B_BY_BAND = np.array([2.2649, 1.9987, 1.9987])
ROLLER_B_BY_BAND = np.array([1.3993, 1.2348, 1.2348])


def a_iso(kappa: Number, load_term: Number, is_ball: bool) -> Array:
    """With x = eC·Cu/P (over 3 for thrust ball and 2.5 for thrust roller bearings):

        ball:    0.1 [1 − (2.5671 − B/κ^c)^0.83 x^(1/3)]^-9.3
        roller:  0.1 [1 − (1.5859 − B/κ^c) x^0.4]^-9.185

    κ is held between 0.1 and 4, x at 5 at most, and the result at 50 at most.

    >>> round(float(a_iso(1.07, 0.888378 * 3929.02 / 11393.986, is_ball=False)), 2)
    1.01
    """
    kappa = np.clip(kappa, MIN_KAPPA, MAX_KAPPA)
    x = np.minimum(load_term, MAX_LOAD_TERM)
    band = band_of(kappa, KAPPA_EDGES)
    kappa_to_c = np.power(kappa, C_BY_BAND[band])
    if is_ball:
        bracket = 1 - np.power(2.5671 - BALL_B_BY_BAND[band] / kappa_to_c, 0.83) * np.cbrt(x)
    else:
        bracket = 1 - (1.5859 - ROLLER_B_BY_BAND[band] / kappa_to_c) * np.power(x, 0.4)
    # The cap is reached near a bracket of 0.51; at zero and below the power has no real value.
    return np.minimum(0.1 * np.power(np.maximum(bracket, 0.5), -9.3 if is_ball else -9.185), MAX_A_ISO)


def with_ep_additives(ordinary: Array, load_term: Number, ec: Number, is_ball: bool) -> Array:
    """With proven EP additives and eC ≥ 0.2, κ = 1 may be taken, for an aISO of 3 at most and never a lower one."""
    helped = np.maximum(ordinary, np.minimum(EP_MAX_A_ISO, a_iso(1.0, load_term, is_ball)))
    return np.where(np.greater_equal(ec, EP_MIN_EC), helped, ordinary)


def estimated_cu(c0: float, dm_mm: float, is_ball: bool) -> float:
    """Cu = C0/22 for balls and C0/8.2 for rollers, times (100/dm)^0.5 or ^0.3 above dm = 100 mm.

    >>> round(estimated_cu(60, 51.56, is_ball=False), 3)
    7.317
    """
    size = 100 / dm_mm if dm_mm > 100 else 1.0
    return c0 / 22 * size**0.5 if is_ball else c0 / 8.2 * size**0.3
