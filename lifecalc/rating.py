"""The whole ISO 281 chain for arrays of operating points. Duty cycles, logs and the calculator all pass through it."""

import math
from typing import NamedTuple

import numpy as np

from lifecalc.arrays import Array, Number
from lifecalc.fitted import Constants, Method
from lifecalc.iso281 import aiso, life
from lifecalc.iso281.equivalent import LoadFactors, dynamic_load
from lifecalc.iso281.viscosity import rated_viscosity, viscosity_at

NAN = math.nan


class Conditions(NamedTuple):
    """Operating points. Speeds and loads are magnitudes; NaN, or None for all points, is "not given"."""

    rpm: Array
    radial_kn: Array
    axial_kn: Array
    temperature_c: Array
    equivalent_kn: Array | None = None
    viscosity: Array | None = None


class Film(NamedTuple):
    viscosity: Number = NAN
    rated_viscosity: Number = NAN
    kappa: Number = NAN
    a_iso: Number = NAN


class Rated(NamedTuple):
    """Each operating point's working. Lives are infinite at standstill or with no load, and NaN if P is not known."""

    e: Number
    x: Number
    y: Number
    load_kn: Array
    film: Film
    temperature_factor: Number
    basic_life_hours: Array
    life_hours: Array


def rate(method: Method, constants: Constants, factors: LoadFactors, at: Conditions) -> Rated:
    with np.errstate(all="ignore"):
        e, x, y, load_kn = dynamic_load(factors, method.table, at.radial_kn, at.axial_kn)
        if at.equivalent_kn is not None:
            load_kn = np.where(np.isnan(at.equivalent_kn), load_kn, at.equivalent_kn)
        load_kn = load_kn * constants.load_factor
        derating = _derating(method, at.temperature_c)
        exponent = life.BALL_EXPONENT if method.is_ball else life.ROLLER_EXPONENT
        basic_hours = life.basic_life_mrev(constants.c_kn * derating, load_kn, exponent) * life.hours_per_mrev(at.rpm)
        film = _film(method, constants, at, load_kn)
        modification = np.where(np.isnan(film.a_iso), constants.life_factor, film.a_iso)
        return Rated(e, x, y, load_kn, film, derating, basic_hours, basic_hours * (constants.a1 * modification))


def _derating(method: Method, temperature_c: Array) -> Number:
    if not method.derates or not (temperature_c > life.DERATING_FROM_C).any():
        return 1.0
    return np.where(np.isnan(temperature_c), 1.0, life.temperature_factor(temperature_c))


def _film(method: Method, constants: Constants, at: Conditions, load_kn: Array) -> Film:
    viscosity = viscosity_at(at.temperature_c, constants.walther_a, constants.walther_b)
    if at.viscosity is not None:
        viscosity = np.where(np.isnan(at.viscosity), viscosity, at.viscosity)
    needed = rated_viscosity(at.rpm, constants.dm_mm)
    kappa = viscosity / needed
    if not method.uses_a_iso:
        return Film(viscosity, needed, kappa)
    load_term = constants.ec * constants.cu_kn / constants.thrust_divisor / load_kn
    factor = aiso.a_iso(kappa, load_term, method.is_ball)
    if method.ep and (kappa < 1).any():
        factor = np.where(kappa < 1, aiso.with_ep_additives(factor, load_term, constants.ec, method.is_ball), factor)
    return Film(viscosity, needed, kappa, factor)
