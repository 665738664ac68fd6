"""An import's progress, told from outside its transaction, where nothing that it writes can be seen until the end."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from fleet.exchange.run import Progress
from fleet.models import ImportJob

logger = logging.getLogger(__name__)
LEASE = timedelta(seconds=15)
BEAT_S = 0.25


def _note(job: ImportJob) -> Path:
    return Path(settings.HOME, f"import-{job.pk}.progress")


def progress_of(job: ImportJob) -> tuple[int, str]:
    """The percentage done, and what is being done."""
    if connection.vendor == "sqlite":
        with suppress(OSError, ValueError):
            turn, percent, doing = _note(job).read_text(encoding="utf-8").split(" ", 2)
            if int(turn) == job.turn:
                return int(percent), doing
    return job.percent, job.doing


@contextmanager
def heartbeat(job: ImportJob) -> Iterator[Progress]:
    """Tells the latest progress a few times a second, from a thread with a connection of its own."""
    latest = [0, job.doing]
    stop = threading.Event()

    def report(share: float, doing: str) -> None:
        latest[:] = round(100 * share), doing[:200]

    def beat() -> None:
        while not stop.wait(BEAT_S):
            try:
                _tell(job, *latest)  # type: ignore[arg-type]
            except (DatabaseError, OSError) as error:
                logger.warning("The progress of import %s could not be noted: %s", job.pk, error)
                connection.close()
        connection.close()

    thread = threading.Thread(target=beat, name=f"import-{job.pk}", daemon=True)
    thread.start()
    try:
        yield report
    finally:
        stop.set()
        thread.join()
        _note(job).unlink(missing_ok=True)


def _tell(job: ImportJob, percent: int, doing: str) -> None:
    # On SQLite the import holds the only write lock. That shuts out this write, but also every rival's claim.
    if connection.vendor == "sqlite":
        _note(job).write_text(f"{job.turn} {percent} {doing}", encoding="utf-8")
    else:
        mine = ImportJob.objects.filter(pk=job.pk, turn=job.turn, state=job.state)
        mine.update(percent=percent, doing=doing, leased_until=timezone.now() + LEASE)
