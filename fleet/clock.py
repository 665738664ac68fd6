"""Times as a site sees them."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo

SKEW = timedelta(minutes=10)  # How far a phone's or a historian's clock may run ahead of ours.
EARLIEST = datetime(1950, 1, 1, tzinfo=UTC)
LATEST = datetime(2200, 1, 1, tzinfo=UTC)


def instant(value: date | datetime, zone: tzinfo) -> datetime:
    """A time with no offset is in the site's zone; a date alone is the start of that day there.

    Of an hour that the clocks repeat, the first is meant.
    """
    if not isinstance(value, datetime):
        value = datetime.combine(value, time.min)
    if value.tzinfo is None:
        value = value.replace(tzinfo=zone)
    # The first and last days of the calendar overflow in UTC. They stay as they are, for the rules to refuse.
    return value.astimezone(UTC) if 1 < value.year < 9999 else value


def is_date_only(value: date | datetime) -> bool:
    return not isinstance(value, datetime)


def spell_day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def spell(moment: datetime, zone: tzinfo) -> str:
    """`1 May 2026 21:30` in the site's zone, or the date alone for the start of a day."""
    local = moment.astimezone(zone)
    return spell_day(local) if local.time() == time.min else f"{spell_day(local)} {local:%H:%M}"
