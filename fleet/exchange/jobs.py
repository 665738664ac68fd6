"""Uploads as rows of pending work. A job whose worker dies is taken up again when its lease runs out."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import DatabaseError, connection, transaction
from django.db.models import F, Q
from django.utils import timezone

from fleet.exchange.heartbeat import LEASE, heartbeat
from fleet.exchange.importing import import_files
from fleet.exchange.options import Options
from fleet.exchange.report import Report
from fleet.exchange.run import Progress
from fleet.exchange.sources import File
from fleet.logs.job_run import run_log_job
from fleet.models import ImportFile, ImportJob
from fleet.waking import wake

logger = logging.getLogger(__name__)
State = ImportJob.State
TASK = "fleet.tasks.run_imports"
MOST_ATTEMPTS = 3
MOST_PROBLEMS = 1000
KEPT_FOR = timedelta(days=7)


@transaction.atomic
def submit(files: Sequence[tuple[str, bytes]], options: Options, *, author: User, now: datetime) -> ImportJob:
    title = ", ".join(name for name, _ in files)
    title = title if len(title) <= 200 else f"{files[0][0][:150]} and {len(files) - 1} more"
    job = ImportJob.objects.create(author=author, title=title, created=now, options=asdict(options))
    for name, data in files:
        ImportFile.objects.create(job=job, name=name, data=data)
    wake(TASK)
    return job


def check_again(job: ImportJob, turn: int, by_sheet: Mapping[str, Options], encoding: str | None) -> bool:
    choices = {label: asdict(options) for label, options in by_sheet.items()}
    options = job.options | {"encoding": encoding}
    return _request(job, turn, [State.REFUSED, State.READY], state=State.CHECKING, by_sheet=choices, options=options)


def check_with(job: ImportJob, turn: int, options: dict[str, Any]) -> bool:
    return _request(job, turn, [State.REFUSED, State.READY], state=State.CHECKING, options=options)


def confirm(job: ImportJob, turn: int) -> bool:
    """Save what the preview of that turn showed. False if the job has moved on since."""
    return _request(job, turn, [State.READY], state=State.SAVING)


def _request(job: ImportJob, turn: int, states: Sequence[str], **changes: Any) -> bool:
    fresh = {"turn": turn + 1, "attempts": 0, "leased_until": None, "percent": 0, "doing": ""}
    accepted = ImportJob.objects.filter(pk=job.pk, turn=turn, state__in=states).update(**fresh, **changes)
    if accepted:
        wake(TASK)
    return bool(accepted)


def run_pending(now: datetime) -> None:
    """Run the jobs that are waiting, and drop old ones."""
    free = Q(leased_until=None) | Q(leased_until__lt=now)
    waiting = ImportJob.objects.filter(free, state__in=[State.CHECKING, State.SAVING])
    for job in waiting.select_related("author").order_by("id"):
        try:
            if _claim(job, waiting):
                _run(job)
        except DatabaseError as error:
            logger.warning("Import %s met a database error, and will be tried again: %s", job.pk, error)
            connection.close_if_unusable_or_obsolete()
    old = ImportJob.objects.filter(created__lt=now - KEPT_FOR)
    if old.exists():
        old.delete()


def _claim(job: ImportJob, waiting: Any) -> bool:
    lease = {"turn": job.turn + 1, "attempts": F("attempts") + 1, "leased_until": timezone.now() + LEASE}
    claimed = waiting.filter(pk=job.pk, turn=job.turn).update(**lease, percent=0, doing="Opening the files")
    job.turn, job.attempts = job.turn + 1, job.attempts + 1
    return bool(claimed)


def _run(job: ImportJob) -> None:
    if job.attempts > MOST_ATTEMPTS:
        cause = "Check the server's free disk space and memory, or split the file."
        _finish(job, _failure(f"The import was cut short {MOST_ATTEMPTS} times. {cause}"))
        return
    try:
        # The job's new state is committed with its rows, so a kill can neither lose nor repeat an import.
        with heartbeat(job) as progress, transaction.atomic():
            run = run_log_job if job.kind == ImportJob.Kind.LOG else _run_tables
            report = run(job, timezone.now(), progress)
            transaction.set_rollback(not _finish(job, report))
    except DatabaseError:
        raise
    except Exception:
        logger.exception("Import %s failed", job.pk)
        _finish(job, _failure("The import met a fault in the service. The server's log has the details."))


def _run_tables(job: ImportJob, now: datetime, progress: Progress) -> Report:
    return import_files(
        [File(file.name, bytes(file.data)) for file in job.files.all()],
        Options(**job.options),
        author=job.author,
        now=now,
        dry_run=job.state == State.CHECKING,
        by_sheet={label: Options(**options) for label, options in job.by_sheet.items()},
        progress=progress,
    )


def _failure(message: str) -> Report:
    report = Report()
    report.fault("", message)
    return report


def _finish(job: ImportJob, report: Report) -> bool:
    """Note the result, unless another worker has taken the job over or its sender has discarded it."""
    state = State.SAVED if report.saved else State.READY if report.ok else State.REFUSED
    stored = asdict(replace(report, problems=report.problems[:MOST_PROBLEMS]))
    stored["problem_count"] = len(report.problems)
    mine = ImportJob.objects.filter(pk=job.pk, turn=job.turn)
    finished = mine.update(state=state, report=_without_nulls(stored), leased_until=None)
    if finished and report.saved:
        job.files.all().delete()
    return bool(finished)


def _without_nulls(value: Any) -> Any:
    """PostgreSQL's JSON cannot hold the null character, and a file's cells can."""
    if isinstance(value, dict):
        return {key: _without_nulls(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_without_nulls, value))
    return value.replace("\0", "\ufffd") if isinstance(value, str) else value
