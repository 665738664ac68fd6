"""The one shape of every error under /api/. It needs no app to be loaded, since an outage is told in it too."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

MOST_PROBLEMS = 1000
LONGEST_TEXT = 1000
CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "permission_denied",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "throttled",
    503: "unavailable",
}


@dataclass(frozen=True, slots=True)
class Problem:
    """`row` counts from 1, in a list that was sent."""

    message: str
    code: str = "invalid"
    field: str | None = None
    row: int | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, [f"Row {self.row}" if self.row else None, self.field]))
        return f"{place}: {self.message}" if place else self.message


def error_body(status: int, problems: str | Sequence[Problem]) -> dict[str, Any]:
    code = CODES.get(status, "server_error" if status >= 500 else "invalid")
    if isinstance(problems, str):
        problems = [Problem(problems, code)]
    more = f" (And {len(problems) - 1:,} more.)" if len(problems) > 1 else ""
    errors = [
        {"row": each.row, "field": each.field and _safe(each.field), "code": each.code, "message": _safe(each.message)}
        for each in problems[:MOST_PROBLEMS]
    ]
    return {"code": code, "detail": _safe(str(problems[0])) + more, "errors": errors}


def _safe(text: str) -> str:
    """A message may repeat what was sent, which can be long, or hold half of a UTF-16 pair."""
    return text[:LONGEST_TEXT].encode(errors="replace").decode()
