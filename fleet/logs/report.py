"""What a log's import did, would do, or was refused for. All of it can be stored as JSON."""

from dataclasses import dataclass, field

from fleet.exchange.report import Report
from lifecalc.figures import counted_hours, significant

MOST_PROBLEMS = 200


class TooManyProblems(Exception):
    """Reading on would only repeat them."""


@dataclass(slots=True)
class MachineOutcome:
    """The hours and peaks are those of the rows that came in. `first` and `last` are spelt on the site's clock."""

    equipment: str
    interval: str
    first: str = ""
    last: str = ""
    new: int = 0
    changed: int = 0
    unchanged: int = 0
    running_hours: float = 0.0
    stopped_hours: float = 0.0
    gap_hours: float = 0.0
    top_rpm: float = 0.0
    top_signal: float | None = None

    def __str__(self) -> str:
        running, stopped, gaps = map(counted_hours, (self.running_hours, self.stopped_hours, self.gap_hours))
        signal = "" if self.top_signal is None else f", signal up to {significant(self.top_signal, 4)}"
        return (
            f"{self.equipment}: {self.new:,} new, {self.changed:,} changed, {self.unchanged:,} unchanged rows; "
            f"{self.first} to {self.last}, interval {self.interval}; {running} running, {stopped} stopped, "
            f"{gaps} of gaps; up to {significant(self.top_rpm, 4)} r/min{signal}"
        ).replace("\N{NO-BREAK SPACE}", " ")


@dataclass(slots=True)
class LogReport(Report):
    machines: list[MachineOutcome] = field(default_factory=list)

    def refuse(self, message: str, row: int | None = None, column: str = "") -> None:
        if len(self.problems) >= MOST_PROBLEMS:
            self.fault("", f"Reading stopped after {MOST_PROBLEMS} problems. There are more.")
            raise TooManyProblems
        self.fault("", message, row, column)


def listed(names: list[str], most: int = 12) -> str:
    """
    >>> listed(["A", "B", "C"], most=2)
    'A, B and 1 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
