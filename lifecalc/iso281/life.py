"""Rating life and its factors, after ISO 281:2007. Symbols and sources are in docs/method.md."""

import numpy as np

from lifecalc.arrays import Array, Number
from lifecalc.errors import CannotCalculate

BALL_EXPONENT = 3.0
ROLLER_EXPONENT = 10 / 3

A1_TABLE = {
    90: 1.0, 95: 0.64, 96: 0.55, 97: 0.47, 98: 0.37, 99: 0.25,
    99.2: 0.22, 99.4: 0.19, 99.6: 0.16, 99.8: 0.12, 99.9: 0.093, 99.95: 0.077,
}  # fmt: skip
MIN_RELIABILITY_PERCENT, MAX_RELIABILITY_PERCENT = min(A1_TABLE), max(A1_TABLE)

TEMPERATURE_FACTORS = {150: 1.0, 175: 0.95, 200: 0.90, 250: 0.75}
DERATING_FROM_C, DERATING_UP_TO_C = min(TEMPERATURE_FACTORS), max(TEMPERATURE_FACTORS)


def basic_life_mrev(rating: Number, load: Number, exponent: float) -> Array:
    """L10 = (C/P)^p, in millions of revolutions, with C and P in any one unit.

    >>> float(basic_life_mrev(25, 10, BALL_EXPONENT))
    15.625
    """
    return np.power(np.divide(rating, load), exponent)


def hours_per_mrev(rpm: Number) -> Array:
    """The speed factor 10⁶ / (60 n), which turns L10 into L10h.

    >>> float(216 * hours_per_mrev(1500))
    2400.0
    """
    return np.divide(1e6, 60 * rpm)


def required_rating(rating: float, life: float, target_life: float, exponent: float) -> float:
    """The C that gives the target, from the life at any one C. Life goes with C^p, as aISO does not depend on C.

    >>> required_rating(10, 1000, 8000, BALL_EXPONENT)
    20.0
    """
    return rating * (target_life / life) ** (1 / exponent)


def a1(reliability_percent: float) -> float:
    """The reliability factor: the 2007 table, interpolated between its rows. Valid from 90 to 99.95 %.

    >>> a1(95)
    0.64
    """
    if reliability_percent in A1_TABLE:
        return A1_TABLE[reliability_percent]
    if not MIN_RELIABILITY_PERCENT <= reliability_percent <= MAX_RELIABILITY_PERCENT:
        raise CannotCalculate(
            "invalid_input",
            f"ISO 281 covers reliabilities from {MIN_RELIABILITY_PERCENT} to {MAX_RELIABILITY_PERCENT} % only.",
            "reliability_percent",
        )
    return float(np.interp(reliability_percent, list(A1_TABLE), list(A1_TABLE.values())))


def temperature_factor(temperature_c: Number) -> Array:
    """fT in C_T = fT · C: a makers' table, not part of ISO 281. It is 1 up to 150 °C, and ends at 250 °C.

    >>> float(temperature_factor(200))
    0.9
    """
    return np.asarray(np.interp(temperature_c, list(TEMPERATURE_FACTORS), list(TEMPERATURE_FACTORS.values())))


def set_rating_factor(count: int, is_ball: bool) -> float:
    """C of i like bearings that share a load, over C of one: i^0.7 for balls, i^(7/9) for rollers.

    >>> round(set_rating_factor(2, is_ball=True), 2)
    1.62
    """
    return count ** (0.7 if is_ball else 7 / 9)


def rating_from_c90(c90: float, exponent: float) -> float:
    """C = C90 · 90^(1/p): a rating for 90 million revolutions, as Timken gives, put on ISO's one million.

    >>> round(rating_from_c90(1, ROLLER_EXPONENT), 3)
    3.857
    """
    return c90 * 90 ** (1 / exponent)


def oscillation_rpm(cycles_per_minute: float, amplitude_deg: float) -> float:
    """n = cycles per minute · θ/90: the speed that rolls as far. θ runs from the centre to one end of the swing.

    >>> oscillation_rpm(30, 45)
    15.0
    """
    return cycles_per_minute * amplitude_deg / 90


def system_life(lives: list[float], weibull_slope: float) -> float:
    """L = (Σ Li^-e)^(-1/e): the life to the first failure among several bearings, all at one reliability.

    >>> round(system_life([1000, 1000], 1.5))
    630
    """
    shortest = min(lives)
    return shortest * sum((shortest / life) ** weibull_slope for life in lives) ** (-1 / weibull_slope)
