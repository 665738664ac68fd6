"""The rules for a log's rows, whether they come from a file, the API or code. Nothing is stored here."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import NamedTuple

import numpy as np

from fleet.clock import EARLIEST, SKEW
from fleet.logs.clock_changes import place_repeated_hour
from fleet.logs.machines import NOBODY, Machines
from fleet.logs.report import LogReport
from fleet.logs.sorting import Points, Sorter, joined, keys
from lifecalc.tables import Instants, Times

MOST_RPM = 200_000
MOST_SIGNAL = 1e12


class Titles(NamedTuple):
    """What the sender calls the columns, for messages."""

    time: str = "time"
    speed: str = "speed"
    signal: str = "signal"


@dataclass(frozen=True, slots=True)
class Incoming:
    """Some rows, NaN where blank. `signal` is None if none is logged. Rows that bring a signal alone have no `rpm`."""

    numbers: np.ndarray
    machine: np.ndarray
    times: Times
    rpm: np.ndarray | None
    signal: np.ndarray | None
    titles: Titles = Titles()  # noqa: RUF009

    def __getitem__(self, which: np.ndarray) -> "Incoming":
        rpm, signal = (None if values is None else values[which] for values in (self.rpm, self.signal))
        return Incoming(self.numbers[which], self.machine[which], self.times[which], rpm, signal, self.titles)


class Intake:
    """Checks rows and sorts them. `zone` stands in for the sites' zones, for times that have no offset."""

    def __init__(self, machines: Machines, now: datetime, zone: tzinfo | None = None) -> None:
        self.machines, self.now, self.zone = machines, now, zone
        self.report: LogReport = machines.report
        self.sorter = Sorter()
        self.with_separate_signal: set[int] = set()
        self.has_speed = self.has_clock = False
        self._repeated: list[tuple[Points, np.ndarray]] = []
        self._skipped = self._without_signal = self._direction = 0

    def add(self, rows: Incoming) -> None:
        if not (known := rows.machine != NOBODY).all():
            rows = rows[known]
        if not len(rows.numbers):
            return
        if self.zone or not np.isnan(rows.times.offset_s).any():
            self._add(rows, rows.times.utc(self.zone or UTC))
            return
        for zone, here in self.machines.by_zone(rows.machine):
            part = rows if here.all() else rows[here]
            self._add(part, part.times.utc(zone))

    def finish(self) -> None:
        """Call once, after the last rows."""
        if self._repeated:
            points, later_ms = zip(*self._repeated, strict=True)
            newest_first = self._direction < 0
            self.sorter.add(place_repeated_hour(joined([*points]), np.concatenate(later_ms), newest_first=newest_first))
        if self._skipped:
            self.report.notes.append(
                f"Rows in the hour that the clocks skipped were left out: {self._skipped:,}. "
                "If the logger keeps one time all year, give its time zone, such as UTC+01:00."
            )
        if self._without_signal:
            self.report.notes.append(f"Rows with a speed but a blank signal count as gaps: {self._without_signal:,}.")

    def _add(self, rows: Incoming, instants: Instants) -> None:
        blank = np.full(len(rows.numbers), np.nan)
        signal = blank if rows.signal is None else rows.signal
        value = signal if rows.rpm is None else rows.rpm
        usable = self._check(rows, instants.seconds, ~np.isnan(value))
        if rows.rpm is not None:
            if rows.signal is not None and (unloaded := (np.abs(value) > 0) & np.isnan(signal)).any():
                self._without_signal += int(unloaded.sum())
                value = np.where(unloaded, np.nan, value)
            self.has_speed = self.has_speed or not np.isnan(value).all()
        self.has_clock = self.has_clock or not rows.times.date_only.all()

        # Where midnight itself is skipped, a date alone still means the start of that day.
        skipped = instants.skipped & ~rows.times.date_only
        self._skipped += int(skipped.sum())
        time_ms = np.rint(np.where(usable, instants.seconds, 0) * 1000).astype(np.int64)
        self._direction += int(np.sign(np.diff(time_ms)).sum())
        points = Points(keys(rows.machine, time_ms, rows.rpm is None), value, signal)
        repeated = usable & (instants.later_s > 0)
        if repeated.any():
            self._repeated.append((points.take(repeated), (instants.later_s[repeated] * 1000).astype(np.int64)))
        plain = usable & ~skipped & ~repeated
        self.sorter.add(points if plain.all() else points.take(plain))

    def _check(self, rows: Incoming, seconds: np.ndarray, filled: np.ndarray) -> np.ndarray:
        """Reports what is wrong, and says which rows have a usable time. A blank row without one is passed over."""

        def refuse(wrong: np.ndarray, column: str, message: Callable[[int], str]) -> None:
            for place in np.flatnonzero(wrong).tolist():
                self.report.refuse(message(place), int(rows.numbers[place]), column)

        early, late = seconds < EARLIEST.timestamp(), seconds > (self.now + SKEW).timestamp()
        titles, rpm, signal = rows.titles, rows.rpm, rows.signal
        refuse(filled & np.isnan(seconds), titles.time, lambda _: "The time is blank. Every row needs one.")
        refuse(filled & early, titles.time, lambda _: f"Check the year: it is before {EARLIEST.year}.")
        refuse(filled & late, titles.time, lambda _: "This is in the future. Check the date, and the time zone.")
        if rpm is not None:
            limit = f"r/min is beyond any machine; the limit is {MOST_RPM:,}. Check the column and the scale."
            refuse(np.abs(rpm) > MOST_RPM, titles.speed, lambda place: f"{rpm[place]:,.7g} {limit}")
        if signal is not None:
            large = "is too large to be a load signal. If it stands for a missing value, have it read as a blank."
            refuse(np.abs(signal) > MOST_SIGNAL, titles.signal, lambda place: f"{signal[place]:g} {large}")
        return ~(np.isnan(seconds) | early | late)
