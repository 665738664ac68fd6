"""The stored form of an operating log."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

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

    def pack(self) -> bytes:
        return zlib.compress(np.array([self.start, self.end, self.rpm, self.signal], "<f8").tobytes(), 1)

    @classmethod
    def unpack(cls, data: bytes | memoryview) -> "Samples":
        return cls(*np.frombuffer(zlib.decompress(data), "<f8").reshape(4, -1))

    def until(self, seconds: float) -> "Samples":
        count = int(np.searchsorted(self.start, seconds))
        return Samples(self.start[:count], np.minimum(self.end[:count], seconds), self.rpm[:count], self.signal[:count])


def stream_samples(machine_id: int, until: datetime) -> Iterator[Samples]:
    """A machine's log up to a time, a block at a time, so that memory stays flat."""
    blocks = LogBlock.objects.filter(equipment_id=machine_id, start__lt=until).order_by("start")
    for data in blocks.values_list("data", flat=True).iterator(chunk_size=16):
        samples = Samples.unpack(data).until(until.timestamp())
        if samples.start.size:
            yield samples
