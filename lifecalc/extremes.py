"""The worst that a bearing meets among its operating points: all that the warnings are decided from."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifecalc.arrays import Array
from lifecalc.fitted import Constants
from lifecalc.iso281.equivalent import LoadFactors, static_load
from lifecalc.iso281.viscosity import ZERO_CELSIUS_K
from lifecalc.rating import Conditions, Rated

NAN = math.nan


class Extremes(NamedTuple):
    """Each field is a maximum, so that blocks combine with `np.fmax`. NaN means that no point has the figure."""

    load_ratio: float
    minus_load_ratio: float
    static_ratio: float
    minus_kappa: float
    minus_rpm: float
    temperature_c: float
    # 1 if any point has it, else 0.
    invalid: float
    unknown_load: float
    only_foreign_load: float
    unknown_static_load: float
    axial_load: float
    excess_axial: float
    excess_radial: float
    no_viscosity: float
    no_temperature: float


def peak_static_load(constants: Constants, factors: LoadFactors, at: Conditions) -> Array:
    """P0 with the load factor. An equivalent load stands for P0 too, since its parts are not known."""
    load_kn = static_load(factors, at.radial_kn, at.axial_kn)
    if at.equivalent_kn is not None:
        load_kn = np.where(np.isnan(at.equivalent_kn), load_kn, at.equivalent_kn)
    return load_kn * constants.load_factor


def find_extremes(
    constants: Constants,
    factors: LoadFactors,
    at: Conditions,
    rated: Rated,
    running: NDArray[np.bool_],
    starts: NDArray[np.intp],
) -> Array:
    """One row of `Extremes` for each run of points that begins at one of `starts`."""
    with np.errstate(all="ignore"):
        load_ratio = np.where(running, rated.load_kn / (constants.c_kn * rated.temperature_factor), NAN)
        static_kn = peak_static_load(constants, factors, at)
        damaging = running & (rated.load_kn > 0)
        no_viscosity = damaging & np.isnan(rated.film.viscosity)
        columns = (
            load_ratio,
            -load_ratio,
            static_kn / constants.c0_kn,
            np.where(damaging, -rated.film.kappa, NAN),
            np.where(damaging, -at.rpm, NAN),
            at.temperature_c,
            invalid_points(at),
            running & np.isnan(rated.load_kn),
            running & only_foreign_load(at, rated),
            np.isnan(static_kn),
            at.axial_kn > 0,
            (at.axial_kn > factors.max_axial_per_radial * at.radial_kn) | (at.axial_kn > factors.max_axial_kn),
            at.radial_kn > factors.max_radial_per_axial * at.axial_kn,
            no_viscosity,
            no_viscosity & np.isnan(at.temperature_c),
        )
        return np.fmax.reduceat(np.array(columns, dtype=float), starts, axis=1).T


def invalid_points(at: Conditions) -> NDArray[np.bool_]:
    invalid = ~np.isfinite(at.rpm + at.radial_kn + at.axial_kn)
    invalid = invalid | (at.temperature_c <= -ZERO_CELSIUS_K) | (at.temperature_c == math.inf)
    if at.equivalent_kn is not None:
        invalid |= at.equivalent_kn == math.inf
    if at.viscosity is not None:
        invalid |= at.viscosity <= 0
    return invalid


def only_foreign_load(at: Conditions, rated: Rated) -> NDArray[np.bool_]:
    """Loaded only in the direction that the kind cannot take. P = 0 would pass that off as an endless life."""
    return (rated.load_kn == 0) & (at.radial_kn + at.axial_kn > 0)
