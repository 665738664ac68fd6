"""Other units that a column may come in."""

import re

import numpy as np
from numpy.typing import NDArray

from lifecalc.units import KN_PER_UNIT

# For each stored unit: the spellings of a unit, in lower case, and the (factor, offset) that lead from it.
_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "kN": {
        "kn": (1, 0),
        "n newton newtons": (KN_PER_UNIT["N"], 0),
        "dan": (KN_PER_UNIT["daN"], 0),
        "lbf lb lbs": (KN_PER_UNIT["lbf"], 0),
        "kip kips": (1000 * KN_PER_UNIT["lbf"], 0),
        "kgf kp": (KN_PER_UNIT["kgf"], 0),
    },
    "°C": {"c °c degc celsius": (1, 0), "f °f degf fahrenheit": (5 / 9, -32), "k kelvin": (1, -273.15)},
    "mm": {"mm": (1, 0), "cm": (10, 0), "m": (1000, 0), "in inch inches": (25.4, 0)},
    "kW": {"kw": (1, 0), "w": (0.001, 0), "hp bhp": (0.7457, 0)},
    "kg": {"kg": (1, 0), "lb lbs": (0.45359237, 0)},
    "r/min": {"r/min rpm 1/min u/min min-1 min⁻¹ rev/min tr/min": (1, 0)},
    "h": {"h hr hrs hour hours std h:mm hh:mm": (1, 0), "min minutes": (1 / 60, 0), "s sec seconds": (1 / 3600, 0)},
    "h/day": {"h/day h/d h hours hrs": (1, 0)},
    "%": {"% percent pct": (1, 0)},
    "mm²/s": {"mm²/s mm2/s cst": (1, 0)},
    "°": {"° deg degrees": (1, 0)},
    "days": {"d day days": (1, 0)},
    "months": {"month months": (1, 0)},
}


def _entry(stored: str, written: str) -> tuple[str, tuple[float, float]] | None:
    spelling = re.sub(r"\s", "", written).lower().replace("º", "°").replace("℃", "°c").replace("℉", "°f")
    return next((entry for entry in _UNITS.get(stored, {}).items() if spelling in entry[0].split()), None)


def spellings(stored: str, written: str) -> list[str]:
    """Every spelling of the written unit, or none if it is no unit for this quantity."""
    entry = _entry(stored, written)
    return entry[0].split() if entry else []


def allowed(stored: str) -> list[str]:
    proper = {"kw": "kW", "w": "W", "kn": "kN", "n": "N", "dan": "daN", "c": "°C", "f": "°F", "k": "K"}
    return [proper.get(first, first) for first in (names.split()[0] for names in _UNITS.get(stored, {}))]


def convert(values: NDArray[np.float64], stored: str, written: str) -> NDArray[np.float64]:
    entry = _entry(stored, written)
    if entry is None or entry[1] == (1, 0):
        return values
    factor, offset = entry[1]
    # Rounded, so that 55,300 N is the 55.3 kN that is stored, and is not seen as a change.
    return np.array([float(f"{(value + offset) * factor:.12g}") for value in values.tolist()])
