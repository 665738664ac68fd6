"""Equivalent loads: P = X Fr + Y Fa, and P0 = max(Fr, X0 Fr + Y0 Fa)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifecalc.arrays import Array, Number


class LoadFactors(NamedTuple):
    """X and Y up to Fa/Fr = e (low) and above it (high). NaN is a factor that is not known."""

    e: Number = math.nan
    x_low: Number = 1.0
    y_low: Number = 0.0
    x_high: Number = math.nan
    y_high: Number = math.nan
    x0: Number = 1.0
    y0: Number = math.nan
    table_key_per_kn: Number = math.nan
    # Loads that the kind is not made for.
    max_axial_per_radial: Number = math.inf
    max_radial_per_axial: Number = math.inf
    max_axial_kn: Number = math.inf


@dataclass(frozen=True, eq=False)
class FactorTable:
    """e and Y of a ball bearing whose contact angle grows with the axial load, by f0·Fa/C0. The end rows hold."""

    keys: tuple[float, ...]
    e: tuple[float, ...]
    y_high: tuple[float, ...]
    y_low: tuple[float, ...] | None = None


class EquivalentLoad(NamedTuple):
    e: Number
    x: Number
    y: Number
    load_kn: Array


def dynamic_load(factors: LoadFactors, table: FactorTable | None, radial_kn: Array, axial_kn: Array) -> EquivalentLoad:
    """P for each operating point; NaN where it needs a factor that is not known."""
    e, y_low, y_high = factors.e, factors.y_low, factors.y_high
    if table is not None:
        key = factors.table_key_per_kn * axial_kn
        e, y_high = np.interp(key, table.keys, table.e), np.interp(key, table.keys, table.y_high)
        if table.y_low is not None:
            y_low = np.interp(key, table.keys, table.y_low)
    no_axial = axial_kn == 0
    low = (axial_kn <= e * radial_kn) | no_axial
    x, y = np.where(low, factors.x_low, factors.x_high), np.where(low, y_low, y_high)
    return EquivalentLoad(e, x, y, x * radial_kn + np.where(no_axial, 0.0, y * axial_kn))


def static_load(factors: LoadFactors, radial_kn: Array, axial_kn: Array) -> Array:
    """P0 for each operating point; NaN where it needs a Y0 that is not known."""
    return np.maximum(radial_kn, factors.x0 * radial_kn + np.where(axial_kn == 0, 0.0, factors.y0 * axial_kn))
