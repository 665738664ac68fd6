"""Whether alerts are reaching anyone."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Max, Min

from scheduling.models import Delivery, Outcome, Topic
from scheduling.notices.recipients import recipients

# A refusal stays on the dashboard this long, unless a later message to that recipient arrives.
REMEMBERED = timedelta(days=7)
LATE = timedelta(minutes=10)


def oldest_undelivered() -> datetime | None:
    """When the oldest alert that is still waiting to be sent was queued."""
    waiting = Delivery.objects.waiting().filter(topic=Topic.ALERT)
    return waiting.aggregate(first=Min("created_at"))["first"]


def mail_trouble(now: datetime) -> list[str]:
    """Plain sentences on why an alert might reach nobody. Empty when all is well."""
    trouble, everyone = [], recipients()
    if not settings.MAIL_CONFIGURED:
        trouble.append("Mail is not set up, so alerts by mail wait. Set EMAIL_URL and restart the service.")
    if not everyone:
        trouble.append("Nobody is subscribed, so no one is told of an alert.")
    if failing := sorted(everyone[key].name for key in _failing(now) if key in everyone):
        others = f" and {len(failing) - 1} more" if len(failing) > 1 else ""
        trouble.append(f"Deliveries to {failing[0]}{others} are failing.")
    elif _left_lying(now):
        trouble.append(f"Messages have been waiting for over {LATE.seconds // 60} minutes. Is a worker running?")
    return trouble


def _failing(now: datetime) -> set[str]:
    rows = Delivery.objects.exclude(topic=Topic.TEST)
    retried = set(rows.waiting().exclude(detail="").values_list("recipient", flat=True).distinct())
    refusals = rows.filter(outcome=Outcome.FAILED, finished_at__gt=now - REMEMBERED)
    refused = dict(refusals.values_list("recipient").annotate(Max("finished_at")))
    successes = rows.filter(outcome=Outcome.SENT, recipient__in=refused)
    reached = dict(successes.values_list("recipient").annotate(Max("finished_at")))
    return retried | {key for key, time in refused.items() if key not in reached or reached[key] <= time}


def _left_lying(now: datetime) -> bool:
    late = Delivery.objects.waiting().filter(created_at__lt=now - LATE)
    return (late if settings.MAIL_CONFIGURED else late.exclude(channel=None)).exists()
