"""Which X, Y and e each kind of bearing takes. Sources are in docs/method.md."""

import math
from collections.abc import Callable
from typing import NamedTuple

from lifecalc.inputs import Arrangement, Caution, Clearance, Kind, Setup
from lifecalc.iso281.equivalent import FactorTable, LoadFactors
from lifecalc.iso281.kinds import THRUST_KINDS

NAN = math.nan
# Tables that are keyed by Fa/C0 alone amount to this f0.
USUAL_F0 = 12.3

_KEYS = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
DEEP_GROOVE_X = {Clearance.NORMAL: 0.56, Clearance.C3: 0.46, Clearance.C4: 0.44}
DEEP_GROOVE_TABLES = {
    Clearance.NORMAL: FactorTable(
        _KEYS,
        e=(0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44),
        y_high=(2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00),
    ),
    Clearance.C3: FactorTable(
        _KEYS,
        e=(0.29, 0.32, 0.36, 0.38, 0.40, 0.44, 0.49, 0.54, 0.54),
        y_high=(1.88, 1.71, 1.52, 1.41, 1.34, 1.23, 1.10, 1.01, 1.00),
    ),
    Clearance.C4: FactorTable(
        _KEYS,
        e=(0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56, 0.56),
        y_high=(1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00),
    ),
}

_KEYS_15 = (0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35)
_E_15 = (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56)
SINGLE_15 = FactorTable(_KEYS_15, _E_15, y_high=(1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00))
PAIR_15 = FactorTable(
    _KEYS_15,
    _E_15,
    y_high=(2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63),
    y_low=(1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12),
)
ANGULAR_SINGLE = {
    15: LoadFactors(e=_E_15[0], x_high=0.44, x0=0.5, y0=0.46),
    25: LoadFactors(e=0.68, x_high=0.41, y_high=0.87, x0=0.5, y0=0.38),
    30: LoadFactors(e=0.80, x_high=0.39, y_high=0.76, x0=0.5, y0=0.33),
    40: LoadFactors(e=1.14, x_high=0.35, y_high=0.57, x0=0.5, y0=0.26),
}
ANGULAR_PAIR = {
    15: LoadFactors(y_low=NAN, x_high=0.72, y0=0.92),
    25: LoadFactors(e=0.68, y_low=0.92, x_high=0.67, y_high=1.41, y0=0.76),
    30: LoadFactors(e=0.80, y_low=0.78, x_high=0.63, y_high=1.24, y0=0.66),
    40: LoadFactors(e=1.14, y_low=0.55, x_high=0.57, y_high=0.93, y0=0.52),
}


class LoadRule(NamedTuple):
    factors: LoadFactors
    table: FactorTable | None = None
    # What to enter if an axial load meets a factor that is not known.
    needs: str = ""
    # Said in the working, and as a warning, of a bearing that carries an axial load.
    assumption: str = ""
    caution: Caution | None = None


def bearing_count(setup: Setup) -> int:
    """How many bearings share the load. Opposed thrust bearings take turns."""
    thrust = setup.bearing.kind in THRUST_KINDS
    if setup.arrangement == Arrangement.SINGLE or (setup.arrangement == Arrangement.PAIR and thrust):
        return 1
    return 2


def _any_radial(setup: Setup) -> LoadRule:
    return LoadRule(LoadFactors(), needs="its exact kind (such as deep groove ball), or the equivalent load instead")


def _f0_assumption(setup: Setup) -> str:
    return (
        "" if setup.bearing.f0 else f"No f0 is given, so e and Y are read by Fa/C0, which amounts to f0 = {USUAL_F0}."
    )


def _deep_groove(setup: Setup) -> LoadRule:
    bearing, table, x = setup.bearing, DEEP_GROOVE_TABLES[setup.clearance], DEEP_GROOVE_X[setup.clearance]
    x0, y0 = (1.0, 1.7) if setup.arrangement == Arrangement.PAIR else (0.6, 0.5)
    c0_kn = (bearing.c0_kn or math.inf) * bearing_count(setup)
    max_axial_kn = c0_kn * (0.25 if bearing.bore_mm and bearing.bore_mm <= 12 else 0.5)
    # Up to the table's least e the axial load counts for nothing, whatever C0 is.
    factors = LoadFactors(e=table.e[0], x_high=x, x0=x0, y0=y0, max_axial_kn=max_axial_kn)
    if bearing.y:
        given = factors._replace(e=bearing.e or (1 - x) / bearing.y, y_high=bearing.y)
        return LoadRule(given, assumption="The Y that is given is used in place of the table by f0·Fa/C0.")
    if not bearing.c0_kn:
        return LoadRule(factors, needs="its static load rating C0")
    keyed = factors._replace(table_key_per_kn=(bearing.f0 or USUAL_F0) / c0_kn)
    return LoadRule(keyed, table, assumption=_f0_assumption(setup))


