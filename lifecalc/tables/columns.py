"""Readers that decide a format once for a column, looking as far through the file as that takes."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lifecalc.tables.cells import narrow
from lifecalc.tables.dates import order_shown, parse_time, year_may_lead
from lifecalc.tables.errors import Ambiguous, Fault, quoted
from lifecalc.tables.numbers import EITHER, decimal_shown, parse_number, parse_plain
from lifecalc.tables.table import Block, Table
from lifecalc.tables.times import Times, parse_uniform

_FIRST = {"dmy": "day", "mdy": "month", "ymd": "year"}
Shown = Callable[[str], str | None]


def _votes(cells: Iterable[str], shown: Shown) -> Counter[str]:
    return Counter(filter(None, map(shown, dict.fromkeys(cells))))


def _winner(votes: Counter[str]) -> str | None:
    return next((form for form, _ in votes.most_common() if form != EITHER), None)


def _decide(
    table: Table, index: int, cells: list[str], shown: Shown, chosen: str | None, peers: Iterable[int]
) -> str | None:
    """The form that the column proves, else the one chosen, else the one that its peers agree on.

    Gives None while these cells read the same either way, and EITHER if the whole file leaves it open.
    """
    votes = _votes(cells, shown)
    if not votes:
        return None
    if chosen and (votes[EITHER] or votes[chosen]):
        return chosen
    if proven := _winner(votes):
        return proven
    others: Counter[str] = Counter()
    peers = [peer for peer in peers if peer != index]
    for block in table.blocks(on_fault=lambda fault: None):
        if proven := _winner(_votes(block.column(index), shown)):
            return proven
        for peer in peers if not _winner(others) else ():
            others += _votes(block.column(peer), shown)
    del others[EITHER]
    return next(iter(others)) if len(others) == 1 else EITHER


def _first_open(block: Block, cells: list[str], shown: Shown) -> tuple[int, str]:
    return next((number, cell) for number, cell in zip(block.numbers, cells, strict=True) if shown(cell) == EITHER)


@dataclass
class NumberColumn:
    """`decimal` ('point' or 'comma') is the user's choice. `peers` are the other columns of numbers, whose decimal mark
    counts where this one shows none. `units` may follow a number in its cell (None: any)."""

    table: Table
    index: int
    decimal: str | None = None
    durations: bool = False
    units: Collection[str] | None = ("%",)
    peers: Collection[int] = ()
    _decided: str | None = field(default=None, init=False)

    def read(self, block: Block) -> tuple[NDArray[np.float64], list[Fault]]:
        cells = block.column(self.index)
        if self._decided is None and re.search("[.,]", "".join(cells)):
            self._decided = self._decide(block, cells)
        decimal = self._decided or "point"
        if (values := parse_plain(cells, decimal)) is not None:
            return values, []
        values, faults = np.full(len(cells), np.nan), []
        for place, cell in enumerate(cells):
            try:
                values[place] = parse_number(cell, decimal, durations=self.durations, units=self.units)
            except ValueError as error:
                faults.append(Fault(block.numbers[place], self.table.header[self.index], str(error)))
        return values, faults

    def _decide(self, block: Block, cells: list[str]) -> str | None:
        decided = _decide(self.table, self.index, cells, decimal_shown, self.decimal, self.peers)
        if decided != EITHER:
            return decided
        # Where commas part the cells, 1.234 is how every program writes a little over one.
        if self.table.delimiter == "," and not any("," in cell for cell in cells):
            return "point"
        row, cell = _first_open(block, cells, decimal_shown)
        point, comma = (f"{parse_number(cell, mark, units=None):g}" for mark in ("point", "comma"))
        message = f"{quoted(cell)} is ambiguous: {point} with a decimal point, {comma} with a decimal comma."
        choices = {"point": f"Decimal point: it is {point}", "comma": f"Decimal comma: it is {comma}"}
        raise Ambiguous(Fault(row, self.table.header[self.index], message), "decimal", choices)


@dataclass
class TimeColumn:
    """`date_order` ('dmy', 'mdy' or 'ymd') is the user's choice. `peers` are the other columns of dates."""

    table: Table
    index: int
    date_order: str | None = None
    peers: Collection[int] = ()
    _decided: str | None = field(default=None, init=False)

    def read(self, block: Block) -> tuple[Times, list[Fault]]:
        cells = block.column(self.index)
        if times := parse_uniform(cells, self._decided):
            return times, []
        self._decided = self._decided or self._decide(block, cells)
        parsed, errors = {}, {}
        for cell in set(cells):
            try:
                parsed[cell] = parse_time(cell, self._decided or self.date_order or "dmy")
            except ValueError as error:
                parsed[cell], errors[cell] = (math.nan, math.nan, False), str(error)
        wall_s, offset_s, date_only = np.array([parsed[cell] for cell in cells], np.float64).T
        name = self.table.header[self.index]
        faults = [
            Fault(row, name, errors[cell]) for row, cell in zip(block.numbers, cells, strict=True) if cell in errors
        ]
        return Times(wall_s, offset_s, date_only.astype(bool)), faults

    def _decide(self, block: Block, cells: list[str]) -> str | None:
        if self.date_order == "ymd":
            return "ymd"
        decided = _decide(self.table, self.index, cells, order_shown, self.date_order, self.peers)
        if decided == "dmy" and not self.date_order and year_may_lead(cells):
            for row, cell in zip(block.numbers, cells, strict=True):
                if order_shown(cell) == "dmy" and re.match(r"\s*\d\d[-/]\d\d[-/]\d\d(?!\d)", cell):
                    raise self._question(row, cell, "dmy", "ymd")
        if decided != EITHER:
            return decided
        row, cell = _first_open(block, cells, order_shown)
        # With dots, the day comes first wherever they are in use.
        if re.match(r"\s*\d+\.", cell):
            return "dmy"
        raise self._question(row, cell, "dmy", "mdy")

    def _question(self, row: int, cell: str, *orders: str) -> Ambiguous:
        days = {order: self._spell(cell, order) for order in orders}
        readings = ", ".join(f"{day} with the {_FIRST[order]} first" for order, day in days.items())
        choices = {order: f"{_FIRST[order].title()} first: it is {day}" for order, day in days.items()}
        fault = Fault(row, self.table.header[self.index], f"{quoted(cell)} is ambiguous: {readings}.")
        return Ambiguous(fault, "date_order", choices)

    @staticmethod
    def _spell(cell: str, order: str) -> str:
        written = re.search(r"\d+\D+\d+\D+\d+", narrow(cell))
        day = np.datetime64(int(parse_time(written[0] if written else cell, order)[0]), "s").item()
        return f"{day.day} {day:%B %Y}"
