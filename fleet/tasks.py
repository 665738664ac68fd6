from celery import shared_task
from django.utils import timezone

from fleet.exchange import jobs


@shared_task
def run_imports() -> None:
    jobs.run_pending(timezone.now())
