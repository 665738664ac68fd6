"""Whether alerts are reaching anyone."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Min

from scheduling.models import Channel, Delivery, Outcome, Subscription, Topic

# A refusal stays on the dashboard this long, unless a later message to that recipient arrives.
REMEMBERED = timedelta(days=7)
LATE = timedelta(minutes=10)


def oldest_undelivered() -> datetime | None:
    """When the oldest alert that is still waiting to be sent was queued."""
    waiting = Delivery.objects.filter(outcome=Outcome.WAITING, topic=Topic.ALERT)
    return waiting.aggregate(first=Min("created_at"))["first"]


def mail_trouble(now: datetime) -> list[str]:
    """Plain sentences on why an alert might reach nobody. Empty when all is well."""
    trouble = []
    if not settings.MAIL_CONFIGURED:
        trouble.append("Mail is not set up, so alerts by mail wait. Set EMAIL_URL and restart the service.")
    if not Subscription.objects.exists() and not Channel.objects.filter(enabled=True).exists():
        trouble.append("Nobody is subscribed, so no one is told of an alert.")
    if failing := _failing(now):
        others = f" and {len(failing) - 1} more" if len(failing) > 1 else ""
        trouble.append(f"Deliveries to {failing[0]}{others} are failing.")
    elif _left_lying(now):
        trouble.append(f"Messages have been waiting for over {LATE.seconds // 60} minutes. Is a worker running?")
    return trouble


def _failing(now: datetime) -> list[str]:
    rows = Delivery.objects.exclude(topic=Topic.TEST)
    retried = rows.filter(outcome=Outcome.WAITING, attempts__gt=0).exclude(detail="")
    refused = rows.filter(outcome=Outcome.FAILED, finished_at__gt=now - REMEMBERED)
    names = set(retried.values_list("name", flat=True).distinct())
    names |= set(refused.values_list("name", flat=True).distinct())
    return sorted(names)


def _left_lying(now: datetime) -> bool:
    late = Delivery.objects.filter(outcome=Outcome.WAITING, created_at__lt=now - LATE)
    return (late if settings.MAIL_CONFIGURED else late.exclude(channel=None)).exists()
