"""Life under a duty cycle, by Miner's rule: 1/L = Σ share/life, with each step rated on its own."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifecalc.arrays import Array
from lifecalc.cautions import INVALID_STEP, find_problem, life_cautions, operating_cautions, static_safety
from lifecalc.errors import CannotCalculate
from lifecalc.extremes import Extremes, find_extremes, peak_static_load
from lifecalc.fitted import Constants, Fitted, Method, fit
from lifecalc.inputs import Caution, Setup, Step
from lifecalc.iso281.equivalent import LoadFactors
from lifecalc.iso281.kinds import life_exponent
from lifecalc.iso281.life import hours_per_mrev
from lifecalc.rating import Conditions, Rated, rate
from lifecalc.working import DutyLife, StepWorking, Working, assumptions

__all__ = ["DutyLife", "StepWorking", "Working", "explain_duty", "rate_duties"]

NO_STEPS = Caution("no_steps", "The duty cycle has no step for this bearing.")
BAD_SHARES = Caution("invalid_input", "The steps' shares of time must not be negative, nor all be zero.")


class _Case(NamedTuple):
    fitted: Fitted
    steps: Sequence[Step]


@dataclass(frozen=True, slots=True)
class _Batch:
    """The steps of cases with one method, laid end to end and rated."""

    constants: Constants
    factors: LoadFactors
    conditions: Conditions
    rated: Rated
    shares: Array
    damage_per_hour: Array
    lives: list[DutyLife]


def rate_duties(cases: Sequence[tuple[Setup, Sequence[Step]]]) -> list[DutyLife]:
    """One life per case, in order. A case that cannot be calculated gets a `problem`, and affects no other."""
    lives: dict[int, DutyLife] = {}
    by_method: dict[Method, dict[int, _Case]] = defaultdict(dict)
    for index, (setup, steps) in enumerate(cases):
        try:
            case = _case(setup, steps)
        except CannotCalculate as error:
            lives[index] = DutyLife.impossible(error.caution)
        else:
            by_method[case.fitted.method][index] = case
    for method, group in by_method.items():
        lives.update(zip(group, _rate_batch(method, list(group.values())).lives, strict=True))
    return [lives[index] for index in range(len(cases))]


def explain_duty(setup: Setup, steps: Sequence[Step]) -> Working:
    """The same life as `rate_duties` gives, with every figure on the way to it."""
    try:
        case = _case(setup, steps)
    except CannotCalculate as error:
        return Working(setup, DutyLife.impossible(error.caution), tuple(StepWorking(step) for step in steps))
    batch = _rate_batch(case.fitted.method, [case])
    life, constants = batch.lives[0], case.fitted.constants
    if life.basic_life_hours is None:
        return Working(setup, life, tuple(StepWorking(step) for step in steps))
    exponent = life_exponent(setup.bearing.kind)
    mean_rpm = float(batch.shares @ batch.conditions.rpm)
    l10_mrev = _known(life.basic_life_hours / hours_per_mrev(mean_rpm)) if mean_rpm > 1e-300 else None
    workings = _step_workings(batch, steps)
    return Working(
        setup=setup,
        life=life,
        steps=workings,
        exponent=exponent,
        c_kn=_known(constants.c_kn),
        c0_kn=_known(constants.c0_kn),
        cu_kn=_known(constants.cu_kn),
        cu_estimated=bool(setup.bearing.c0_kn and not setup.bearing.cu_kn),
        dm_mm=_known(constants.dm_mm),
        l10_mrev=l10_mrev,
        mean_rpm=mean_rpm,
        mean_load_kn=_known(constants.c_kn / l10_mrev ** (1 / exponent)) if l10_mrev else None,
        x0=_known(case.fitted.rule.factors.x0),
        y0=_known(case.fitted.rule.factors.y0),
        assumptions=assumptions(case.fitted, workings),
    )


def _case(setup: Setup, steps: Sequence[Step]) -> _Case:
    if not steps:
        raise CannotCalculate(NO_STEPS.code, NO_STEPS.message)
    return _Case(fit(setup), steps)


def _rate_batch(method: Method, cases: list[_Case]) -> _Batch:
    counts = np.array([len(case.steps) for case in cases])
    starts = np.cumsum(counts) - counts
    constants, factors = _spread_setups(cases, counts)
    given_shares, conditions = _read_steps(cases)
    rated = rate(method, constants, factors, conditions)
    with np.errstate(all="ignore"):
        shares = given_shares / np.repeat(np.add.reduceat(given_shares, starts), counts)
        shares_valid = np.logical_and.reduceat((given_shares >= 0) & (shares >= 0), starts)
        running = (shares > 0) & (conditions.rpm > 0)
        damage = np.where(running, shares / rated.life_hours, 0.0)
        adjusted = 1 / np.add.reduceat(damage, starts)
        basic = 1 / np.add.reduceat(np.where(running, shares / rated.basic_life_hours, 0.0), starts)
    worst = find_extremes(constants, factors, conditions, rated, running, starts)
    rows = zip(cases, shares_valid.tolist(), basic.tolist(), adjusted.tolist(), worst.tolist(), strict=True)
    return _Batch(constants, factors, conditions, rated, shares, damage, [_duty_life(*row) for row in rows])


def _spread_setups(cases: list[_Case], counts: NDArray[np.intp]) -> tuple[Constants, LoadFactors]:
    """Each setup's numbers, once per step. Cases that share a setup share its conversion to an array."""
    distinct = {id(case.fitted): case.fitted for case in cases}
    row_of = {key: row for row, key in enumerate(distinct)}
    table = np.array([fitted.constants + fitted.rule.factors for fitted in distinct.values()], dtype=float).T
    columns = table.take(np.repeat([row_of[id(case.fitted)] for case in cases], counts), axis=1)
    split = len(Constants._fields)
    return Constants(*columns[:split]), LoadFactors(*columns[split:])


