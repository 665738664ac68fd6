"""From a replace-by date to the day that is proposed for the work."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from dateutil.relativedelta import relativedelta

from fleet.clock import spell_day
from fleet.models import Site

DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Proposal:
    """`day` is the last working day that is not after `calculated`. Like that date, it stays put once it has passed."""

    calculated: date
    day: date
    passed: bool


def today_at(site: Site, now: datetime) -> date:
    return now.astimezone(site.zone).date()


def working_day(day: date, weekdays: Collection[int], step: timedelta = -DAY) -> date:
    """That day if it is a working day, else the nearest one in the direction of `step`."""
    if day.weekday() in weekdays:
        return day
    return next(each for count in range(1, 7) if (each := day + count * step).weekday() in weekdays)


def propose(calculated: date | None, site: Site, now: datetime) -> Proposal | None:
    if calculated is None:
        return None
    day = working_day(calculated, site.weekdays)
    return Proposal(calculated, day, passed=day < today_at(site, now))


def days_late(planned_for: date | None, calculated: date | None) -> int:
    return max((planned_for - calculated).days, 0) if planned_for and calculated else 0


def lateness(planned_for: date | None, calculated: date | None) -> str:
    """The warning for a plan that comes after the replace-by date, or "" for one that does not."""
    days = days_late(planned_for, calculated)
    if not days or calculated is None:
        return ""
    return f"Planned {days:,} day{'s' * (days > 1)} after the replace-by date, {spell_day(calculated)}."


@dataclass(frozen=True, slots=True)
class Horizon:
    """The twelve months from `first` to `last`."""

    first: date
    last: date

    @classmethod
    def starting(cls, first: date) -> "Horizon":
        return cls(first, first + relativedelta(months=12) - DAY)

    @property
    def months(self) -> list[date]:
        """The first day of each calendar month that it touches."""
        starts = (self.first + relativedelta(months=count, day=1) for count in range(13))
        return [start for start in starts if start <= self.last]
