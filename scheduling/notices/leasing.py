"""The life of a delivery row: ready, leased, then marked."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.db.models import Count, F, Max, Min

from scheduling.models import Delivery, MachineState, Outcome
from scheduling.models.deliveries import LEASE, DeliveryQuerySet
from scheduling.notices.notice import Failure

Clock = Callable[[], datetime]

# What arises together leaves together: a message waits for a lull, and for the machines still to be assessed.
# The longest wait leaves time for a sweep before it and a send after it, within two minutes.
LULL = timedelta(seconds=5)
LONGEST_WAIT = timedelta(seconds=80)

FIRST_RETRY = timedelta(seconds=15)
LONGEST_RETRY = timedelta(minutes=15)


@dataclass(frozen=True)
class Parcel:
    """The waiting rows of one recipient and topic, while they are leased."""

    recipient: str
    topic: str
    leased_until: datetime

    @property
    def rows(self) -> DeliveryQuerySet:
        """Empty once another worker has taken over a lease that ran out."""
        return _waiting(self.recipient, self.topic).filter(leased_until=self.leased_until)

    def identity(self) -> str:
        """The same whenever the same rows are sent."""
        found = self.rows.aggregate(first=Min("pk"), count=Count("pk"), queued=Max("created_at"))
        return f"bearinglife.{found['first']}.{found['count']}.{found['queued'].timestamp():.0f}"


def ready(now: datetime, *, at_once: bool) -> list[tuple[str, str]]:
    """The recipients and topics to send to, with those that have failed least in front."""
    # Asked first: if nothing is being assessed now, every row of the last import is there to be read.
    assessing = not at_once and _assessing(now)
    groups = _due(Delivery.objects.waiting().free(now), now, at_once).values_list("recipient", "topic")
    found = groups.annotate(first=Min("created_at"), last=Max("created_at"), tries=Max("attempts"))
    return [
        (recipient, topic)
        for recipient, topic, first, last, _ in found.order_by("tries", "first", "recipient")
        if at_once or abs(now - first) >= LONGEST_WAIT or not (assessing or abs(now - last) < LULL)
    ]


@transaction.atomic
def lease(recipient: str, topic: str, clock: Clock, *, at_once: bool) -> Parcel | None:
    """All of the rows or none, so that two workers never split a message between them."""
    if connection.vendor == "postgresql":  # On SQLite this transaction holds the only write lock.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"delivery {recipient}"])
    now = clock()  # Only now, so that the wait for a lock does not come out of the lease.
    rows = _waiting(recipient, topic)
    if rows.leased(now).exists() or not _due(rows, now, at_once).exists():
        return None
    rows.update(leased_until=now + LEASE)
    return Parcel(recipient, topic, now + LEASE)


@transaction.atomic
def mark(parcel: Parcel, failure: Failure | None, now: datetime) -> None:
    tried = {"attempts": F("attempts") + 1, "attempted_at": now, "leased_until": None, "retry_at": None}
    if failure is None:
        parcel.rows.update(**tried, outcome=Outcome.SENT, finished_at=now, detail="")
    elif failure.permanent:
        parcel.rows.update(**tried, outcome=Outcome.FAILED, finished_at=now, detail=failure.reason)
    else:
        earlier = parcel.rows.aggregate(most=Max("attempts", default=0))["most"]
        parcel.rows.update(**{**tried, "retry_at": now + back_off(earlier)}, detail=failure.reason)


def back_off(earlier_attempts: int) -> timedelta:
    return min(FIRST_RETRY * 2 ** min(earlier_attempts, 10), LONGEST_RETRY)


def try_again() -> int:
    """Queue what was refused, and end the wait of what is held for a retry."""
    return Delivery.objects.failing().update(outcome=Outcome.WAITING, retry_at=None, finished_at=None)


def _waiting(recipient: str, topic: str) -> DeliveryQuerySet:
    return Delivery.objects.waiting().filter(recipient=recipient, topic=topic)


def _due(rows: DeliveryQuerySet, now: datetime, at_once: bool) -> DeliveryQuerySet:
    # A retry that lies further off than any back-off was set under a wrong clock.
    return rows if at_once else rows.exclude(retry_at__gt=now, retry_at__lt=now + 2 * LONGEST_RETRY)


def _assessing(now: datetime) -> bool:
    return MachineState.objects.filter(stale=True).exists() or MachineState.objects.filter(due_at__lte=now).exists()