def _read_steps(cases: list[_Case]) -> tuple[Array, Conditions]:
    steps = [step for case in cases for step in case.steps]
    shares, rpm, radial_kn, axial_kn, equivalent_kn, temperature_c, viscosity = (
        np.array(column, dtype=float)
        for column in (
            [step.share_percent for step in steps],
            [step.rpm for step in steps],
            [step.radial_kn or 0.0 for step in steps],
            [step.axial_kn or 0.0 for step in steps],
            [math.nan if step.equivalent_kn is None else step.equivalent_kn for step in steps],
            [math.nan if step.temperature_c is None else step.temperature_c for step in steps],
            [math.nan if step.viscosity is None else step.viscosity for step in steps],
        )
    )
    replaced = ~np.isnan(equivalent_kn)
    radial_kn[replaced] = axial_kn[replaced] = 0.0
    return shares, Conditions(abs(rpm), abs(radial_kn), abs(axial_kn), temperature_c, np.abs(equivalent_kn), viscosity)


def _duty_life(case: _Case, shares_valid: bool, basic: float, adjusted: float, extremes: list[float]) -> DutyLife:
    fitted, worst = case.fitted, Extremes._make(extremes)
    problem = find_problem(fitted, worst) if shares_valid else BAD_SHARES
    if problem or not (basic > 0 and adjusted > 0):
        return DutyLife.impossible(problem or INVALID_STEP)
    cautions = operating_cautions(fitted, worst) + life_cautions(adjusted)
    return DutyLife(basic, adjusted, float(fitted.constants.a1), static_safety(worst), cautions)


def _step_workings(batch: _Batch, steps: Sequence[Step]) -> tuple[StepWorking, ...]:
    rated, film, at = batch.rated, batch.rated.film, batch.conditions
    turning = np.where(at.rpm > 0, 1.0, math.nan)
    damaging = np.where(np.isfinite(rated.life_hours), 1.0, math.nan)
    from_parts = np.array([1.0 if step.equivalent_kn is None else math.nan for step in steps])
    with np.errstate(all="ignore"):
        columns = {
            "time_percent": 100 * batch.shares,
            "e": rated.e * np.where(at.axial_kn > 0, 1.0, math.nan),
            "x": rated.x * from_parts,
            "y": rated.y * from_parts,
            "p_kn": rated.load_kn,
            "p0_kn": peak_static_load(batch.constants, batch.factors, at),
            "viscosity": film.viscosity,
            "nu1": film.rated_viscosity * turning,
            "kappa": film.kappa * turning,
            "ec": batch.constants.ec,
            "a_iso": np.where(np.isnan(film.a_iso), batch.constants.life_factor, film.a_iso) * damaging,
            "temperature_factor": rated.temperature_factor,
            "basic_life_hours": rated.basic_life_hours,
            "life_hours": rated.life_hours,
            "damage_percent": 100 * batch.damage_per_hour / batch.damage_per_hour.sum(),
        }
    spread = {name: np.broadcast_to(column, len(steps)) for name, column in columns.items()}
    return tuple(
        StepWorking(step, **{name: _known(column[row]) for name, column in spread.items()})
        for row, step in enumerate(steps)
    )


def _known(value: float | Array) -> float | None:
    return float(value) if np.isfinite(value) else None
