"""A setup, checked and turned into the plain numbers that the formulas take."""

import math
from functools import lru_cache
from typing import NamedTuple

from lifecalc.arrays import Number
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Bearing, Caution, Kind, Setup
from lifecalc.iso281 import aiso
from lifecalc.iso281.contamination import guide_ec
from lifecalc.iso281.equivalent import FactorTable
from lifecalc.iso281.kinds import BALL_KINDS, THRUST_KINDS
from lifecalc.iso281.life import a1, set_rating_factor
from lifecalc.iso281.loadrules import LoadRule, bearing_count, load_rule
from lifecalc.iso281.viscosity import walther_line

NAN = math.nan


class Constants(NamedTuple):
    """One bearing's numbers, or an array of each with one entry per operating point. Ratings are those of the set."""

    c_kn: Number
    c0_kn: Number
    cu_kn: Number
    dm_mm: Number
    ec: Number
    thrust_divisor: Number
    walther_a: Number
    walther_b: Number
    load_factor: Number
    life_factor: Number
    a1: Number


class Method(NamedTuple):
    """The choices between formulas. Bearings with the same method can be worked in one array."""

    is_ball: bool
    table: FactorTable | None
    uses_a_iso: bool
    ep: bool
    derates: bool


class Fitted(NamedTuple):
    setup: Setup
    method: Method
    constants: Constants
    rule: LoadRule
    # What aISO needs of the bearing and its surroundings, and has not got.
    lacking: tuple[str, ...]
    cautions: tuple[Caution, ...]


@lru_cache(maxsize=8192)
def fit(setup: Setup) -> Fitted:
    """Raises CannotCalculate if the setup cannot be right."""
    _check(setup)
    bearing, count, is_ball = setup.bearing, bearing_count(setup), setup.bearing.kind in BALL_KINDS
    dm_mm = (bearing.bore_mm + bearing.outer_mm) / 2 if bearing.bore_mm and bearing.outer_mm else NAN
    cu_estimate_kn = aiso.estimated_cu(bearing.c0_kn or NAN, dm_mm, is_ball)
    walther_a, walther_b = walther_line(setup.lubricant) if setup.lubricant else (NAN, NAN)
    constants = Constants(
        c_kn=bearing.c_kn * set_rating_factor(count, is_ball),
        c0_kn=(bearing.c0_kn or NAN) * count,
        cu_kn=(bearing.cu_kn or cu_estimate_kn) * count,
        dm_mm=dm_mm,
        ec=_ec(setup, dm_mm),
        thrust_divisor=_thrust_divisor(bearing.kind),
        walther_a=walther_a,
        walther_b=walther_b,
        load_factor=setup.load_factor,
        life_factor=setup.life_factor or 1.0,
        a1=a1(setup.reliability_percent),
    )
    rule, lacking = load_rule(setup), _lacking(setup)
    uses_a_iso = setup.life_factor is None and not lacking
    ep = setup.lubricant.ep if setup.lubricant else setup.ep
    method = Method(is_ball, rule.table, uses_a_iso, ep, setup.derate_when_hot)
    return Fitted(setup, method, constants, rule, lacking, _cu_cautions(bearing, cu_estimate_kn))


def _check(setup: Setup) -> None:
    bearing = setup.bearing
    if bearing.kind not in _KINDS:
        raise CannotCalculate("invalid_input", f"'{bearing.kind}' is not a kind of bearing.", "kind")
    for name, value in (("C", bearing.c_kn), ("load_factor", setup.load_factor), ("life_factor", setup.life_factor)):
        if value is not None and not 0 < value < math.inf:
            raise CannotCalculate("invalid_input", f"{name} must be a number above zero.", name)
    # Catalogues write 0 for a figure that does not apply, so 0 counts as not given.
    for name, attribute in _CATALOGUE_FIGURES:
        value = getattr(bearing, attribute)
        if value is not None and not 0 <= value < math.inf:
            raise CannotCalculate("invalid_input", f"{name} must be a number above zero.", name)
    if bearing.bore_mm and bearing.outer_mm and bearing.outer_mm <= bearing.bore_mm:
        raise CannotCalculate("invalid_input", "The outside diameter must be larger than the bore.", "outer_mm")
    if bearing.contact_angle_deg and bearing.contact_angle_deg > 90:
        raise CannotCalculate("invalid_input", "A contact angle is 90° at most.", "contact_angle_deg")
    if setup.ec is not None and not 0 <= setup.ec <= 1:
        raise CannotCalculate("invalid_input", "eC must be between 0 and 1.", "eC")


_KINDS = frozenset(Kind)
_CATALOGUE_FIGURES = (
    ("C0", "c0_kn"), ("Cu", "cu_kn"), ("bore_mm", "bore_mm"), ("outer_mm", "outer_mm"), ("f0", "f0"), ("e", "e"),
    ("Y", "y"), ("Y0", "y0"), ("Y1", "y1"), ("Y2", "y2"), ("contact_angle_deg", "contact_angle_deg"),
)  # fmt: skip


def _ec(setup: Setup, dm_mm: float) -> float:
    if setup.ec is not None:
        return setup.ec
    return guide_ec(setup.cleanliness, dm_mm) if setup.cleanliness and dm_mm > 0 else NAN


def _thrust_divisor(kind: Kind) -> float:
    if kind not in THRUST_KINDS:
        return 1.0
    return aiso.THRUST_BALL_DIVISOR if kind in BALL_KINDS else aiso.THRUST_ROLLER_DIVISOR


def _lacking(setup: Setup) -> tuple[str, ...]:
    bearing, lacking = setup.bearing, []
    if not (bearing.bore_mm and bearing.outer_mm):
        lacking.append("the bore and outside diameter")
    if not (bearing.cu_kn or bearing.c0_kn):
        lacking.append("Cu or C0")
    if setup.ec is None and not setup.cleanliness:
        lacking.append("the cleanliness or eC")
    return tuple(lacking)


def _cu_cautions(bearing: Bearing, estimate_kn: float) -> tuple[Caution, ...]:
    if not bearing.cu_kn:
        return ()
    if bearing.c0_kn:
        share, rating = bearing.cu_kn / bearing.c0_kn, "C0"
        plausible = bearing.cu_kn >= estimate_kn / 4 and share <= (0.1 if bearing.kind in BALL_KINDS else 0.25)
    else:
        share, rating = bearing.cu_kn / bearing.c_kn, "C"
        plausible = share <= (0.25 if bearing.kind in BALL_KINDS else 0.75)
    if plausible:
        return ()
    message = (
        f"Cu is {share:.2g} times {rating}, far from what is usual for this kind of bearing. "
        "Check it against the catalogue: the adjusted life depends strongly on it."
    )
    return (Caution("implausible_cu", message),)
