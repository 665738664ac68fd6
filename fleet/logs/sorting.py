"""Sorts any number of rows by machine and time in flat memory: sorted runs go to a scratch file, and are merged."""

from collections.abc import Iterator
from itertools import pairwise
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import numpy as np

from fleet.clock import EARLIEST
from fleet.logs.rows import to_ms

RUN_ROWS = 1 << 18
MOST_UNSPILLED_BYTES = 1 << 20

# One integer sorts a row: 19 bits for the machine, 43 for the milliseconds since EARLIEST, and 1 for `is_signal`.
MOST_MACHINES = 1 << 19
_TIME_BITS = 43
_ORIGIN_MS = to_ms(EARLIEST)
_ROW_BYTES = 24


class Points(NamedTuple):
    """Rows on their way in. Where a file gives speed and signal in separate rows, either one is the `value`."""

    key: np.ndarray
    value: np.ndarray
    signal: np.ndarray

    @property
    def machine(self) -> np.ndarray:
        return self.key >> (_TIME_BITS + 1)

    @property
    def time_ms(self) -> np.ndarray:
        return ((self.key >> 1) & ((1 << _TIME_BITS) - 1)) + _ORIGIN_MS

    @property
    def is_signal(self) -> np.ndarray:
        return (self.key & 1).astype(bool)

    def take(self, which: slice | np.ndarray) -> "Points":
        return Points(self.key[which], self.value[which], self.signal[which])

    def delayed(self, milliseconds: np.ndarray) -> "Points":
        return self._replace(key=self.key + (milliseconds << 1))


def keys(machine: np.ndarray, time_ms: np.ndarray, is_signal: bool) -> np.ndarray:
    return (machine << (_TIME_BITS + 1)) | ((time_ms - _ORIGIN_MS) << 1) | is_signal


def joined(parts: list[Points]) -> Points:
    return Points(*map(np.concatenate, zip(*parts, strict=True)))


class Sorter:
    """Of rows with one key, the last that is not blank is kept. `repeats` counts the others, and `conflicts` those
    that said something else; both are complete after one pass through `by_machine`."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(MOST_UNSPILLED_BYTES)  # noqa: SIM115
        self._runs: list[tuple[int, int]] = []
        self._waiting: list[Points] = []
        self._waiting_rows = 0
        self._merged_before = False
        self.rows = self.repeats = self.conflicts = 0

    def close(self) -> None:
        self._file.close()

    def add(self, points: Points) -> None:
        self._waiting.append(points)
        self._waiting_rows += len(points.key)
        self.rows += len(points.key)
        if self._waiting_rows >= RUN_ROWS:
            self._spill()

    def by_machine(self) -> Iterator[tuple[int, Points]]:
        """Each machine's rows in order of time, in pieces."""
        self._spill()
        for points in self._merge():
            machine = points.machine
            bounds = [0, *(np.flatnonzero(np.diff(machine)) + 1).tolist(), len(machine)]
            for first, last in pairwise(bounds):
                yield int(machine[first]), points.take(slice(first, last))
        self._merged_before = True

    def _spill(self) -> None:
        if self._waiting_rows:
            run = self._sorted(self._waiting)
            self._runs.append((self._file.seek(0, 2), len(run.key)))
            self._file.write(np.column_stack([column.view(np.int64) for column in run]).data.cast("B"))
        self._waiting, self._waiting_rows = [], 0

    def _merge(self) -> Iterator[Points]:
        share = max(RUN_ROWS // max(len(self._runs), 1), 2)
        unread = [self._read(offset, count, share) for offset, count in self._runs]
        heads = {run: next(pieces) for run, pieces in enumerate(unread)}
        ready: list[Points] = []
        while heads:
            # No run can still bring a row of this millisecond, or of an earlier one.
            bound = min(head.key[-1] for head in heads.values()) | 1
            for run in [run for run, head in heads.items() if head.key[0] <= bound]:
                while run in heads and (count := int(np.searchsorted(heads[run].key, bound, "right"))):
                    ready.append(heads[run].take(slice(count)))
                    rest = heads[run].take(slice(count, None))
                    if following := rest if len(rest.key) else next(unread[run], None):
                        heads[run] = following
                    else:
                        del heads[run]
            if not heads or sum(len(part.key) for part in ready) >= RUN_ROWS // 2:
                yield self._sorted(ready)
                ready = []

    def _read(self, offset: int, count: int, share: int) -> Iterator[Points]:
        for first in range(0, count, share):
            self._file.seek(offset + first * _ROW_BYTES)
            data = self._file.read(min(share, count - first) * _ROW_BYTES)
            key, value, signal = np.frombuffer(data, np.int64).reshape(-1, 3).T.copy()
            yield Points(key, value.view(np.float64), signal.view(np.float64))

    def _sorted(self, parts: list[Points]) -> Points:
        points = joined(parts)
        if (np.diff(points.key) > 0).all():
            return points
        points = points.take(np.argsort(points.key, kind="stable"))
        repeated = np.diff(points.key) == 0
        if not repeated.any():
            return points
        points = points.take(np.lexsort((~np.isnan(points.value), points.key)))
        if not self._merged_before:
            differs = (np.abs(np.diff(points.value)) > 0) | (np.abs(np.diff(points.signal)) > 0)
            self.repeats += int(repeated.sum())
            self.conflicts += int((repeated & differs).sum())
        return points.take(np.append(~repeated, True))
