"""What a person can do with an alert. Each returns how many open alerts it touched."""

from datetime import date, datetime, timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Case, QuerySet, TextField, Value, When
from django.db.models.functions import Concat

from fleet.batches import batches
from fleet.clock import instant
from fleet.models import Site
from fleet.services import refusal
from scheduling.models import Alert

LONGEST_SNOOZE = timedelta(days=366)


@transaction.atomic
def acknowledge(alerts: QuerySet[Alert], *, user: User, note: str = "", now: datetime) -> int:
    """Someone has it in hand, so it is not repeated. The first to say so stays on record."""
    chosen = _pinned(alerts)
    for rows in chosen:
        rows.filter(acknowledged_at=None).update(acknowledged_at=now, acknowledged_by=user, snoozed_until=None)
        _add_note(rows, user, note)
    return sum(rows.count() for rows in chosen)


@transaction.atomic
def snooze(alerts: QuerySet[Alert], until: date, *, user: User, note: str = "", now: datetime) -> int:
    """It asks for attention again when that day starts at its site."""
    chosen = _pinned(alerts)
    for rows in chosen:
        for site in Site.objects.filter(pk__in=set(rows.values_list("installation__equipment__site", flat=True))):
            today = now.astimezone(site.zone).date()
            if not today < until <= today + LONGEST_SNOOZE:
                raise refusal("Choose a day after today, and within a year.", "until")
            rows.filter(installation__equipment__site=site).update(
                snoozed_until=instant(until, site.zone), acknowledged_at=None, acknowledged_by=None
            )
        _add_note(rows, user, note or "Snoozed.")
    return sum(rows.count() for rows in chosen)


@transaction.atomic
def take_back(alerts: QuerySet[Alert], *, user: User, note: str = "") -> int:
    """Undo an acknowledgement or a snooze."""
    chosen = _pinned(alerts)
    for rows in chosen:
        rows.update(acknowledged_at=None, acknowledged_by=None, snoozed_until=None)
        _add_note(rows, user, note)
    return sum(rows.count() for rows in chosen)


def _pinned(alerts: QuerySet[Alert]) -> list[QuerySet[Alert]]:
    """By id, since an answer may take an alert out of the search that chose it."""
    ids = alerts.filter(resolved_at=None).order_by("pk").values_list("pk", flat=True)
    return [Alert.objects.filter(pk__in=batch) for batch in batches(ids)]


def _add_note(rows: QuerySet[Alert], user: User, note: str) -> None:
    """Earlier notes stay, and a double click adds one line."""
    if note := " ".join(note.split()):
        line = f"{user.get_username()}: {note}"
        longer = Concat("note", Value(f"\n{line}"), output_field=TextField())
        rows.exclude(note__endswith=line).update(
            note=Case(When(note="", then=Value(line)), default=longer, output_field=TextField())
        )
