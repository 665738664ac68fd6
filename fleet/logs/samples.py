"""An operating log as the calculation reads it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from fleet.logs.rows import Rows, to_ms
from fleet.models import LogBlock


@dataclass(frozen=True, slots=True)
class Samples:
    """Stretches of steady running, in order and never overlapping. Times are POSIX seconds.

    Time that no sample covers is a gap. `signal` is NaN where the log has no load signal.
    """

    start: np.ndarray
    end: np.ndarray
    rpm: np.ndarray
    signal: np.ndarray

    def between(self, start: float, end: float) -> "Samples":
        """These samples, cut off at two times."""
        if start >= end:
            return Samples(self.start[:0], self.end[:0], self.rpm[:0], self.signal[:0])
        if start <= self.start[0] and self.end[-1] <= end:
            return self
        part = slice(np.searchsorted(self.end, start, "right"), np.searchsorted(self.start, end))
        starts, ends = np.maximum(self.start[part], start), np.minimum(self.end[part], end)
        return Samples(starts, ends, self.rpm[part], self.signal[part])


def stream_samples(machine_id: int, until: datetime, since: datetime | None = None) -> Iterator[Samples]:
    """A machine's log up to a time, a block at a time, so that memory stays flat."""
    blocks = LogBlock.objects.filter(equipment_id=machine_id, start__lt=until, logged_hours__gt=0).order_by("start")
    if since:
        blocks = blocks.filter(end__gt=since)
    for data, end in blocks.values_list("data", "end").iterator(chunk_size=16):
        samples = _samples(Rows.unpack(data), to_ms(end))
        samples = samples.between(since.timestamp() if since else -np.inf, until.timestamp())
        if samples.start.size:
            yield samples


def _samples(rows: Rows, end_ms: int) -> Samples:
    gaps = np.isnan(rows.rpm)
    kept = ~gaps if gaps.any() else slice(None)
    return Samples(rows.time_ms[kept] / 1000, rows.ends_ms(end_ms)[kept] / 1000, rows.rpm[kept], rows.signal[kept])
