"""Queues an uploaded log for a worker."""

from datetime import datetime
from functools import partial
from typing import IO

from django.contrib.auth.models import User
from django.db import transaction

from fleet.exchange.jobs import TASK
from fleet.logs.mapping import Mapping
from fleet.models import ImportFile, ImportJob
from fleet.waking import wake

PIECE_BYTES = 4 << 20


@transaction.atomic
def submit_log(file: IO[bytes], name: str, mapping: Mapping | None, *, author: User, now: datetime) -> ImportJob:
    """The file is kept in pieces, so that neither the web server nor the worker holds it whole."""
    options = {"mapping": mapping.as_json()} if mapping else {}
    job = ImportJob.objects.create(
        kind=ImportJob.Kind.LOG, author=author, title=name[:200], created=now, options=options
    )
    for piece in iter(partial(file.read, PIECE_BYTES), b""):
        ImportFile.objects.create(job=job, name=job.title, data=piece)
    wake(TASK)
    return job
