"""Replays usage histories, to score the forecast beside the plain averages that maintenance systems use."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lifecalc.forecast.usage import HORIZON_DAYS, Rate, forecast_rate

AVERAGES = {"all time": math.inf, "last 30 days": 30, "last 90 days": 90, "last 365 days": 365}


@dataclass(frozen=True, slots=True)
class Trial:
    """One forecast, the plain averages on the same day, and the mean rate that followed. All in hours a day."""

    forecast: Rate
    averages: tuple[float, ...]
    actual: float


@dataclass(frozen=True, slots=True)
class Score:
    """Mean absolute errors in hours a day, and the share of outcomes inside the 80 % band."""

    forecasts: int
    error: float
    average_errors: dict[str, float]
    coverage: float

    @property
    def ratio_to_best(self) -> float | None:
        """Our error over that of the best average; None where an average made no error at all."""
        best = min(self.average_errors.values())
        return self.error / best if best > 1e-6 else None


def replay(
    days: np.ndarray, hours: np.ndarray, origins: Iterable[float], min_history_days: float = 365
) -> Iterator[Trial]:
    """A trial from the last knot at or before each origin, where enough history precedes it and 180 days follow."""
    for known in np.unique(np.searchsorted(days, list(origins), side="right")):
        if known < 2:
            continue
        today, total = days[known - 1], hours[known - 1]
        history_days = today - days[0]
        if history_days < min_history_days or today + HORIZON_DAYS > days[-1]:
            continue
        forecast = forecast_rate(days[:known], hours[:known], planned=None)
        if forecast is None:
            continue
        windows = np.minimum(list(AVERAGES.values()), history_days)
        averages = (total - np.interp(today - windows, days, hours)) / windows
        actual = (np.interp(today + HORIZON_DAYS, days, hours) - total) / HORIZON_DAYS
        # A meter may gain a little on the clock, but no forecast may.
        yield Trial(forecast, tuple(np.minimum(averages, 24).tolist()), min(float(actual), 24))


def score(trials: Sequence[Trial]) -> Score | None:
    if not trials:
        return None
    actual = np.array([trial.actual for trial in trials])
    ours, low, high = np.array([(t.forecast.per_day, t.forecast.low, t.forecast.high) for t in trials]).T
    errors = np.abs(np.array([trial.averages for trial in trials]) - actual[:, None]).mean(axis=0)
    return Score(
        forecasts=len(trials),
        error=float(np.abs(ours - actual).mean()),
        average_errors=dict(zip(AVERAGES, errors.tolist(), strict=True)),
        coverage=float(np.mean((low - 1e-6 <= actual) & (actual <= high + 1e-6))),
    )
