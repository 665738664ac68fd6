"""Sums up one machine's rows as they pass, for the report and the record."""

from datetime import datetime

import numpy as np

from fleet.clock import spell
from fleet.logs.intervals import spell_interval
from fleet.logs.machines import Logged
from fleet.logs.report import MachineOutcome
from fleet.logs.rows import Rows, from_ms


class Tally:
    def __init__(self, machine: Logged, interval_ms: int) -> None:
        self.machine = machine
        self._sums = MachineOutcome(machine.tag, spell_interval(interval_ms))
        self._first_ms: int | None = None
        self._last = Rows.none()

    @property
    def written(self) -> int:
        return self._sums.new + self._sums.changed

    @property
    def corrected(self) -> bool:
        return self._sums.changed > 0

    @property
    def period(self) -> tuple[datetime, datetime]:
        return from_ms(self._first_ms or 0), from_ms(self._last.ends_ms(None)[0])

    def add(self, rows: Rows, counts: dict[str, int]) -> None:
        sums = self._sums
        sums.new += counts["new"]
        sums.changed += counts["changed"]
        sums.unchanged += counts["unchanged"]
        sums.top_rpm = float(np.fmax.reduce(np.abs(rows.rpm), initial=sums.top_rpm))
        if (top := float(np.fmax.reduce(np.abs(rows.signal)))) >= (sums.top_signal or 0):
            sums.top_signal = top
        self._first_ms = int(rows.time_ms[0]) if self._first_ms is None else self._first_ms
        self._count(self._last, int(rows.time_ms[0]))
        self._count(rows[:-1], int(rows.time_ms[-1]))
        self._last = rows[np.array([-1])]

    def outcome(self) -> MachineOutcome:
        """Call once, after the last rows."""
        self._count(self._last, None)
        sums, (start, end) = self._sums, self.period
        sums.first, sums.last = spell(start, self.machine.zone), spell(end, self.machine.zone)
        sums.gap_hours = max(
            round((end - start).total_seconds() / 3600 - sums.running_hours - sums.stopped_hours, 6), 0
        )
        return sums

    def _count(self, rows: Rows, following_ms: int | None) -> None:
        if len(rows):
            logged, running = rows.hours(following_ms)
            self._sums.running_hours += running
            self._sums.stopped_hours += logged - running
