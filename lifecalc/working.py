"""What a life calculation gives: the result, and all that an engineer needs to check it by hand."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifecalc.fitted import Fitted
from lifecalc.inputs import Arrangement, Caution, Setup, Step
from lifecalc.iso281.aiso import EP_MIN_EC, MAX_A_ISO, MAX_KAPPA, MIN_KAPPA
from lifecalc.iso281.life import set_rating_factor
from lifecalc.iso281.loadrules import bearing_count


@dataclass(frozen=True, slots=True)
class DutyLife:
    """L10h and Lnmh in running hours: infinite if no step does damage, and None if there is a `problem`."""

    basic_life_hours: float | None
    adjusted_life_hours: float | None
    a1: float | None
    s0: float | None
    cautions: tuple[Caution, ...]
    problem: Caution | None = None

    @classmethod
    def impossible(cls, problem: Caution) -> "DutyLife":
        return cls(None, None, None, None, (), problem)


@dataclass(frozen=True, slots=True)
class StepWorking:
    """One step's figures, None where they do not apply. `a_iso` is the factor used, be it 1 or the life factor."""

    step: Step
    time_percent: float | None = None
    e: float | None = None
    x: float | None = None
    y: float | None = None
    p_kn: float | None = None
    p0_kn: float | None = None
    viscosity: float | None = None
    nu1: float | None = None
    kappa: float | None = None
    ec: float | None = None
    a_iso: float | None = None
    temperature_factor: float | None = None
    basic_life_hours: float | None = None
    life_hours: float | None = None
    damage_percent: float | None = None


@dataclass(frozen=True, slots=True)
class Working:
    """Ratings are those of the whole set. `mean_load_kn` is the steady load with the same L10 (but not Lnm)."""

    setup: Setup
    life: DutyLife
    steps: tuple[StepWorking, ...]
    exponent: float | None = None
    c_kn: float | None = None
    c0_kn: float | None = None
    cu_kn: float | None = None
    cu_estimated: bool = False
    dm_mm: float | None = None
    l10_mrev: float | None = None
    mean_rpm: float | None = None
    mean_load_kn: float | None = None
    x0: float | None = None
    y0: float | None = None
    assumptions: tuple[str, ...] = ()


def assumptions(fitted: Fitted, steps: tuple[StepWorking, ...]) -> tuple[str, ...]:
    return (*_load_assumptions(fitted, steps), *_film_assumptions(fitted, steps))


def _load_assumptions(fitted: Fitted, steps: tuple[StepWorking, ...]) -> Iterator[str]:
    setup = fitted.setup
    if bearing_count(setup) > 1:
        yield (
            f"Two bearings share the loads: C is {set_rating_factor(2, fitted.method.is_ball):.2f} times that of one, "
            "and C0 and Cu are doubled. The ratings entered must be those of one bearing."
        )
    elif setup.arrangement == Arrangement.PAIR:
        yield "Opposed thrust bearings do not share a load, so one is taken to carry all of it."
    if setup.load_factor != 1:
        yield f"P and P0 include the load factor of {setup.load_factor:g}."
    if fitted.rule.assumption and any(row.step.axial_kn and row.step.equivalent_kn is None for row in steps):
        yield fitted.rule.assumption
    if setup.bearing.c0_kn and any(row.step.equivalent_kn is not None for row in steps):
        yield "Where the equivalent load is given, it stands for the static load P0 too."
    if setup.bearing.c0_kn and any(row.p0_kn is None for row in steps):
        yield "Static safety is not checked: that needs the catalogue factor Y0."
    total_percent = sum(row.step.share_percent for row in steps)
    if abs(total_percent - 100) > 0.005:
        yield f"The steps' shares add up to {total_percent:g} %, and are scaled to 100 %."
    if any((row.temperature_factor or 1) < 1 for row in steps):
        yield "Above 150 °C, C is multiplied by the factor fT. That is a makers' rule, not part of ISO 281."


def _film_assumptions(fitted: Fitted, steps: tuple[StepWorking, ...]) -> Iterator[str]:
    setup = fitted.setup
    if setup.life_factor is not None:
        yield f"The life factor a2·a3 of {setup.life_factor:g} is used in place of aISO."
    kappas = [row.kappa for row in steps if row.kappa is not None and row.life_hours is not None]
    if not (fitted.method.uses_a_iso and kappas):
        return
    if not setup.bearing.cu_kn:
        yield "The fatigue load limit Cu is estimated from C0."
    if setup.lubricant and setup.lubricant.viscosity_100 is None:
        yield "No viscosity at 100 °C is given, so a mineral oil of viscosity index 95 is taken."
    if setup.ec is None and setup.cleanliness:
        yield f"eC is the middle of the guide range for the level “{setup.cleanliness.replace('_', ' ')}”."
    if fitted.constants.thrust_divisor != 1:
        yield f"For this thrust bearing, eC·Cu/P is divided by {fitted.constants.thrust_divisor:g} in aISO."
    if max(kappas) > MAX_KAPPA:
        yield f"A κ above {MAX_KAPPA:g} counts as {MAX_KAPPA:g}."
    if min(kappas) < MIN_KAPPA:
        yield f"A κ below {MIN_KAPPA:g} counts as {MIN_KAPPA:g}."
    if min(kappas) < 1 and fitted.method.ep:
        if fitted.constants.ec >= EP_MIN_EC:
            yield "The EP additives are taken as proven: a κ below 1 counts as 1, for an aISO of 3 at most."
        else:
            yield f"The EP additives earn nothing, since eC is below {EP_MIN_EC}."
    if any(row.a_iso == MAX_A_ISO for row in steps):
        yield f"aISO is held at its cap of {MAX_A_ISO:g}."
