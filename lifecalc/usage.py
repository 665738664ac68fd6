"""How much a machine will run: the mean rate over the next 180 days, with its 80 % band."""

from dataclasses import dataclass

import numpy as np

HORIZON_DAYS = 180
SHORT_DAYS = 14


@dataclass(frozen=True, slots=True)
class Rate:
    """Running hours a day. `basis` is `measured`, `short` (measured on under 14 days) or `planned`."""

    per_day: float
    low: float
    high: float
    basis: str


def forecast_rate(days: np.ndarray, hours: np.ndarray, planned: float | None) -> Rate | None:
    """The rate from the last knot on, given cumulative running `hours` at strictly rising `days`."""
    span = float(days[-1] - days[0]) if len(days) else 0.0
    if span < SHORT_DAYS and planned is not None:
        return _banded(planned, 0.4 * planned, "planned")
    if span < 1 / 24:
        return None
    decay = np.exp2((days - days[-1]) / 90)
    rates, weights = np.diff(hours) / np.diff(days), np.diff(decay)
    rate = float(rates @ weights / weights.sum())
    spread = float(np.abs(rates - rate) @ weights / weights.sum())
    return _banded(rate, spread, "measured" if span >= SHORT_DAYS else "short")


def _banded(rate: float, spread: float, basis: str) -> Rate:
    rate = min(max(rate, 0.0), 24.0)
    return Rate(rate, max(rate - spread, 0.0), min(rate + spread, 24.0), basis)
