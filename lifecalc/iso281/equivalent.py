"""Equivalent loads: P = X Fr + Y Fa, and P0 = max(Fr, X0 Fr + Y0 Fa)."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifecalc.arrays import Array, Number, band_of, either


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

    def read(self, key: Array) -> list[Array]:
        """e, Y above e and, if listed, Y up to e, each on the straight line between its two nearest rows."""
        key = np.clip(key, self.keys[0], self.keys[-1])
        row = band_of(key, self.keys[1:-1])
        return [intercepts[row] + slopes[row] * key for intercepts, slopes in self._lines]

    @cached_property
    def _lines(self) -> list[tuple[Array, Array]]:
        columns = [np.array(column) for column in (self.e, self.y_high, self.y_low) if column]
        slopes = [np.diff(column) / np.diff(self.keys) for column in columns]
        return [(column[:-1] - slope * self.keys[:-1], slope) for column, slope in zip(columns, slopes, strict=True)]


class EquivalentLoad(NamedTuple):
    e: Number
    x: Number
    y: Number
    load_kn: Array


def dynamic_load(factors: LoadFactors, table: FactorTable | None, radial_kn: Array, axial_kn: Array) -> EquivalentLoad:
    """P for each operating point; NaN where it needs a factor that is not known."""
    e, y_low, y_high = factors.e, factors.y_low, factors.y_high
    if table is not None:
        e, y_high, *listed_y_low = table.read(factors.table_key_per_kn * axial_kn)
        y_low = listed_y_low[0] if listed_y_low else y_low
    no_axial = axial_kn == 0
    low = (axial_kn <= e * radial_kn) | no_axial
    x, y = either(low, factors.x_low, factors.x_high), either(low, y_low, y_high)
    return EquivalentLoad(e, x, y, x * radial_kn + np.where(no_axial, 0.0, y * axial_kn))


def static_load(factors: LoadFactors, radial_kn: Array, axial_kn: Array) -> Array:
    """P0 for each operating point; NaN where it needs a Y0 that is not known."""
    return np.maximum(radial_kn, factors.x0 * radial_kn + np.where(axial_kn == 0, 0.0, factors.y0 * axial_kn))
