"""Faults of the machine rather than of the program, in plain words for the console, the log and the browser."""

import errno
import logging

from django import db
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from fleet.api.problems import error_body

FULL = "The disk is full. What was being saved is not saved, and the data is whole. Free some space and try again."
BUSY = "The database is busy with a long write, such as an import. Nothing was saved. Try again in a moment."
UNMIGRATED = "The database is not set up for this release. Run `bearinglife migrate`."
DAMAGED = "The database file is damaged, or is not a database. Move it aside and run `bearinglife restore`."
UNWRITABLE = "The database file cannot be opened or written. Check the free space and rights of its folder."
UNREACHABLE = "The database cannot be reached."

SQLITE = {
    "SQLITE_FULL": FULL,
    "SQLITE_BUSY": BUSY,
    "SQLITE_LOCKED": BUSY,
    "SQLITE_CORRUPT": DAMAGED,
    "SQLITE_NOTADB": DAMAGED,
    "SQLITE_CANTOPEN": UNWRITABLE,
    "SQLITE_READONLY": UNWRITABLE,
    "SQLITE_IOERR": UNWRITABLE,
}
# By SQLSTATE or its class, from appendix A of PostgreSQL's manual.
POSTGRESQL = {
    "53100": FULL,
    "40P01": BUSY,
    "55P03": BUSY,
    "42P01": UNMIGRATED,
    "42703": UNMIGRATED,
    "08": UNREACHABLE,
    "53300": UNREACHABLE,
    "57P": UNREACHABLE,
}


def outage(error: BaseException | None) -> str | None:
    """What is wrong, or None for an error that is the program's own and deserves its traceback."""
    found = None
    # The first error says most: a full disk also fails the rollback that follows it.
    for _ in range(20):
        if error is None:
            break
        found = _named(error) or found
        error = error.__cause__ or error.__context__
    return found


def _named(error: BaseException) -> str | None:
    if isinstance(error, OSError):
        return FULL if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else None
    if not isinstance(error, db.Error):
        return None
    if name := getattr(error.__cause__, "sqlite_errorname", None):
        missing = str(error).startswith(("no such table", "no such column"))
        return UNMIGRATED if missing else SQLITE.get("_".join(name.split("_")[:2]))
    if state := getattr(error.__cause__, "sqlstate", None):
        return next((words for start, words in POSTGRESQL.items() if state.startswith(start)), None)
    return UNREACHABLE if isinstance(error, db.OperationalError | db.InterfaceError) else None


def with_cause(words: str, error: BaseException) -> str:
    """For the console and the log only: the driver's own words name the host."""
    cause = str(error).strip().partition("\n")[0]
    return f"{words} ({cause})" if words in (UNREACHABLE, UNWRITABLE) else words


def unavailable(request: HttpRequest, words: str) -> HttpResponse:
    """The answer to a request. It is made without the request's user, who is in the database."""
    headers = {"Retry-After": "10"}
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(503, words), status=503, headers=headers)
    return HttpResponse(render_to_string("503.html", {"cause": words}), status=503, headers=headers)


class OneLine(logging.Filter):
    """An outage fails every request and sweep alike: one line each will do."""

    def filter(self, record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        if error and (words := outage(error)):
            record.msg, record.args, record.exc_info, record.exc_text = with_cause(words, error), (), None, None
        return True
