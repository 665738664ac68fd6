"""Turns a table's blocks into a log's rows, by a mapping."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from fleet.logs.intake import Incoming, Intake, Titles
from fleet.logs.machines import NOBODY
from fleet.logs.mapping import TAG, Mapping, Series
from fleet.logs.opening import expand, missing_columns, variables
from fleet.logs.report import listed
from lifecalc.tables import Block, Fault, NumberColumn, Table, TableError, TimeColumn, Times, split_unit, text
from lifecalc.tables.errors import quoted

_UNITS = ("%", "rpm", "r/min", "hz", "kw", "w", "nm", "a")


class Reader:
    """A file with a column for each quantity: one machine, a column of tags, or a set of columns for each machine."""

    def __init__(self, table: Table, mapping: Mapping, intake: Intake) -> None:
        self.table, self.mapping, self.intake, self.report = table, mapping, intake, intake.report
        self.time = TimeColumn(table, self._place(mapping.time), mapping.date_order or None)
        self.clock = self._place(mapping.time_of_day) if mapping.time_of_day else None
        self.tags = self._place(mapping.equipment_column) if mapping.equipment_column else None
        series = [each for given in mapping.series for each in self._expanded(given)]
        numbers = [intake.machines.number(each.equipment) if each.equipment else None for each in series]
        self.series = [pair for pair in zip(series, numbers, strict=True) if pair[1] != NOBODY]
        self.columns = self._number_columns()
        self.faulty_rows: set[int] = set()

    def read(self, block: Block) -> None:
        if not (block := self._wanted_machines(block)):
            return
        rows = self._rows(block)
        values = {name: self._numbers(column, block) for name, column in self.columns.items()}
        for series, number in self.series:
            self._add(rows, series, number, values.get(series.speed), values.get(series.signal))

    def finish(self) -> None:
        """Call after the last block."""

    def unscaled(self) -> Iterator[tuple[str, str, int | None]]:
        """Speeds that the file says are not in r/min, and that have no scale: title, unit and machine."""
        for series, number in self.series:
            if series.speed_scale is None and (column := self.columns.get(series.speed)):
                title = self.table.header[column.index]
                unit = self.table.units[column.index] or split_unit(title)[1] or title.replace("_", " ").split()[-1]
                if unit.lower() in ("%", "percent", "hz"):
                    yield title, unit, number

    def _place(self, name: str) -> int:
        place = self.table.find(name)
        if place is None:
            raise TableError(missing_columns(self.table, [name])[0])
        return place

    def _expanded(self, series: Series) -> list[Series]:
        return expand(series, self._names()) if TAG in series.speed + series.signal else [series]

    def _names(self) -> list[str]:
        return [title for place, title in enumerate(self.table.header) if place not in (self.time.index, self.clock)]

    def _wanted(self) -> list[str]:
        return [name for series, _ in self.series for name in (series.speed, series.signal) if name]

    def _number_columns(self) -> dict[str, NumberColumn]:
        places = {name: self._place(name) for name in self._wanted()}
        decimal, peers = self.mapping.decimal or None, [*places.values()]
        return {
            name: NumberColumn(self.table, place, decimal, units=_UNITS, peers=peers) for name, place in places.items()
        }

    def _wanted_machines(self, block: Block) -> Block:
        """What stands in the rows of a machine that is left out is no fault."""
        if not self.mapping.skip_unknown or self.tags is None:
            return block
        return _only(block, self._machines(block) != NOBODY)

    def _machines(self, block: Block) -> np.ndarray:
        if self.tags is None:
            return np.zeros(len(block), np.int64)
        return self.intake.machines.numbers(block.column(self.tags), block.numbers, self.table.header[self.tags])

    def _rows(self, block: Block) -> Incoming:
        numbers = block.numbers
        numbers_array = np.arange(numbers.start, numbers.stop) if isinstance(numbers, range) else np.array(numbers)
        return Incoming(numbers_array, self._machines(block), self._times(block), None, None)

    def _times(self, block: Block) -> Times:
        if (clock := self.clock) is not None:
            before = [""] * self.time.index
            cells = map(_at_clock, block.column(self.time.index), block.column(clock))
            block = Block(block.numbers, [[*before, cell] for cell in cells], block.progress)
        times, faults = self.time.read(block)
        self.faulty_rows = {fault.row for fault in faults if fault.row}
        self._refuse(faults)
        return times

    def _numbers(self, column: NumberColumn, block: Block) -> np.ndarray:
        values, faults = column.read(block)
        self._refuse(faults)
        return values if self.mapping.blank is None else np.where(values == self.mapping.blank, np.nan, values)

    def _refuse(self, faults: list[Fault]) -> None:
        for fault in faults:
            self.report.refuse(fault.message, fault.row, fault.column)

    def _add(
        self, rows: Incoming, series: Series, number: int | None, speed: np.ndarray | None, signal: np.ndarray | None
    ) -> None:
        titles = Titles(self.table.header[self.time.index], self._title(series.speed), self._title(series.signal))
        machine = rows.machine if number is None else np.full(len(rows.numbers), number)
        rows = replace(rows, machine=machine, rpm=self._rpm(series, speed, signal), signal=signal, titles=titles)
        self.intake.add(rows[~np.isin(rows.numbers, [*self.faulty_rows])] if self.faulty_rows else rows)

    def _title(self, name: str) -> str:
        return self.table.header[self.columns[name].index] if name in self.columns else name

    def _rpm(self, series: Series, speed: np.ndarray | None, signal: np.ndarray | None) -> np.ndarray | None:
        fixed, threshold = self.mapping.fixed_speed, self.mapping.running_above
        if fixed is not None and signal is not None:
            return np.where(np.isnan(signal), np.nan, (signal > (threshold or 0)) * fixed)
        if speed is None:
            return None
        with np.errstate(over="ignore"):
            rpm = speed * (series.speed_scale or 1)
        return rpm if threshold is None else np.where(np.abs(speed) <= threshold, 0.0, rpm)


class VariableReader(Reader):
    """A file with one row for each variable and time, as WinCC writes it."""

    def __init__(self, table: Table, mapping: Mapping, intake: Intake) -> None:
        super().__init__(table, mapping, intake)
        self.names = self._place(mapping.name_column)
        self.values = NumberColumn(table, self._place(mapping.value_column), mapping.decimal or None)
        self.validity = table.find("Validity")
        self.codes = {name: code for code, name in enumerate(dict.fromkeys(map(_key, self._wanted())))}
        self.seen: dict[str, int] = {}

    def read(self, block: Block) -> None:
        block = self._wanted_machines(block)
        codes = self._codes(block.column(self.names))
        for code in np.unique(codes[codes >= 0]).tolist():
            own = _only(block, codes == code)
            rows, values = self._rows(own), self._valid_values(own)
            for series, number in self.series:
                if self.codes.get(_key(series.speed)) == code:
                    self._add(rows, series, number, values, None)
                if self.codes.get(_key(series.signal)) == code:
                    self._add(rows, series, number, None, values)

    def finish(self) -> None:
        names = listed([quoted(name) for name in self.seen], 60)
        for name in self._wanted():
            if self.codes[_key(name)] not in self.seen.values():
                self.report.refuse(f"No row has the name {quoted(name)}. The names are: {names}.")
        if ignored := [quoted(name) for name, code in self.seen.items() if code < 0]:
            self.report.notes.append(f"Names that were ignored: {listed(ignored)}.")
        for series, number in self.series:
            if series.speed and series.signal:
                machines = range(len(self.intake.machines.found)) if number is None else [number]
                self.intake.with_separate_signal.update(machines)

    def _names(self) -> list[str]:
        return variables(self.table, self._place(self.mapping.name_column))

    def _number_columns(self) -> dict[str, NumberColumn]:
        return {}

    def _codes(self, cells: list[str]) -> np.ndarray:
        codes = {cell: self.codes.get(_key(cell), -1) for cell in dict.fromkeys(cells)}
        # The wrong column may hold a new name in every row.
        self.seen |= {cell: code for cell, code in codes.items() if code >= 0 or len(self.seen) < 1000}
        return np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))

    def _valid_values(self, block: Block) -> np.ndarray:
        values = self._numbers(self.values, block)
        if self.validity is not None:
            values[[cell.strip() == "0" for cell in block.column(self.validity)]] = np.nan
        return values


def _at_clock(day: str, clock: str) -> str:
    """Blank without its time of day, or the row would pass for midnight."""
    return f"{day.strip().removesuffix('00:00:00').rstrip(' T')} {clock.strip()}" if clock.strip() else ""


def _only(block: Block, chosen: np.ndarray) -> Block:
    flags = chosen.tolist()
    return Block([*compress(block.numbers, flags)], [*compress(block.rows, flags)], block.progress)


def _key(name: str) -> str:
    return " ".join(text(name).split()).casefold()
