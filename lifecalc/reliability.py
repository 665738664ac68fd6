"""The chance of a fatigue failure, from life used. Ages here are fractions of L10m, the adjusted life at 90 %."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from lifecalc.inputs import Caution

HAZARD_AT_L10 = -math.log(0.9)
ISO_SHAPE = 1.5
ISO_FAILURE_FREE_AGE = 0.05
# The a1 table runs from 99.95 % to 90 % reliability.
ISO_AGES = (0.077, 1.0)

# exp(-x) is zero in floating point long before this.
_CERTAIN_HAZARD = 1e3


@dataclass(frozen=True, slots=True)
class FieldLife:
    """A Weibull distribution fitted to a plant's own failures. `factor` is its B10 as a fraction of L10m."""

    shape: float
    factor: float


def failure_chance(used_now: float, used_later: float, a1: float, field: FieldLife | None = None) -> float:
    """The chance, 0 to 1, that a bearing still sound at `used_now` fails by `used_later`.

    Both are fractions of the uncalibrated adjusted life at the reliability that `a1` stands for. With D = used · a1:

        ISO 281:2007's a1, inverted    R = 0.9 ^ (((D - 0.05) / 0.95) ^ 1.5)
        a field life                   R = 0.9 ^ ((D / factor) ^ shape)
        chance                         1 - R(later) / R(now)

    >>> round(failure_chance(0.0, 1.0, a1=1.0), 6)
    0.1
    """
    if not used_later > used_now:
        return 0.0
    try:
        added = _hazard(used_later * a1, field) - _hazard(used_now * a1, field)
    except OverflowError:
        return 1.0
    return -math.expm1(-added) if added < _CERTAIN_HAZARD else 1.0


def _hazard(age: float, field: FieldLife | None) -> float:
    if field is None:
        scaled, shape = (age - ISO_FAILURE_FREE_AGE) / (1 - ISO_FAILURE_FREE_AGE), ISO_SHAPE
    else:
        scaled, shape = age / field.factor, field.shape
    return HAZARD_AT_L10 * scaled**shape if scaled > 0 else 0.0


def any_failure_chance(chances: Iterable[float]) -> float:
    """The chance that at least one of several independent bearings fails.

    >>> round(any_failure_chance([0.1, 0.1]), 6)
    0.19
    """
    return 1 - math.prod(1 - chance for chance in chances)


def range_caution(used_now: float, used_later: float, a1: float) -> Caution | None:
    """Says so where the ISO figure of `failure_chance` rests on ages that the standard's a1 table does not cover."""
    if not used_later > used_now:
        return None
    if used_later * a1 > ISO_AGES[1]:
        return Caution("risk_past_l10", "Past the rating life at 90 %, where ISO 281 ends: the curve is extrapolated.")
    if used_later * a1 < ISO_AGES[0]:
        return Caution("risk_early_life", "Too young for ISO 281 (above 99.95 % reliability): read it as under 0.05 %.")
    return None
