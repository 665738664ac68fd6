"""Pending work lives in rows. A message only wakes a worker, so losing one costs no more than the wait for a sweep."""

import logging
import time

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)

# A broker that does not answer costs each message a time-out, and a few such requests would take every web thread.
PAUSE_SECONDS = 10
_paused_until = 0.0


def wake(task_name: str) -> None:
    """Ask a worker to run a task once the present transaction is committed. A broker that is down fails no write."""

    def send() -> None:
        global _paused_until
        if time.monotonic() < _paused_until:
            return
        try:
            current_app.send_task(task_name, retry=False)
        except Exception as error:
            _paused_until = time.monotonic() + PAUSE_SECONDS
            logger.warning("Could not wake a worker for %s; the next sweep will find the work: %s", task_name, error)

    transaction.on_commit(send)
