"""Writing down who is owed which alert, and striking out what is no longer owed."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef, Q

from fleet.bulk import insert_rows
from fleet.models import Installation
from scheduling.models import Alert, Delivery, Outcome, Topic
from scheduling.models.deliveries import DeliveryQuerySet
from scheduling.notices.periods import queue_digests, queue_reminders
from scheduling.notices.recipients import Recipient, recipients

COLUMNS = ("alert_id", "recipient", "name", "channel_id", "created_at", "topic", "outcome", "detail", "attempts")
UNTRIED = (Topic.ALERT.value, Outcome.WAITING.value, "", 0)


def on_alerts_raised(*, alerts: Sequence[Alert], now: datetime, **_: Any) -> None:
    """One row per alert and recipient, in the transaction that raises the alerts."""
    everyone = recipients().values()
    if not everyone:
        return
    installations = Installation.objects.filter(pk__in={alert.installation_id for alert in alerts})
    sites = dict(installations.values_list("pk", "equipment__site_id"))
    rows = (
        (alert.pk, each.key, each.name, each.channel_id, now, *UNTRIED)
        for each in everyone
        for alert in alerts
        if each.wants(sites[alert.installation_id], alert.level)
    )
    insert_rows(Delivery, COLUMNS, rows)


def queue_due(now: datetime) -> None:
    """Bring the queue in step with the subscriptions and the clock. A second run, even at once, adds nothing."""
    everyone = recipients()
    _drop_all_needless(everyone, now)
    for each in everyone.values():
        _catch_up(each, now)
    queue_digests(everyone.values(), now)
    queue_reminders(everyone.values(), now)


def drop_needless(rows: DeliveryQuerySet, recipient: Recipient | None, now: datetime) -> None:
    """Strike out those of one recipient's waiting rows that events have overtaken."""
    if recipient is None:
        rows.drop("No longer subscribed.", now)
        return
    needless = rows.filter(~Exists(recipient.alerts(now).filter(pk=OuterRef("alert"))), topic=Topic.ALERT)
    if needless.exists():
        alerts = Alert.objects.filter(pk=OuterRef("alert"))
        needless.filter(~Exists(alerts.open().in_service(now))).drop("Resolved before it was sent.", now)
        needless.filter(~Exists(alerts.current())).drop("A higher alert took its place.", now)
        needless.drop("No longer subscribed.", now)
    digests = rows.filter(topic=Topic.DIGEST)
    if unwanted := [site for site in set(digests.values_list("site", flat=True)) if not recipient.wants_digest(site)]:
        digests.filter(site__in=unwanted).drop("No longer subscribed.", now)


def _drop_all_needless(everyone: Mapping[str, Recipient], now: datetime) -> None:
    free = Delivery.objects.waiting().free(now)
    for key in list(free.values_list("recipient", flat=True).distinct()):
        drop_needless(free.filter(recipient=key), everyone.get(key), now)


def _catch_up(recipient: Recipient, now: datetime) -> None:
    """Queue open alerts that have no row: for a new subscriber, a moved machine, or an alert that reopened unsent."""
    told = Delivery.objects.filter(~Q(outcome=Outcome.DROPPED), alert=OuterRef("pk"), recipient=recipient.key)
    untold = recipient.alerts(now).filter(~Exists(told)).order_by("pk").values_list("pk", flat=True)
    rows = [recipient.delivery(Topic.ALERT, now, alert_id=pk) for pk in untold]
    Delivery.objects.bulk_create(rows, ignore_conflicts=True, batch_size=2000)
