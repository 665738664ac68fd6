"""When a figure needs a warning beside it, and when there can be no figure."""

import math

from lifecalc.extremes import Extremes
from lifecalc.fitted import Fitted
from lifecalc.inputs import Caution, Kind
from lifecalc.iso281.aiso import MIN_KAPPA
from lifecalc.iso281.kinds import THRUST_KINDS, kind_label, least_load_ratio, least_s0
from lifecalc.iso281.life import DERATING_FROM_C, DERATING_UP_TO_C

OVERLOAD_RATIO = 0.5
VERY_SLOW_RPM = 10
HOT_C = 120
LONG_LIFE_HOURS = 100_000

INVALID_STEP = Caution(
    "invalid_input", "A speed, load, temperature or viscosity is not a number, or is not physically possible."
)
LONG_LIFE = Caution(
    "long_life",
    f"The life is over {LONG_LIFE_HOURS:,} h. Expect something other than fatigue to end it first: "
    "grease, seals, wear or corrosion.",
)
ASSUMED_LOADS = "assumed_loads"
UNCHECKED = Caution("unchecked_ratings", "The catalogue figures have not been checked against the maker's data.")
NO_DAMAGE = Caution("no_damage", "No step both turns and carries a load, so no fatigue life is used.")


def find_problem(fitted: Fitted, worst: Extremes) -> Caution | None:
    if worst.invalid:
        return INVALID_STEP
    kind = fitted.setup.bearing.kind
    if worst.unknown_load:
        code = "axial_load" if kind in (Kind.BALL, Kind.ROLLER) else "missing_factors"
        return Caution(code, f"To count the axial load on this {kind_label(kind)} bearing, give {fitted.rule.needs}.")
    if worst.only_foreign_load:
        direction = "radial" if kind in THRUST_KINDS else "axial"
        return Caution(
            f"{direction}_load",
            f"A step has only {direction} load, which this {kind_label(kind)} bearing cannot take. "
            "Check the load and the kind of bearing.",
        )
    return None


def static_safety(worst: Extremes) -> float | None:
    """s0 = C0/P0 at the peak load."""
    if worst.unknown_static_load or not worst.static_ratio > 1e-300:
        return None
    return 1 / worst.static_ratio


def life_cautions(life_hours: float) -> tuple[Caution, ...]:
    if life_hours == math.inf:
        return (NO_DAMAGE,)
    return (LONG_LIFE,) if life_hours > LONG_LIFE_HOURS else ()


def operating_cautions(fitted: Fitted, worst: Extremes) -> tuple[Caution, ...]:
    """The gravest come first. A comparison with NaN is false, so a figure that is not known raises none."""
    kind, found = fitted.setup.bearing.kind, []
    if worst.load_ratio > OVERLOAD_RATIO:
        found.append(_overload(worst.load_ratio))
    if worst.static_ratio * least_s0(kind) > 1:
        found.append(_low_s0(1 / worst.static_ratio, kind))
    if worst.excess_axial:
        found.append(_excess_axial(fitted))
    if worst.excess_radial:
        found.append(_excess_radial(kind))
    if -worst.minus_kappa < 1:
        found.append(_thin_film(-worst.minus_kappa))
    if worst.temperature_c > HOT_C:
        found.append(_hot(worst.temperature_c, fitted.method.derates))
    if -worst.minus_rpm < VERY_SLOW_RPM:
        found.append(_very_slow(-worst.minus_rpm))
    if -worst.minus_load_ratio < least_load_ratio(kind):
        found.append(_low_load(-worst.minus_load_ratio, kind))
    if worst.axial_load and fitted.rule.caution:
        found.append(fitted.rule.caution)
    if fitted.setup.life_factor is None and (fitted.lacking or worst.no_viscosity):
        found.append(_basic_life_only(fitted, worst))
    return (*found, *fitted.cautions)


def _overload(ratio: float) -> Caution:
    if ratio >= 1:
        message = f"The load reaches the rating C (P/C = {ratio:.2f}). The bearing is far too small for it"
    else:
        message = f"The load is above half the rating C (P/C = {ratio:.2f})"
    return Caution("overload", f"{message}. The life formula does not hold there: expect a shorter life.")


def _low_s0(s0: float, kind: Kind) -> Caution:
    return Caution(
        "low_s0", f"Static safety s0 is {s0:.2f}, below the usual {least_s0(kind):g}. The raceways may be dented."
    )


def _excess_axial(fitted: Fitted) -> Caution:
    kind = fitted.setup.bearing.kind
    if fitted.rule.factors.max_axial_per_radial != 0:
        message = f"The axial load is more than a {kind_label(kind)} bearing should take. Expect a shorter life."
    else:
        message = f"This {kind_label(kind)} bearing takes no axial load, so the life shown leaves that load out."
        if kind == Kind.CYLINDRICAL_ROLLER:
            message += " If it is a locating design with flanges, give its catalogue e and Y."
    return Caution("axial_load", message)


def _excess_radial(kind: Kind) -> Caution:
    if kind == Kind.SPHERICAL_ROLLER_THRUST:
        return Caution("radial_load", "The radial load is above 0.55 of the axial load, the most that this kind takes.")
    return Caution(
        "radial_load", f"A {kind_label(kind)} bearing takes no radial load, so the life shown leaves that load out."
    )


def _thin_film(kappa: float) -> Caution:
    if kappa < MIN_KAPPA:
        detail = f"That is outside ISO 281, which ends at {MIN_KAPPA}; wear is likely to end the life first."
    else:
        detail = "Below 1 the surfaces touch. A thicker oil, a lower temperature or EP additives would help."
    return Caution("thin_film", f"The oil film is thin: the viscosity ratio κ falls to {kappa:.2g}. {detail}")


def _hot(temperature_c: float, derates: bool) -> Caution:
    message = f"At {temperature_c:.0f} °C, check that the rings are heat-stabilised and that grease and seals suit."
    if temperature_c > DERATING_FROM_C:
        message += " C is reduced for the heat." if derates else " C is not reduced for the heat."
    if temperature_c > DERATING_UP_TO_C:
        message += f" The table for that ends at {DERATING_UP_TO_C} °C, so expect a shorter life."
    return Caution("hot", message)


def _very_slow(rpm: float) -> Caution:
    return Caution(
        "very_slow", f"The speed falls to {rpm:.2g} r/min. Below {VERY_SLOW_RPM} r/min, size on static safety s0."
    )


def _low_load(ratio: float, kind: Kind) -> Caution:
    return Caution(
        "low_load",
        f"The load falls to {ratio * 100:.2g} % of C. Below {least_load_ratio(kind) * 100:g} % the rolling elements "
        "may skid, which this life does not cover.",
    )


def _basic_life_only(fitted: Fitted, worst: Extremes) -> Caution:
    lacking = list(fitted.lacking)
    if worst.no_temperature:
        lacking.insert(0, "the temperature")
    if worst.no_viscosity and fitted.setup.lubricant is None:
        lacking.insert(0, "a lubricant")
    return Caution(
        "basic_life_only",
        f"Lubrication and dirt are not counted (aISO is taken as 1). Missing: {'; '.join(lacking)}.",
    )
