"""Joins a speed and a signal that were logged in rows of their own, at times that need not agree."""

from collections.abc import Iterable, Iterator

import numpy as np

from fleet.logs.rows import Rows
from fleet.logs.sorting import Points

_NEVER = (np.array([np.iinfo(np.int64).min // 2]), np.array([np.nan]))


def paired(pieces: Iterable[Points], interval_ms: int) -> Iterator[Rows]:
    """A row for each time in either series. Each value holds until its own next one, for at most the interval."""
    series = [_NEVER, _NEVER]
    for points in pieces:
        time_ms, is_signal = points.time_ms, points.is_signal
        for kind, (times, values) in enumerate(series):
            own = is_signal == kind
            series[kind] = np.append(times[-1], time_ms[own]), np.append(values[-1], points.value[own])
        moments = time_ms[np.append(np.diff(time_ms) > 0, True)]
        (rpm, rpm_left), (signal, signal_left) = (_held(*each, moments, interval_ms) for each in series)
        rpm[(rpm != 0) & np.isnan(signal)] = np.nan
        hold_ms = np.where(rpm == 0, rpm_left, np.minimum(rpm_left, signal_left))
        yield Rows(moments, np.where(np.isnan(rpm), interval_ms, hold_ms), rpm, signal)


def _held(times: np.ndarray, values: np.ndarray, moments: np.ndarray, interval_ms: int) -> tuple[np.ndarray, ...]:
    """The value in force at each moment, and for how much longer."""
    latest = np.searchsorted(times, moments, "right") - 1
    left_ms = times[latest] + interval_ms - moments
    return np.where(left_ms > 0, values[latest], np.nan), left_ms
