from celery import shared_task
from django.utils import timezone

from fleet.waking import wake
from scheduling import staleness
from scheduling.notices.outbox import send_unless_busy
from scheduling.notices.queueing import queue_due
from scheduling.refresh import beat, refresh_batch
from scheduling.work.overtaken import close_retired


@shared_task
def refresh() -> None:
    """Assess one batch. Asking for the next before starting lets a second worker join, and a fresh change go first."""
    refresh_batch(timezone.now(), on_full_batch=lambda: wake(refresh.name))


@shared_task
def sweep() -> None:
    """Find what a lost message left, and what the passing of time has made due."""
    staleness.queue_newcomers()
    refresh()
    close_retired(timezone.now())
    beat(timezone.now())


@shared_task
def queue_notices() -> None:
    """Queue digests, reminders, and the open alerts that a new subscriber has not had."""
    queue_due(timezone.now())


@shared_task
def deliver() -> None:
    send_unless_busy(timezone.now)
