"""Writing down who is owed which alert, and striking out what is no longer owed.

Alerts and deliveries are compared here rather than in SQL. Both tables swell at once in an import, and until PostgreSQL
has statistics on them it takes minutes over their anti-join.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Any

from fleet.batches import batches
from fleet.bulk import insert_rows
from fleet.models import Installation
from scheduling.models import Alert, Delivery, Outcome, Topic
from scheduling.models.alerts import AlertQuerySet
from scheduling.models.deliveries import DeliveryQuerySet
from scheduling.notices.periods import queue_digests, queue_reminders
from scheduling.notices.recipients import Recipient, recipients

COLUMNS = ("alert_id", "recipient", "name", "channel_id", "created_at", "topic", "outcome", "detail", "attempts")
UNTRIED = (Topic.ALERT.value, Outcome.WAITING.value, "", 0)
UNSUBSCRIBED = "No longer subscribed."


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
    drop_needless(Delivery.objects.waiting().free(now), now)
    if everyone := recipients().values():
        _catch_up(everyone, now)
        queue_digests(everyone, now)
        queue_reminders(everyone, now)


def drop_needless(rows: DeliveryQuerySet, now: datetime) -> None:
    """Strike out those of these waiting rows that events have overtaken."""
    # Read first, so that a row is never judged by older facts than those that it was written from.
    owed = list(rows.values_list("pk", "recipient", "topic", "alert", "site"))
    if not owed:
        return
    everyone = recipients()
    live, outdone = _standing({alert for _, _, _, alert, _ in owed if alert}, now)
    needless = defaultdict(list)
    for pk, key, topic, alert, site in owed:
        if alert and alert not in live:
            needless["A higher alert took its place." if alert in outdone else "Resolved before it was sent."].append(
                pk
            )
        elif key not in everyone or not _wanted(everyone[key], topic, live.get(alert), site):
            needless[UNSUBSCRIBED].append(pk)
    for reason, pks in needless.items():
        for batch in batches(pks):
            rows.filter(pk__in=batch).drop(reason, now)


def _wanted(recipient: Recipient, topic: str, alert: tuple[int, int] | None, site: int) -> bool:
    if alert:
        return recipient.wants(*alert)
    return recipient.wants_digest(site) if topic == Topic.DIGEST else bool(recipient.at(site))


def _standing(ids: Collection[int], now: datetime) -> tuple[Mapping[int, tuple[int, int]], set[int]]:
    """Of these alerts, the live ones, and those that are open under a higher one."""
    live: dict[int, tuple[int, int]] = {}
    outdone: set[int] = set()
    for batch in batches(ids):
        live.update(_live(Alert.objects.filter(pk__in=batch), now))
        others = Alert.objects.filter(pk__in=[pk for pk in batch if pk not in live])
        outdone.update(others.open().in_service(now).values_list("pk", flat=True))
    return live, outdone


def _live(alerts: AlertQuerySet, now: datetime) -> dict[int, tuple[int, int]]:
    """The site and level of each alert that is worth telling of."""
    rows = alerts.current().in_service(now).values_list("pk", "installation__equipment__site", "level")
    return {pk: (site, level) for pk, site, level in rows}


def _catch_up(everyone: Collection[Recipient], now: datetime) -> None:
    """Queue open alerts that have no row: for a new subscriber, a moved machine, or an alert that reopened unsent."""
    kinds = defaultdict(set)
    for pk, kind in _live(Alert.objects.all(), now).items():
        kinds[kind].add(pk)
    untold = {each.key: set().union(*(pks for kind, pks in kinds.items() if each.wants(*kind))) for each in everyone}
    told = Delivery.objects.filter(alert__isnull=False, alert__resolved_at=None).exclude(outcome=Outcome.DROPPED)
    for key, pk in told.values_list("recipient", "alert"):
        if key in untold:
            untold[key].discard(pk)
    for each in everyone:
        rows = [each.delivery(Topic.ALERT, now, alert_id=pk) for pk in sorted(untold[each.key])]
        Delivery.objects.bulk_create(rows, ignore_conflicts=True, batch_size=2000)
