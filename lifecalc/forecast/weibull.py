"""The two-parameter Weibull distribution, R(t) = exp(-(t / scale) ^ shape), fitted to lives by maximum likelihood.

SciPy is imported inside the functions: it takes most of a second, which no other command should pay.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from lifecalc.forecast.reliability import HAZARD_AT_L10

MIN_FAILURES = 3

_LOG_SHAPES = (math.log(0.01), math.log(10_000))


class NoFit(ValueError):
    """These lives give no fit; the message says why."""


@dataclass(frozen=True, slots=True)
class Lives:
    """Units watched from age `entry` to age `life`, where they failed or were last seen sound (censored)."""

    life: np.ndarray
    failed: np.ndarray
    count: np.ndarray
    entry: np.ndarray

    @classmethod
    def of(cls, life: ArrayLike, failed: ArrayLike = True, count: ArrayLike = 1, entry: ArrayLike = 0) -> "Lives":
        """Checks the values, and drops the rows that say nothing: no units, or censored without having aged."""
        ages, flags, counts, entries = np.broadcast_arrays(
            np.atleast_1d(np.asarray(life, float)),
            np.asarray(failed, bool),
            np.asarray(count, float),
            np.asarray(entry, float),
        )
        if not all(np.isfinite(column).all() and (column >= 0).all() for column in (ages, counts, entries)):
            raise NoFit("Lives and counts must be finite numbers, and not negative.")
        if (flags & (counts > 0) & (ages <= entries)).any():
            raise NoFit("A failure needs a life above zero, and above the age at which its record began.")
        keep = (counts > 0) & (ages > entries)
        return cls(ages[keep], flags[keep], counts[keep], entries[keep])

    @property
    def failures(self) -> int:
        return round(float(self.count[self.failed].sum()))

    @property
    def censored(self) -> int:
        return round(float(self.count[~self.failed].sum()))


@dataclass(frozen=True, slots=True)
class Estimate:
    value: float
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Fit:
    """Each estimate carries its two-sided likelihood-ratio bounds. `b10` is the age by which 10 % have failed."""

    shape: Estimate
    scale: Estimate
    b10: Estimate
    confidence: float
    log_likelihood: float


class _Profile:
    """The log-likelihood with the scale solved for, on ages divided by the greatest so that no power overflows.

    With r failures and S = Σ count · (life^shape - entry^shape), the best scale^shape is S / r.
    """

    def __init__(self, lives: Lives) -> None:
        self.log_unit = math.log(lives.life.max())
        self.log_life = np.log(lives.life) - self.log_unit
        self.late = np.flatnonzero(lives.entry)
        self.log_entry_share = np.log(lives.entry[self.late] / lives.life[self.late])
        self.count = lives.count
        self.failures = float(lives.count[lives.failed].sum())
        self.failed_log_life = float((lives.count * self.log_life)[lives.failed].sum())
        self.log_exposure = cache(self._log_exposure)

    def _log_exposure(self, shape: float) -> float:
        """ln(S / r)."""
        watched = np.exp(shape * self.log_life)
        watched[self.late] *= -np.expm1(shape * self.log_entry_share)
        return math.log(float(self.count @ watched) / self.failures)

    def __call__(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        per_failure = log_shape - self.log_exposure(shape) - 1 - self.log_unit
        return self.failures * per_failure + (shape - 1) * self.failed_log_life

    def log_age(self, log_shape: float, hazard: float) -> float:
        """ln of the age at which the cumulative hazard is `hazard`, with the best scale for this shape."""
        shape = math.exp(log_shape)
        return self.log_unit + (self.log_exposure(shape) + math.log(hazard)) / shape


def fit_weibull(lives: Lives, confidence: float = 0.95) -> Fit:
    """Raises NoFit where the failures are too few, or do not pin the distribution down.

    >>> round(fit_weibull(Lives.of([16, 34, 53, 75, 93, 120])).shape.value, 2)
    1.93
    """
    from scipy.optimize import brentq
    from scipy.special import erfinv

    if lives.failures < MIN_FAILURES:
        raise NoFit(f"Too few failures for a fit: {lives.failures}, where at least {MIN_FAILURES} are needed.")
    profile = _Profile(lives)
    best = _argmin(lambda log_shape: -profile(log_shape), *_LOG_SHAPES)
    # Half of chi-squared with one degree of freedom.
    floor = profile(best) - erfinv(confidence) ** 2
    if profile(_LOG_SHAPES[1]) >= floor:
        raise NoFit("No fit: the failures all came at nearly the same life, so their scatter cannot be estimated.")
    if profile(_LOG_SHAPES[0]) >= floor:
        raise NoFit("No fit: these lives do not pin down the shape. Too few units were watched from new.")
    low, high = (brentq(lambda log_shape: profile(log_shape) - floor, end, best) for end in _LOG_SHAPES)
    try:
        scale, b10 = (_age(profile, hazard, Estimate(best, low, high), floor) for hazard in (1.0, HAZARD_AT_L10))
    except OverflowError:
        raise NoFit("No fit: the lives are so scattered that the bounds have no end.") from None
    return Fit(Estimate(math.exp(best), math.exp(low), math.exp(high)), scale, b10, confidence, profile(best))


def _age(profile: _Profile, hazard: float, log_shape: Estimate, floor: float) -> Estimate:
    """The age at a cumulative hazard, with its least and greatest values among fits whose likelihood reaches `floor`.

    Multiplying the best hazard for a shape by e^v costs r · (e^v - v - 1) of log-likelihood.
    """
    from scipy.optimize import brentq

    def edge(at: float, side: int) -> float:
        spare = max(profile(at) - floor, 0.0) / profile.failures
        v = brentq(lambda v: math.expm1(v) - v - spare, 0, side * (2 + spare))
        return profile.log_age(at, hazard * math.exp(-v))

    # Only the extreme itself is wanted, and its error is about the square of the error in its place.
    near = 1e-5 * (log_shape.high - log_shape.low)
    low = edge(_argmin(lambda at: edge(at, 1), log_shape.low, log_shape.high, near), 1)
    high = edge(_argmin(lambda at: -edge(at, -1), log_shape.low, log_shape.high, near), -1)
    return Estimate(math.exp(profile.log_age(log_shape.value, hazard)), math.exp(low), math.exp(high))


def _argmin(function: Callable[[float], float], low: float, high: float, within: float = 1e-9) -> float:
    from scipy.optimize import minimize_scalar

    return float(minimize_scalar(function, bounds=(low, high), method="bounded", options={"xatol": within}).x)


def plotting_positions(lives: Lives) -> tuple[np.ndarray, np.ndarray]:
    """Each age at which units failed, and the share failed by then: the middle of the Kaplan-Meier step.

    For a complete sample of n this is (i - 0.5) / n.
    """
    ages, index = np.unique(lives.life[lives.failed], return_inverse=True)
    failures = np.bincount(index, weights=lives.count[lives.failed])

    def units_below(column: np.ndarray) -> np.ndarray:
        order = np.argsort(column)
        return np.concatenate([[0], np.cumsum(lives.count[order])])[np.searchsorted(column[order], ages)]

    step = 1 - failures / (units_below(lives.entry) - units_below(lives.life))
    after = np.cumprod(step)
    return ages, 1 - (np.concatenate([[1], after[:-1]]) + after) / 2


@dataclass(frozen=True, slots=True)
class Threshold:
    """Replace at `age`: `failed_share` fail first, and the cost rate is `saving` below that of running to failure."""

    age: float
    failed_share: float
    saving: float


def least_cost_threshold(shape: float, scale: float, planned_cost: float, unplanned_cost: float) -> Threshold | None:
    """The age T that minimises (planned · R(T) + unplanned · (1 - R(T))) / ∫₀ᵀ R.

    None where running to failure is cheaper, or within 1 % of it.
    """
    from scipy.special import gammainc

    if not (0 < planned_cost < math.inf and 0 < unplanned_cost < math.inf):
        raise ValueError("Costs must be above zero.")
    if shape <= 1 or unplanned_cost <= planned_cost:
        return None
    ratio = planned_cost / unplanned_cost

    def relative_cost(log_hazard: float) -> float:
        # The integral of R is the mean life times a regularised incomplete gamma function.
        hazard = math.exp(log_hazard)
        return float((ratio - (1 - ratio) * math.expm1(-hazard)) / gammainc(1 / shape, hazard))

    best = _argmin(relative_cost, math.log(1e-30), math.log(10))
    saving = 1 - relative_cost(best)
    if saving < 0.01:
        return None
    return Threshold(scale * math.exp(best / shape), -math.expm1(-math.exp(best)), saving)
