"""The chance of a fatigue failure, from life used. Ages here are fractions of L10m, the adjusted life at 90 %."""

import math
from dataclasses import dataclass

HAZARD_AT_L10 = -math.log(0.9)
ISO_SHAPE = 1.5
ISO_FAILURE_FREE_AGE = 0.05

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


def past_standard(used_now: float, chance: float, a1: float) -> bool:
    """Whether an ISO `failure_chance` reaches past L10m, where the standard's a1 table ends.

    >>> past_standard(0.0, 0.09, a1=1.0), past_standard(0.9, 0.09, a1=1.0)
    (False, True)
    """
    age = used_now * a1
    return age > 1 or math.exp(-_hazard(age, None)) * (1 - chance) < 0.9 - 1e-12
