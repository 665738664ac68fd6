"""Damage for long series of operating points, such as a year of a drive's log."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from lifecalc.arrays import Array, either
from lifecalc.cautions import INVALID_STEP, find_problem, operating_cautions
from lifecalc.errors import CannotCalculate
from lifecalc.extremes import Extremes, find_extremes, invalid_points, only_foreign_load
from lifecalc.fitted import Fitted, fit
from lifecalc.inputs import Caution, Setup
from lifecalc.rating import Conditions, rate

# Small enough that a block's intermediate arrays stay in the processor's cache.
BLOCK = 16_384


def damage_per_hour(
    setup: Setup, rpm: ArrayLike, radial_kn: ArrayLike, axial_kn: ArrayLike, temperature_c: ArrayLike | None
) -> Array:
    """1/Lnmh at each operating point: 0 at standstill or with no load. Signs of speed and load do not matter.

    Each argument is an array or one value for all points. A temperature of None or NaN gives that point its basic
    life. Raises CannotCalculate if any point cannot be rated.
    """
    fitted, series = fit(setup), _series(rpm, radial_kn, axial_kn, temperature_c)
    damage = np.empty(np.broadcast_shapes(*(values.shape for values in series)))
    flat = damage.reshape(-1)
    for block, at in _blocks(series):
        running = at.rpm > 0
        # A power of zero takes NumPy's slow path. So a stop is rated at 1 r/min, and its damage dropped.
        rated = rate(fitted.method, fitted.constants, fitted.rule.factors, at._replace(rpm=at.rpm + ~running))
        with np.errstate(all="ignore"):
            flat[block] = either(running, 1 / rated.life_hours, 0.0)
        suspect = invalid_points(at) | (running & only_foreign_load(at, rated))
        if suspect.any() or not np.isfinite(flat[block].max()):
            problem = find_problem(fitted, Extremes._make(_block_extremes(fitted, at))) or INVALID_STEP
            raise CannotCalculate(problem.code, problem.message)
    return damage


def point_cautions(
    setup: Setup, rpm: ArrayLike, radial_kn: ArrayLike, axial_kn: ArrayLike, temperature_c: ArrayLike | None
) -> tuple[Caution, ...]:
    """The warnings that the worst of these points earn. Raises CannotCalculate as `damage_per_hour` does."""
    fitted, worst = fit(setup), None
    for _, at in _blocks(_series(rpm, radial_kn, axial_kn, temperature_c)):
        found = _block_extremes(fitted, at)
        worst = found if worst is None else np.fmax(worst, found)
    if worst is None:
        return ()
    extremes = Extremes._make(worst.tolist())
    if problem := find_problem(fitted, extremes):
        raise CannotCalculate(problem.code, problem.message)
    return operating_cautions(fitted, extremes)


def _series(*values: ArrayLike | None) -> list[Array]:
    return [np.asarray(math.nan if value is None else value) for value in values]


def _blocks(series: list[Array]) -> Iterator[tuple[slice, Conditions]]:
    """A value that holds for all points stays one value, so that what follows from it is worked out once."""
    shape = np.broadcast_shapes(*(values.shape for values in series))
    flat = [(values if values.size == 1 else np.broadcast_to(values, shape)).reshape(-1) for values in series]
    for start in range(0, math.prod(shape), BLOCK):
        block = slice(start, start + BLOCK)
        rpm, radial_kn, axial_kn, temperature_c = (
            np.asarray(values if values.size == 1 else values[block], dtype=float) for values in flat
        )
        yield block, Conditions(abs(rpm), abs(radial_kn), abs(axial_kn), temperature_c)


def _block_extremes(fitted: Fitted, at: Conditions) -> Array:
    at = Conditions(*np.broadcast_arrays(at.rpm, at.radial_kn, at.axial_kn, at.temperature_c))
    constants, factors = fitted.constants, fitted.rule.factors
    rated = rate(fitted.method, constants, factors, at)
    return find_extremes(constants, factors, at, rated, at.rpm > 0, np.zeros(1, dtype=np.intp))[0]
