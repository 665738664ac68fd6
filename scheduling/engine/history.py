"""A machine's running hours over time, from its log, its meter, its runtime rows and estimates, in that order."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from lifecalc.errors import CannotCalculate
from lifecalc.forecast.usage import SHORT_DAYS, Rate, forecast_rate
from scheduling.engine.facts import DAY, HOUR, Hours, Periods
from scheduling.engine.logged import Log

SOURCES = ("logged", "metered", "runtime", "estimated")


def total_at(edges: list[float], totals: list[float], time: float) -> float:
    """A running total that grows evenly between its edges, and stands still outside them."""
    if time >= edges[-1]:
        return totals[-1]
    index = bisect_right(edges, time)
    if index == 0:
        return totals[0]
    share = (time - edges[index - 1]) / (edges[index] - edges[index - 1])
    return totals[index - 1] + (totals[index] - totals[index - 1]) * share


@dataclass(frozen=True, slots=True)
class History:
    """`total` holds the hours at `edges`, which run from the first fact to the last.

    `by_source` splits that total, and is None where the meter gave all of it. `usual_per_day` fills the time before
    the first fact, and `rate` the time after the last.
    """

    edges: list[float]
    total: list[float]
    by_source: dict[str, list[float]] | None
    usual_per_day: float | None
    rate: Rate | None
    known_days: np.ndarray
    known_hours: np.ndarray

    @property
    def last_fact(self) -> float | None:
        return self.edges[-1] if self.edges else None

    def hours(self, start: float, end: float, per_day: float | None = None) -> float:
        """Hours run between two times. `per_day` stands in for the forecast rate."""
        edges, total = self.edges, self.total
        between_facts = total_at(edges, total, end) - total_at(edges, total, start) if edges else 0.0
        return between_facts + self._beyond_facts(start, end, per_day)

    def hours_from(self, source: str, start: float, end: float) -> float:
        """The part of `hours` that comes from one of SOURCES."""
        edges, beyond = self.edges, self._beyond_facts(start, end, None) if source == "estimated" else 0.0
        totals = self.by_source[source] if self.by_source else self.total if source == "metered" else None
        return beyond + (total_at(edges, totals, end) - total_at(edges, totals, start) if edges and totals else 0.0)

    def _beyond_facts(self, start: float, end: float, per_day: float | None) -> float:
        if not self.edges:
            return self._estimate(end - start, per_day)
        first, last = self.edges[0], self.edges[-1]
        before = self._estimate((end if end < first else first) - start, self.usual_per_day) if start < first else 0.0
        return before + self._estimate(end - (start if start > last else last), per_day) if end > last else before

    def _estimate(self, seconds: float, per_day: float | None) -> float:
        if seconds <= 0:
            return 0.0
        return (self.known_rate().per_day if per_day is None else per_day) * seconds / DAY

    def known_rate(self) -> Rate:
        if self.rate is None:
            raise no_hours()
        return self.rate


def no_hours() -> CannotCalculate:
    return CannotCalculate(
        "no_hours", "How much the machine runs is not known. Enter two meter readings, or its planned hours a day."
    )


def build_history(hours: Hours, log: Log | None) -> History:
    meter, planned = hours.meter, hours.planned_per_day
    if meter.problem:
        raise CannotCalculate(meter.problem.code, meter.problem.message)
    if log is None and hours.runtime is None and meter.lost is None:
        days = meter.times / DAY
        rate = forecast_rate(days, meter.total, planned)
        usual = _average(days, meter.total, rate) if planned is None else planned
        return History(meter.times.tolist(), meter.total.tolist(), None, usual, rate, days, meter.total)
    return _merged(hours, log)


def _average(days: np.ndarray, hours: np.ndarray, rate: Rate | None) -> float | None:
    return min(float((hours[-1] - hours[0]) / (days[-1] - days[0])), 24.0) if rate else None


def _merged(hours: Hours, log: Log | None) -> History:
    """Cut time at every fact's edges, and let each source fill what the better ones have left."""
    meter, planned = hours.meter, hours.planned_per_day
    runtime = hours.runtime or Periods(np.empty(0), np.empty(0), np.empty(0))
    counted = slice(None) if meter.lost is None else ~meter.lost
    metered = Periods(meter.times[:-1][counted], meter.times[1:][counted], np.diff(meter.total)[counted])
    edges = np.unique(np.concatenate([meter.times, runtime.start, runtime.end, log.edges if log else []]))
    clock = np.diff(edges)

    cells = {source: np.zeros(len(clock)) for source in SOURCES}
    free = clock.copy()
    if log:
        cells["logged"] = np.diff(np.interp(edges, log.edges, log.hours))
        free -= np.diff(np.interp(edges, log.edges, log.covered))
        free[free < 1e-3] = 0
    cells["metered"] = _fill(edges, metered, cells["logged"], free)
    cells["runtime"] = _fill(edges, runtime, cells["logged"] + cells["metered"], free)

    measured = cells["logged"] + cells["metered"] + cells["runtime"]
    known = clock - free > 1e-3
    days, total = _running((clock - free)[known] / DAY), _running(measured[known])
    rate = forecast_rate(days, total, planned)
    average = _average(days, total, rate) if planned is None or days[-1] >= SHORT_DAYS else planned
    if free.any():
        if average is None:
            raise no_hours()
        cells["estimated"] = free / DAY * average
    by_source = {source: _running(values).tolist() for source, values in cells.items()}
    everything = _running(measured + cells["estimated"]).tolist()
    return History(edges.tolist(), everything, by_source, average if planned is None else planned, rate, days, total)


def _fill(edges: np.ndarray, periods: Periods, counted: np.ndarray, free: np.ndarray) -> np.ndarray:
    """Spread what remains of each period's hours evenly over its free time, which is then no longer free."""
    hours = np.zeros(len(free))
    count = len(periods.start)
    if not count:
        return hours
    period = np.searchsorted(periods.start, edges[:-1], "right") - 1
    inside = (period >= 0) & (edges[:-1] < periods.end[period])
    period = period[inside]
    free_seconds = np.bincount(period, free[inside], count)
    # What remains must fit the free time, with whatever slack the period itself was accepted with.
    most = free_seconds * np.maximum(1 / HOUR, periods.hours / (periods.end - periods.start))
    remaining = np.clip(periods.hours - np.bincount(period, counted[inside], count), 0, most)
    hours[inside] = free[inside] * (remaining / np.maximum(free_seconds, 1e-9))[period]
    free[inside] = 0
    return hours


def _running(values: np.ndarray) -> np.ndarray:
    return np.concatenate(([0.0], np.cumsum(values)))
