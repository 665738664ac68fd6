"""The stored form of an operating log.

Rows are kept as they were logged, each with the longest time that it may hold. How long it really holds follows from
the next row, so files and messages can arrive in any order and give the same log.

A block is one byte for the format's version, then a zlib stream of four little-endian columns, one after another:
the milliseconds since the row before (since 1970 in UTC for the first) and the longest hold in milliseconds, both as
int64; the speed in r/min and the signal, both as float64, so that nothing is rounded.
"""

import zlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

HOUR_MS = 3_600_000

_VERSION = b"\x01"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)


def to_ms(moment: datetime) -> int:
    return (moment - _EPOCH) // _MILLISECOND


def from_ms(milliseconds: int) -> datetime:
    return _EPOCH + int(milliseconds) * _MILLISECOND


@dataclass(frozen=True, slots=True)
class Rows:
    """One machine's rows at strictly rising times. A speed of NaN starts a gap; a signal of NaN was not logged."""

    time_ms: np.ndarray
    hold_ms: np.ndarray
    rpm: np.ndarray
    signal: np.ndarray

    @classmethod
    def none(cls) -> "Rows":
        return cls(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0))

    @classmethod
    def joined(cls, *parts: "Rows") -> "Rows":
        return cls(*map(np.concatenate, zip(*(part.columns for part in parts), strict=True)))

    @property
    def columns(self) -> tuple[np.ndarray, ...]:
        return self.time_ms, self.hold_ms, self.rpm, self.signal

    def __len__(self) -> int:
        return len(self.time_ms)

    def __getitem__(self, which: slice | np.ndarray) -> "Rows":
        return Rows(*(column[which] for column in self.columns))

    def ends_ms(self, following_ms: int | None) -> np.ndarray:
        """When each row stops holding, given the time of the row that follows the last."""
        ends = self.time_ms + self.hold_ms
        np.minimum(ends[:-1], self.time_ms[1:], out=ends[:-1])
        if following_ms is not None:
            ends[-1] = min(ends[-1], following_ms)
        return ends

    def hours(self, following_ms: int | None) -> tuple[float, float]:
        """The hours that these rows cover, and those in which the machine ran."""
        held = self.ends_ms(following_ms) - self.time_ms
        return int(held[~np.isnan(self.rpm)].sum()) / HOUR_MS, int(held[np.abs(self.rpm) > 0].sum()) / HOUR_MS

    def pack(self) -> bytes:
        times = np.array([np.diff(self.time_ms, prepend=0), self.hold_ms], "<i8")
        return _VERSION + zlib.compress(times.tobytes() + np.array([self.rpm, self.signal], "<f8").tobytes(), 1)

    @classmethod
    def unpack(cls, data: bytes | memoryview) -> "Rows":
        if bytes(data[:1]) != _VERSION:
            raise ValueError("This log was stored by a newer version of bearinglife.")
        columns = np.frombuffer(zlib.decompress(data[1:]), "<i8").reshape(4, -1)
        return cls(np.cumsum(columns[0]), columns[1], *columns[2:].view("<f8"))
