"""Where days fall along the timeline, in percent of its width."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from fleet.models import Shutdown
from scheduling.plan.coming import Line
from scheduling.plan.dates import DAY, Horizon

# The days that have passed share a margin on the left, and those after the twelve months one on the right.
LEFT, RIGHT = 4.0, 96.0


@dataclass(frozen=True, slots=True)
class Span:
    x: float
    width: float


@dataclass(frozen=True, slots=True)
class Marks:
    band: Span | None
    calculated: float | None
    planned: float | None
    shutdowns: list[Span]


class Track:
    def __init__(self, horizon: Horizon, shutdowns: Iterable[Shutdown]) -> None:
        self.horizon, self.left, self.right = horizon, LEFT, RIGHT
        self.shutdowns: dict[int, list[Span]] = {}
        for each in shutdowns:
            self.shutdowns.setdefault(each.site_id, []).append(self.span(max(each.start, horizon.first), each.end))
        months = [(self.x(max(month, horizon.first)), month) for month in horizon.months]
        ends = [x for x, _ in months[1:]] + [100]
        # A month of which only a few days are left has no room for its name.
        self.months = [(x, month, end - x > 4) for (x, month), end in zip(months, ends, strict=True)]

    def x(self, day: date) -> float:
        first, end = self.horizon.first, self.horizon.last + DAY
        if day < first:
            return LEFT / 2
        return (RIGHT + 100) / 2 if day > end else round(LEFT + (RIGHT - LEFT) * ((day - first) / (end - first)), 2)

    def span(self, first: date, last: date | None) -> Span:
        end = 100 if last is None or last > self.horizon.last else self.x(last + DAY)
        return Span(self.x(first), round(end - self.x(first), 2))

    def marks(self, line: Line) -> Marks:
        row = line.row
        uncertain = row.replace_earliest and row.replace_earliest != row.replace_latest
        return Marks(
            band=self.span(row.replace_earliest, row.replace_latest) if uncertain else None,
            calculated=row.replace_by and self.x(row.replace_by),
            planned=row.planned_for and self.x(row.planned_for),
            shutdowns=self.shutdowns.get(row.site_id, []),
        )
