"""Pending work lives in rows. A message only wakes a worker, so losing one costs no more than the wait for a sweep."""

import logging

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)


def wake(task_name: str) -> None:
    """Ask a worker to run a task once the present transaction is committed. A broker that is down fails no write."""

    def send() -> None:
        try:
            current_app.send_task(task_name, retry=False)
        except Exception as error:
            logger.warning("Could not wake a worker for %s; the next sweep will find the work: %s", task_name, error)

    transaction.on_commit(send)
