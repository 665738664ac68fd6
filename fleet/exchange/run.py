"""What the tables of one import share."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from fleet.exchange.report import Report
from fleet.exchange.spec import name_field
from fleet.models import Equipment
from fleet.models.fields import key_of
from fleet.services import Author
from lifecalc.tables.errors import quoted

Progress = Callable[[float, str], None]


class Links:
    """Rows by name, with one query for each model.

    A name whose own row was at fault is remembered, so that the rows which use it are not reported as well.
    """

    def __init__(self) -> None:
        self._rows: dict[Any, dict[str, Any]] = {}
        self._failed: dict[Any, set[str]] = defaultdict(set)
        self._unreadable: set[Any] = set()

    def rows(self, model: Any) -> dict[str, Any]:
        if model not in self._rows:
            rows = model.objects.order_by()
            self._rows[model] = {
                row.key: row for row in (rows.prefetch_related("site") if model is Equipment else rows)
            }
        return self._rows[model]

    def get(self, model: Any, name: str) -> Any:
        return self.rows(model).get(key_of(name))

    def knows(self, model: Any, name: str) -> bool:
        return key_of(name) in self.rows(model) or key_of(name) in self._failed[model]

    def complaint(self, model: Any, name: str) -> str | None:
        """Why a name cannot be found, unless that has been reported already."""
        if model in self._unreadable or key_of(name) in self._failed[model]:
            return None
        what = f"{model._meta.verbose_name} with the {name_field(model)} {quoted(name)}"
        return f"There is no {what}. Check the spelling, or add it first."

    def forget(self, model: Any) -> None:
        self._rows.pop(model, None)

    def failed(self, model: Any, name: str) -> None:
        self._failed[model].add(key_of(name))

    def unreadable(self, model: Any) -> None:
        self._unreadable.add(model)


@dataclass
class Run:
    """`progress` takes the share done of the table in hand. `last` holds steps that need every table to be in."""

    author: Author
    now: datetime
    report: Report
    progress: Progress
    links: Links = field(default_factory=Links)
    last: list[Callable[[], None]] = field(default_factory=list)
