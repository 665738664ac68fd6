"""Rows in the hour that the clocks repeat, whose times carry no offset to say which passing is meant."""

from itertools import pairwise

import numpy as np

from fleet.logs.sorting import Points

_NIGHTS_APART_MS = 30 * 86_400_000


def place_repeated_hour(points: Points, later_ms: np.ndarray, *, newest_first: bool) -> Points:
    """Takes rows in the file's order, all at the first passing, and moves those of the second by `later_ms`."""
    series = points.machine * 2 + points.is_signal
    by_time = np.lexsort((points.time_ms, series))
    apart = (np.diff(series[by_time]) != 0) | (np.diff(points.time_ms[by_time]) > _NIGHTS_APART_MS)
    time_ms, second = points.time_ms, np.zeros(len(series), bool)
    for first, last in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(series)]):
        night = np.sort(by_time[first:last])[:: -1 if newest_first else 1]
        second[night] = _second_passing(time_ms[night])
    return points.delayed(later_ms * second)


def _second_passing(time_ms: np.ndarray) -> np.ndarray:
    """Rows after the clock's step back. Where the order shows no single step, each time's second mention.

    >>> _second_passing(np.array([5, 35, 10, 40])).tolist(), _second_passing(np.array([0, 0, 30, 30])).tolist()
    ([False, False, True, True], [False, True, False, True])
    """
    back = np.flatnonzero(np.diff(time_ms) < 0)
    if len(back) == 1:
        return np.arange(len(time_ms)) > back[0]
    order = np.argsort(time_ms, kind="stable")
    mention = np.empty(len(time_ms), np.int64)
    mention[order] = np.arange(len(time_ms)) - np.searchsorted(time_ms[order], time_ms[order])
    return mention % 2 == 1