def _angular_contact(setup: Setup) -> LoadRule:
    bearing, pair = setup.bearing, setup.arrangement == Arrangement.PAIR
    angle = bearing.contact_angle_deg
    if angle is None or not 15 <= angle <= 45:
        return LoadRule(LoadFactors(), needs="its contact angle, between 15° and 45°")
    listed = max(listed for listed in ANGULAR_SINGLE if listed <= angle)
    factors, caution = (ANGULAR_PAIR if pair else ANGULAR_SINGLE)[listed], None
    if listed != angle:
        caution = Caution(
            "assumed_factors",
            f"There are no load factors for a contact angle of {angle:g}°. Those for {listed}° are used, "
            "which errs towards a short life.",
        )
    if listed > 15 or not bearing.c0_kn:
        return LoadRule(factors, needs="its static load rating C0", caution=caution)
    # In a pair one bearing takes all the thrust; in tandem they share it.
    key_per_kn = (bearing.f0 or USUAL_F0) / (bearing.c0_kn * (1 if pair else bearing_count(setup)))
    table = PAIR_15 if pair else SINGLE_15
    return LoadRule(factors._replace(table_key_per_kn=key_per_kn), table, "", _f0_assumption(setup), caution)


def _two_rows(setup: Setup, x_high: float) -> LoadRule:
    bearing = setup.bearing
    factors = LoadFactors(
        e=bearing.e or NAN, y_low=bearing.y1 or NAN, x_high=x_high, y_high=bearing.y2 or NAN, y0=bearing.y0 or NAN
    )
    return LoadRule(factors, needs="the catalogue factors e, Y1 and Y2")


def tapered_cotangent(setup: Setup) -> float:
    """cot α of a single-row tapered bearing, from Y = 0.4 cot α, the angle itself, or e = 1.5 tan α; else NaN."""
    bearing = setup.bearing
    if bearing.y:
        return bearing.y / 0.4
    if bearing.contact_angle_deg:
        return 1 / math.tan(math.radians(bearing.contact_angle_deg))
    return 1.5 / bearing.e if bearing.e else NAN


def _tapered(setup: Setup) -> LoadRule:
    bearing, cot = setup.bearing, tapered_cotangent(setup)
    if bearing.y1 and bearing.y2 and not bearing.y and setup.arrangement != Arrangement.PAIR:
        return _two_rows(setup, 0.67)
    e, y0 = bearing.e or 1.5 / cot, bearing.y0 or 0.22 * cot
    derived = "Factors that are not given follow from the contact angle: e = 1.5 tan α, "
    if setup.arrangement == Arrangement.PAIR:
        # A row with Y1 and Y2 but no Y lists the factors of the pair, its Y0 among them.
        pair_y0 = bearing.y0 if bearing.y0 and bearing.y1 and not bearing.y else 2 * y0
        factors = LoadFactors(e=e, y_low=bearing.y1 or NAN, x_high=0.67, y_high=bearing.y2 or NAN, y0=pair_y0)
        return LoadRule(factors, needs="the pair's catalogue factors e, Y1 and Y2")
    factors = LoadFactors(e=e, x_high=0.4, y_high=bearing.y or 0.4 * cot, x0=0.5, y0=y0)
    assumption = "" if bearing.e and bearing.y and bearing.y0 else derived + "Y = 0.4 cot α, Y0 = 0.22 cot α."
    return LoadRule(factors, needs="the catalogue factors e and Y, or its contact angle", assumption=assumption)


def _radial_only(setup: Setup) -> LoadRule:
    return LoadRule(LoadFactors(x_high=1.0, y_high=0.0, y0=0.0, max_axial_per_radial=0.0))


def _cylindrical(setup: Setup) -> LoadRule:
    bearing = setup.bearing
    if not bearing.y:
        return _radial_only(setup)
    e = bearing.e or (1 - 0.92) / bearing.y
    return LoadRule(LoadFactors(e=e, x_high=0.92, y_high=bearing.y, y0=0.0, max_axial_per_radial=0.5))


def _thrust(x: float, x0: float, max_radial_per_axial: float) -> LoadRule:
    return LoadRule(LoadFactors(NAN, x, 1.0, x, 1.0, x0, 1.0, max_radial_per_axial=max_radial_per_axial))


_RULES: dict[Kind, Callable[[Setup], LoadRule]] = {
    Kind.BALL: _any_radial,
    Kind.ROLLER: _any_radial,
    Kind.DEEP_GROOVE_BALL: _deep_groove,
    Kind.ANGULAR_CONTACT_BALL: _angular_contact,
    Kind.SELF_ALIGNING_BALL: lambda setup: _two_rows(setup, 0.65),
    Kind.SPHERICAL_ROLLER: lambda setup: _two_rows(setup, 0.67),
    Kind.TAPERED_ROLLER: _tapered,
    Kind.CYLINDRICAL_ROLLER: _cylindrical,
    Kind.NEEDLE_ROLLER: _radial_only,
    Kind.THRUST_BALL: lambda setup: _thrust(0.0, 0.0, 0.0),
    Kind.THRUST_ROLLER: lambda setup: _thrust(0.0, 0.0, 0.0),
    Kind.SPHERICAL_ROLLER_THRUST: lambda setup: _thrust(1.2, 2.7, 0.55),
}


def load_rule(setup: Setup) -> LoadRule:
    return _RULES[setup.bearing.kind](setup)
