"""Viscosity at temperature, and the viscosity that a bearing needs. All in mm²/s."""

import math
from bisect import bisect

import numpy as np

from lifecalc.arrays import Array, Number, band_of
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Lubricant

ZERO_CELSIUS_K = 273.15
# Below 1,000 r/min, and from there.
NU1_FACTORS, NU1_EXPONENTS = np.array([45_000.0, 4_500.0]), np.array([-0.83, -0.5])

# Viscosity at 100 °C of each ISO grade, at viscosity index 95 (ASTM D2270).
VI_95 = {
    10: 2.64, 15: 3.38, 22: 4.25, 32: 5.29, 46: 6.65, 68: 8.53, 100: 11.07,
    150: 14.55, 220: 18.75, 320: 23.96, 460: 30.35, 680: 39.06, 1000: 49.86, 1500: 64.22,
}  # fmt: skip
ISO_GRADES = tuple(VI_95)


def viscosity_100_at_vi_95(viscosity_40: float) -> float:
    """Follows the table of grades on logarithmic axes, and its end segments beyond VG 10 and VG 1500.

    >>> round(viscosity_100_at_vi_95(220), 2)
    18.75
    """
    upper = min(max(bisect(ISO_GRADES, viscosity_40), 1), len(ISO_GRADES) - 1)
    low, high = ISO_GRADES[upper - 1], ISO_GRADES[upper]
    return VI_95[low] * (viscosity_40 / low) ** math.log(VI_95[high] / VI_95[low], high / low)


def walther_line(lubricant: Lubricant) -> tuple[float, float]:
    """A and B in ln ln(ν + 0.7) = A − B ln T (ASTM D341, T in kelvin), through the 40 °C and 100 °C values."""
    at_40, at_100 = lubricant.viscosity_40, lubricant.viscosity_100
    if not 1 <= at_40 < math.inf:
        raise CannotCalculate("invalid_input", "The viscosity at 40 °C must be at least 1 mm²/s.", "viscosity_40")
    if at_100 is None:
        at_100 = viscosity_100_at_vi_95(at_40)
    if not 0.3 < at_100 < at_40:
        raise CannotCalculate(
            "invalid_input",
            "The viscosity at 100 °C must be above 0.3 mm²/s and below the viscosity at 40 °C.",
            "viscosity_100",
        )
    cool, warm = math.log(math.log(at_40 + 0.7)), math.log(math.log(at_100 + 0.7))
    log_cool_k, log_warm_k = math.log(40 + ZERO_CELSIUS_K), math.log(100 + ZERO_CELSIUS_K)
    b = (cool - warm) / (log_warm_k - log_cool_k)
    return cool + b * log_cool_k, b


def viscosity_at(temperature_c: Number, a: Number, b: Number) -> Array:
    """ν on the line from `walther_line`. Below 2 mm²/s it leaves out a small term of ASTM D341.

    >>> round(float(viscosity_at(80, *walther_line(Lubricant(120, 12)))), 1)
    21.6
    """
    return np.exp(np.exp(a - b * np.log(temperature_c + ZERO_CELSIUS_K))) - 0.7


def rated_viscosity(rpm: Number, dm_mm: Number) -> Array:
    """ν1 = 45,000 n^-0.83 dm^-0.5 below 1,000 r/min, and 4,500 n^-0.5 dm^-0.5 from there (ISO 281).

    >>> round(float(rated_viscosity(1500, 51.56)), 2)
    16.18
    """
    band = band_of(rpm, (1000,))
    return NU1_FACTORS[band] * np.power(rpm, NU1_EXPONENTS[band]) * (1 / np.sqrt(dm_mm))
