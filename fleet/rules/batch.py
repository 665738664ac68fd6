from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Generic, TypeVar

from fleet.batches import batches
from fleet.models import Record

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Batch(Generic[R]):
    """Rows of one model that are about to be written together, each under its place in the caller's list."""

    model: type[R]
    rows: dict[int, R]
    stored: dict[int, R]  # By primary key: what the rows that exist hold now.
    removed: Sequence[R]
    now: datetime

    def families(self, attribute: str) -> dict[Any, list[tuple[int | None, R]]]:
        """For each value of `attribute` that the batch touches, all rows as they will be after it.

        A row that is not part of the batch has no index.
        """
        touched = {getattr(row, attribute) for row in (*self.rows.values(), *self.stored.values(), *self.removed)}
        replaced = {row.pk for row in (*self.rows.values(), *self.removed)}
        families: dict[Any, list[tuple[int | None, R]]] = defaultdict(list)
        for values in batches(touched):
            stored: Any = self.model._default_manager.filter(**{f"{attribute}__in": values}).order_by()
            for row in stored:
                if row.pk not in replaced:
                    families[getattr(row, attribute)].append((None, row))
        for index, row in self.rows.items():
            families[getattr(row, attribute)].append((index, row))
        return families
