"""A file's cells as values, column by column."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from fleet.exchange.report import Report


@dataclass
class Sheet:
    """Under each column's name, a value for each row: None for a blank, and for a cell that `bad` lists.

    A time is a `date`, or a `datetime` with or without an offset, as it was written.
    """

    label: str
    numbers: list[int] = field(default_factory=list)
    values: dict[str, list[Any]] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    bad: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    answers: Mapping[str, str] = field(default_factory=dict)

    def rows(self) -> Iterator["Row"]:
        for number, *values in zip(self.numbers, *self.values.values(), strict=True):
            yield Row(self, number, dict(zip(self.values, values, strict=True)), set(self.bad.get(number, ())))

    def fault(self, report: Report, number: int, name: str, message: str) -> None:
        report.fault(self.label, message, number, self.titles.get(name, name))


@dataclass(slots=True)
class Row:
    """`bad` names the columns that are at fault, or that link to a row which is."""

    sheet: Sheet
    number: int
    values: dict[str, Any]
    bad: set[str]

    def fault(self, report: Report, name: str, message: str) -> None:
        self.bad.add(name)
        self.sheet.fault(report, self.number, name, message)
