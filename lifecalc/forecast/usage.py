"""How much a machine will run: the mean rate over the next 180 days, with its 80 % band.

The history is cut into months. Four simple forecasts are blended, each counting for more where the history is of the
kind that it suits. docs/forecast.md gives the method, and the histories on which the constants were chosen.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

HORIZON_DAYS = 180
SHORT_DAYS = 14

_MONTH_DAYS = 365.25 / 12
_HORIZON_MONTHS = 6
_MEMORY_MONTHS = 72
# Hours a day. Below this a difference is rounding, and ratios of such differences must come out as 1.
_TINY = 1e-6


@dataclass(frozen=True, slots=True)
class Rate:
    """Running hours a day. `basis` is `measured`, `short` (measured on under 14 days) or `planned`."""

    per_day: float
    low: float
    high: float
    basis: str


def forecast_rate(days: np.ndarray, hours: np.ndarray, planned: float | None) -> Rate | None:
    """The rate from the last knot on, given one machine's cumulative running `hours` at strictly rising `days`.

    None where there is neither a plan nor an hour of facts.

    >>> forecast_rate(np.array([0.0, 3.0, 200.0, 365.0]), np.array([0.0, 30.0, 2000.0, 3650.0]), planned=None).per_day
    10.0
    """
    span = float(days[-1] - days[0]) if len(days) else 0.0
    if span >= SHORT_DAYS - 1e-9:
        return _measured(days, hours, span)
    seen = float(hours[-1] - hours[0]) / span if span >= 1 / 24 - 1e-9 else None
    if planned is not None:
        # A plan is a guess, so its band is wide; a week of facts that disagree widens it further.
        seen = seen if seen is not None and span >= 7 else planned
        return _rate(planned, min(planned / 2, seen), max(planned * 1.5, seen), "planned")
    if seen is None:
        return None
    # Less than a week may be all working days, or all weekend.
    return _rate(seen, seen / 2, seen * 1.5, "short") if span >= 7 else _rate(seen, seen / 4, seen * 2, "short")


def _measured(days: np.ndarray, hours: np.ndarray, span: float) -> Rate:
    span = min(span, _MEMORY_MONTHS * _MONTH_DAYS)
    count = max(round(span / _MONTH_DAYS), 2)
    kernels = _kernels(count)
    totals = np.interp(kernels.edges * span + days[-1], days, hours)
    rates = (totals[1:] - totals[:-1]) * (count / span)

    ordered = np.sort(rates)
    median, top = float(ordered[count // 2] + ordered[(count - 1) // 2]) / 2, float(ordered[-1])
    fading, latest, long_run, last_year = kernels.forecasts.dot(rates).tolist()
    # Where outages are rare and long, the usual half-year runs above the mean, and a bad one far below.
    skew = max(median - long_run, 0.0) / 2
    forecasts = (fading, latest, long_run + skew, last_year)
    misses = kernels.misses.dot(rates).reshape(4, -1)
    weights = _blend(rates, median, top, misses, kernels)
    rate = sum(weight * forecast for weight, forecast in zip(weights, forecasts, strict=True))

    past_error = float(np.abs(np.dot(weights, misses)).dot(kernels.origin_weights))
    disagreement = sum(weight * abs(forecast - rate) for weight, forecast in zip(weights, forecasts, strict=True))
    # A few months, or a few readings, show nothing of how much a machine varies.
    months_seen = max(min(span / _MONTH_DAYS, len(days) - 1), 1)
    half_width = 1.1 * past_error + 1.2 * disagreement + 0.6 * rate / months_seen
    return _rate(rate, rate - half_width - weights[2] * skew, rate + half_width, "measured")


def _blend(rates: np.ndarray, median: float, top: float, misses: np.ndarray, kernels: "_Kernels") -> list[float]:
    """The shares of the fading mean, the latest weeks, the long run and the same season in earlier years."""
    # Near 0 for a machine that is either flat out or stopped; 0.5 for one that runs at half of its best.
    part_time = float(np.minimum(rates, top - rates).dot(kernels.forecasts[0])) / (top + _TINY)
    # Well under 1 where a new level lasts; over 1 where months scatter around one level.
    step = float(np.abs(rates[1:] - rates[:-1]).sum()) / (len(rates) - 1)
    scatter = float(np.abs(rates - median).sum()) / len(rates)
    roughness = (step + _TINY) / (scatter + _TINY)
    fading_error, _, _, season_error = np.abs(misses).dot(kernels.origin_weights).tolist()
    season_gain = (fading_error + _TINY) / (season_error + _TINY)
    odds = (
        1.0,
        math.exp(-2.25) * roughness**-3,
        math.exp(3 - 15 * part_time) * roughness**1.5,
        math.exp(-3) * season_gain ** (2 * math.sqrt(kernels.evidence)),
    )
    total = sum(odds)
    return [each / total for each in odds]


def _rate(per_day: float, low: float, high: float, basis: str) -> Rate:
    # Rounding takes off the arithmetic's dust, which could tip a date that falls on midnight.
    per_day = min(max(round(per_day, 9), 0.0), 24.0) + 0.0
    return Rate(per_day, min(max(0.0, low), per_day), max(per_day, min(high, 24.0)), basis)


@dataclass(frozen=True, slots=True)
class _Kernels:
    """Every forecast is linear in the monthly rates, so its weights depend only on how many months there are."""

    edges: np.ndarray  # of the months, from -1 to 0
    forecasts: np.ndarray  # (4, months): the forecasts made now
    misses: np.ndarray  # (4 · earlier month ends, months): each forecast made then, less what followed
    origin_weights: np.ndarray  # how much each earlier month end counts; adds up to 1
    evidence: float  # the same before scaling: the worth of the replay, in months


@cache
def _kernels(count: int) -> _Kernels:
    known = np.arange(1, count + 1)
    age = known[:, None] - 1 - np.arange(count)

    def mean_of(weights: np.ndarray) -> np.ndarray:
        return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)

    def faded(half_life_months: float) -> np.ndarray:
        return mean_of((age >= 0) * 0.5 ** (np.abs(age) / half_life_months))

    fading = 0.3 * faded(1) + 0.7 * faded(6)
    same_season = np.where(known[:, None] >= 12, mean_of(faded(24) * (age % 12 >= 12 - _HORIZON_MONTHS)), fading)
    forecasts = np.array([fading, faded(0.7), faded(60), same_season])
    followed = mean_of((age < 0) & (age >= -_HORIZON_MONTHS))
    origins = 0.5 ** ((count - known[:-1]) / 48) * np.minimum(known[:-1] / 12, 1) ** 3
    return _Kernels(
        edges=np.linspace(-1, 0, count + 1),
        forecasts=forecasts[:, -1].copy(),
        misses=(forecasts - followed)[:, :-1].reshape(-1, count),
        origin_weights=origins / origins.sum(),
        evidence=float(origins.sum()),
    )
