"""What two readings of an hour meter say about the time between them."""

from datetime import datetime
from typing import NamedTuple

from fleet.models import Event

ROLLOVER, NEW_METER = Event.ROLLOVER.value, Event.NEW_METER.value


class Entry(NamedTuple):
    """A reading's own facts. A tuple, because an import holds a million of them."""

    equipment_id: int
    time: datetime
    hours: float
    event: str = ""
    old_hours: float | None = None
    date_only: bool = False


def clock_hours(start: datetime, end: datetime) -> float:
    # Not `end - start`: within one zone Python subtracts wall times, which is an hour out across a clock change.
    return (end.timestamp() - start.timestamp()) / 3600


def most_hours(clock: float, *, date_only: bool = False) -> float:
    """The most that a machine can have run in so many hours of the clock, allowing for drift and rounding."""
    return clock * 1.01 + 1 + (24 if date_only else 0)


def most_between(earlier: Entry, later: Entry) -> float:
    return most_hours(clock_hours(earlier.time, later.time), date_only=earlier.date_only or later.date_only)


def hours_between(earlier: Entry, later: Entry, modulus: float | None) -> float | None:
    """Hours run between neighbouring readings, or None where a meter was replaced and its last value is lost."""
    if later.event == NEW_METER:
        return None if later.old_hours is None else later.old_hours - earlier.hours
    hours = later.hours - earlier.hours
    if later.event == ROLLOVER and modulus:
        # A reading entered late can carry the mark for the same turn of the dial as the one after it.
        same_turn = earlier.event == ROLLOVER and hours >= 0 and hours + modulus > most_between(earlier, later)
        return hours if same_turn else hours + modulus
    return hours
