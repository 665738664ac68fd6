"""Messages that come by the clock: digests, and reminders of overdue alerts.

Each has a row whose key is the period on the site's calendar, so clock changes, restarts and a second beat add none.
"""

from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta, tzinfo

from django.db.models import Exists, Min, OuterRef

from fleet.clock import instant
from fleet.models import Equipment, Site
from fleet.models.sites import WEEKDAYS, zone_names
from scheduling.models import Alert, Audience, Delivery, Digest, Topic
from scheduling.notices.recipients import Recipient

REMINDER_HOUR = 7
# An alert that is younger than this on the morning of a reminder is still news, and waits for the next.
FRESH = timedelta(hours=12)


def latest(hour: int, weekday: int | None, zone: tzinfo, now: datetime) -> tuple[date, datetime]:
    """The last time that a daily or weekly hour came round, after the first day of its period.

    An hour that the clocks skip comes an hour later; of one that they repeat, the first counts.
    """
    day = now.astimezone(zone).date()
    while weekday not in (None, day.weekday()) or instant(datetime.combine(day, time(hour)), zone) > now:
        day -= timedelta(days=1)
    return day - timedelta(days=weekday or 0), instant(datetime.combine(day, time(hour)), zone)


def queue_digests(everyone: Collection[Recipient], now: datetime) -> None:
    sites = _sites()
    _add(
        [
            each.delivery(Topic.DIGEST, now, site=site, period=period)
            for each in everyone
            for site in sites
            for period in _digest_periods(each.at(site.pk), site, now)
        ]
    )


def queue_reminders(everyone: Collection[Recipient], now: datetime) -> None:
    alerts = Alert.objects.to_repeat(now).values_list("installation__equipment__site")
    oldest = dict(alerts.annotate(Min("raised_at")))
    rows = []
    for site in _sites():
        period, moment = latest(REMINDER_HOUR, None, site.zone, now)
        if site.pk in oldest and oldest[site.pk] <= moment - FRESH:
            rows += [
                each.delivery(Topic.REMINDER, now, site=site, period=period)
                for each in everyone
                if any(audience.changed_at <= moment for audience in each.at(site.pk))
            ]
    _add(rows)


def _digest_periods(audiences: list[Audience], site: Site, now: datetime) -> Iterator[date]:
    for audience in audiences:
        if audience.digest != Digest.NEVER:
            weekday = WEEKDAYS.index(audience.digest_day) if audience.digest == Digest.WEEKLY else None
            period, moment = latest(audience.digest_hour, weekday, site.zone, now)
            if audience.changed_at <= moment:
                yield period


def _sites() -> list[Site]:
    """Those with machines. One whose zone has gone from the system's list must not stop the others."""
    sites = Site.objects.filter(Exists(Equipment.objects.filter(site=OuterRef("pk"))))
    return [site for site in sites if site.time_zone in zone_names()]


def _add(rows: list[Delivery]) -> None:
    # Looking first spares SQLite's write lock on nearly every run; the unique key settles a race.
    known = Delivery.objects.filter(alert=None, period__in={row.period for row in rows})
    keys = set(known.values_list("period", "recipient", "topic", "site"))
    new = [row for row in rows if (row.period, row.recipient, row.topic, row.site_id) not in keys]
    Delivery.objects.bulk_create(new, ignore_conflicts=True)
