"""What someone reports of a replacement, and the moment that it stands for."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from fleet.clock import instant, spell
from fleet.models import Bearing, Equipment, Installation, Reading
from fleet.rules.faults import reject, time_faults
from fleet.services import refusal

SECOND = timedelta(seconds=1)


@dataclass(frozen=True, slots=True)
class Report:
    """`replaced` is a date or a time, on the site's clock unless it has an offset. No `bearing` means the same again.

    `hours`, `event` and `old_hours` are a meter reading, taken at the replacement.
    """

    replaced: date | datetime
    reason: str
    failure_mode: str = ""
    bearing: Bearing | None = None
    hours: float | None = None
    event: str = ""
    old_hours: float | None = None
    work_order: str = ""
    note: str = ""


def meter_machine(machine: Equipment) -> Equipment:
    """The machine whose meter counts this one's hours."""
    while machine.hours_from:
        machine = machine.hours_from
    return machine


def moment_of(report: Report, old: Installation, meter: Equipment, now: datetime) -> datetime:
    """When the bearings changed places.

    Today with no time is now, and so after whatever else happened today. An earlier day is its start, or the time at
    which the meter was read with the same value. Where that would put the day's facts out of order, we ask.
    """
    zone = old.equipment.zone
    moment = instant(report.replaced, zone).replace(microsecond=0)
    reject(time_faults(0, "replaced", moment, now))
    if not isinstance(report.replaced, datetime):
        end = instant(report.replaced + timedelta(days=1), zone)
        readings = list(meter.readings.valid().filter(time__gte=moment, time__lt=end).order_by("time"))
        if now < end:
            moment = _today(report, old, readings, now)
        elif readings and report.hours is not None:
            moment = _that_day(report, old, readings)
    if moment <= old.installed:
        message = f"This bearing was fitted on {spell(old.installed, zone)}. Give a later date, or the time too."
        raise refusal(message, "replaced", "before_installed")
    return moment


def _today(report: Report, old: Installation, readings: list[Reading], now: datetime) -> datetime:
    if readings and report.hours is not None and not report.event and report.hours < readings[-1].hours:
        raise _time_needed(readings[-1], old)
    latest = max([old.installed, *(reading.time for reading in readings)])
    return max(now.replace(microsecond=0), latest + SECOND)


def _that_day(report: Report, old: Installation, readings: list[Reading]) -> datetime:
    for reading in readings:
        if reading.hours == report.hours and reading.time > old.installed:
            return reading.time
    raise _time_needed(readings[-1], old)


def _time_needed(reading: Reading, old: Installation) -> Exception:
    return refusal(
        f"The meter was also read on {spell(reading.time, old.equipment.zone)}, at {reading.hours:,.10g} h. "
        "Give the time of the replacement, so that the two readings can be put in order, or check the value.",
        "replaced",
        "time_needed",
    )
