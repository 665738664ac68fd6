"""The machines that a log names, numbered as they turn up."""

from collections.abc import Sequence
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from fleet.batches import batches
from fleet.logs.report import LogReport
from fleet.logs.sorting import MOST_MACHINES
from fleet.models import Equipment
from fleet.models.fields import key_of
from lifecalc.tables import TableError, text
from lifecalc.tables.errors import quoted

NOBODY = -1


class Logged(NamedTuple):
    pk: int
    tag: str
    zone: ZoneInfo


def takes_hours(tag: str, source: str) -> str:
    return f"{tag} takes its hours from {source}, so it cannot have a log of its own. Import the log for {source}."


class Machines:
    """An unknown tag is reported once, at its first row. With `skip_unknown` it is only kept in `skipped`."""

    def __init__(self, report: LogReport, *, skip_unknown: bool = False) -> None:
        self.report, self.skip_unknown = report, skip_unknown
        self.found: list[Logged] = []
        self.skipped: list[str] = []
        self._by_cell: dict[str, int] = {}
        self._by_key: dict[str, int] = {}
        self._zones: dict[ZoneInfo, int] = {}
        self._zone_of = np.empty(0, np.int64)

    def number(self, tag: str, column: str = "") -> int:
        return int(self.numbers([tag], [None], column)[0])

    def numbers(self, cells: list[str], rows: Sequence[int | None], column: str) -> np.ndarray:
        """Each cell's place in `found`, or NOBODY."""
        try:
            return np.fromiter(map(self._by_cell.__getitem__, cells), np.int64, len(cells))
        except KeyError:
            pairs = zip(reversed(cells), reversed(rows), strict=True)
            self._look_up({cell: row for cell, row in pairs if cell not in self._by_cell}, column)
        return self.numbers(cells, rows, column)

    def by_zone(self, numbers: np.ndarray) -> list[tuple[ZoneInfo, np.ndarray]]:
        """Each zone among these machines, with the places of those that are in it."""
        zones = self._zone_of[numbers]
        return [(zone, here) for zone, place in self._zones.items() if (here := zones == place).any()]

    def _look_up(self, first_rows: dict[str, int | None], column: str) -> None:
        if len(self._by_cell) + len(first_rows) > MOST_MACHINES:
            raise TableError(f"The column {column} holds over {MOST_MACHINES:,} tags. Is it the right one?")
        keys = {cell: key_of(text(cell)) for cell in first_rows}
        fields = ("key", "pk", "tag", "site__time_zone", "hours_from__tag")
        stored = {
            row[0]: row[1:]
            for some in batches(key for key in keys.values() if key.isprintable())
            for row in Equipment.objects.filter(key__in=some).order_by().values_list(*fields)
        }
        for cell in sorted(first_rows, key=lambda cell: first_rows[cell] or 0):
            if (key := keys[cell]) not in self._by_key:
                self._by_key[key] = self._admit(cell, stored.get(key), first_rows[cell], column)
            self._by_cell[cell] = self._by_key[key]
        added = [self._zones.setdefault(each.zone, len(self._zones)) for each in self.found[len(self._zone_of) :]]
        self._zone_of = np.concatenate((self._zone_of, np.array(added, np.int64)))

    def _admit(self, cell: str, stored: tuple[int, str, str, str | None] | None, row: int | None, column: str) -> int:
        if stored is None and self.skip_unknown:
            self.skipped.append(quoted(cell))
        elif stored is None and not text(cell):
            self.report.refuse("The equipment is blank. Every row needs its machine's tag.", row, column)
        elif stored is None:
            message = f"There is no equipment with the tag {quoted(cell)}. Check the spelling, or add it first."
            self.report.refuse(message, row, column)
        elif stored[3]:
            self.report.refuse(takes_hours(stored[1], stored[3]), row, column)
        else:
            self.found.append(Logged(stored[0], stored[1], ZoneInfo(stored[2])))
            return len(self.found) - 1
        return NOBODY
