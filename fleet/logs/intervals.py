"""A log's interval: as people write it, and as its rows show it."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from statistics import median_low
from typing import NamedTuple

import numpy as np

from fleet.logs.sorting import Points

DAY_MS = 86_400_000
LONGEST_MS = 31 * DAY_MS
ENOUGH_STEPS = 5

_UNITS_MS = {"d": DAY_MS, "h": 3_600_000, "min": 60_000, "s": 1000, "ms": 1}
_SPELLINGS = {"d": "d|days?", "h": "h|hrs?|hours?", "min": "m|mins?|minutes?", "s": "s|secs?|seconds?", "ms": "ms"}


def parse_interval(text: str) -> int:
    """Milliseconds.

    >>> parse_interval("10min"), parse_interval("0,5 h"), parse_interval("00:15:00")
    (600000, 1800000, 900000)
    """
    written, milliseconds = text.strip().lower(), None
    if clock := re.fullmatch(r"(\d{1,3}):(\d\d)(?::(\d\d))?", written):
        milliseconds = 1000 * (3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0))
    for unit, spellings in _SPELLINGS.items():
        if match := re.fullmatch(rf"(\d{{1,9}}(?:[.,]\d{{1,9}})?) ?(?:{spellings})", written):
            milliseconds = round(float(match[1].replace(",", ".")) * _UNITS_MS[unit])
    if milliseconds is None:
        raise ValueError("Write the interval with its unit, such as 30s, 10min or 1h.")
    if not 0 < milliseconds <= LONGEST_MS:
        raise ValueError("The interval must be from 1 ms to 31 days.")
    return milliseconds


def spell_interval(milliseconds: int) -> str:
    """
    >>> spell_interval(600_000), spell_interval(90_000)
    ('10 min', '90 s')
    """
    return next(f"{milliseconds // size} {unit}" for unit, size in _UNITS_MS.items() if milliseconds % size == 0)


class Spacing(NamedTuple):
    step_ms: int
    steps: int


def machine_intervals(spacings: dict[int, Spacing | None]) -> dict[int, int | None]:
    """Each machine's own spacing. A few stray rows do not show one, so they hold no longer than the file's others.

    >>> machine_intervals({1: Spacing(600, 99), 2: Spacing(18_000, 1), 3: None})
    {1: 600, 2: 600, 3: None}
    """
    sure = [each.step_ms for each in spacings.values() if each and each.steps >= ENOUGH_STEPS]
    usual = median_low(sure) if sure else math.inf
    return {
        number: int(min(each.step_ms, usual if each.steps < ENOUGH_STEPS else math.inf)) if each else None
        for number, each in spacings.items()
    }


def spacing(pieces: Iterable[Points]) -> Spacing | None:
    """The median time between one machine's rows. If its speed and signal have rows of their own, the longer one."""
    steps: tuple[Counter[int], Counter[int]] = Counter(), Counter()
    last = [np.empty(0, np.int64)] * 2
    for points in pieces:
        time_ms, is_signal = points.time_ms, points.is_signal
        for kind, counted in enumerate(steps):
            times = np.concatenate((last[kind], time_ms[is_signal == kind]))
            sizes, counts = np.unique(np.diff(times), return_counts=True)
            counted.update(dict(zip(sizes.tolist(), counts.tolist(), strict=True)))
            last[kind] = times[-1:]
    return max((Spacing(_lower_median(counted), counted.total()) for counted in steps if counted), default=None)


def _lower_median(counted: Counter[int]) -> int:
    sizes = sorted(counted)
    so_far = np.cumsum([counted[size] for size in sizes])
    return sizes[int(np.searchsorted(so_far, so_far[-1] / 2))]
