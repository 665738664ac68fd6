"""Conversion at the edge. Inside, forces are in kN."""

from typing import TypeVar

from lifecalc.arrays import Array

Quantity = TypeVar("Quantity", float, Array)

MOST_KN = 1e6  # No bearing carries more, so a larger figure is in the wrong unit.
STANDARD_GRAVITY = 9.80665
KN_PER_UNIT = {"N": 0.001, "kN": 1.0, "lbf": 0.0044482216152605, "kgf": STANDARD_GRAVITY / 1000, "daN": 0.01}
_KN_PER_FOLDED_UNIT = {name.lower(): size for name, size in KN_PER_UNIT.items()}


def _kn_per(unit: str) -> float:
    try:
        return _KN_PER_FOLDED_UNIT[unit.strip().lower()]
    except KeyError:
        raise ValueError(f"'{unit}' is not a force unit. Use one of: {', '.join(KN_PER_UNIT)}.") from None


def to_kn(force: Quantity, unit: str) -> Quantity:
    """
    >>> to_kn(45000, "N")
    45.0
    """
    return force * _kn_per(unit)


def from_kn(force_kn: Quantity, unit: str) -> Quantity:
    """
    >>> round(from_kn(1, "lbf"), 2)
    224.81
    """
    return force_kn / _kn_per(unit)
