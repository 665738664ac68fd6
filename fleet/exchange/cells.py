"""Readers that turn one column of a block into a list of values, with a fault for each cell that is none."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from fleet.exchange import units
from fleet.exchange.matching import Binding
from fleet.exchange.options import Options
from fleet.exchange.spec import Column, Form
from lifecalc.tables import Block, Fault, NumberColumn, Table, TimeColumn, Times, fold, is_missing, parse_boolean, text
from lifecalc.tables.errors import quoted

Read = tuple[list[Any], list[Fault]]
NUMBERS = (Form.NUMBER, Form.WHOLE)
TIMES = (Form.DAY, Form.TIME, Form.TIME_OR_FLAG)
_NO_RESULT = ("#N/A", "#NV", "NAN")
_EPOCH = datetime(1970, 1, 1)


def reader(binding: Binding, others: list[Binding], table: Table, options: Options) -> Callable[[Block], Read]:
    column, place = binding.column, binding.place
    if column.form in NUMBERS:
        peers = [other.place for other in others if other.column.form in NUMBERS]
        suffixes = units.spellings(column.unit, binding.unit)
        durations = "h" in suffixes
        numbers = NumberColumn(table, place, options.decimal, durations, suffixes, peers)
        return lambda block: _numbers(numbers, binding, block)
    if column.form in TIMES:
        peers = [other.place for other in others if other.column.form in TIMES]
        times = TimeColumn(table, place, options.date_order, peers)
        return lambda block: _times(times, binding, block)
    parse = lru_cache(maxsize=100_000)(lambda cell: _word(column, cell))
    return lambda block: _words(parse, table.header[place], block.column(place), block)


def _numbers(numbers: NumberColumn, binding: Binding, block: Block) -> Read:
    array, faults = numbers.read(block)
    faults += _failed_formulas(numbers, block, np.flatnonzero(np.isnan(array)).tolist())
    array = units.convert(array, binding.column.unit, binding.unit)
    values: list[Any] = np.where(np.isnan(array), None, array).tolist()  # type: ignore[call-overload]
    for place, value in enumerate(values if binding.column.form is Form.WHOLE else ()):
        if value is not None and not value.is_integer():
            title = numbers.table.header[binding.place]
            faults.append(Fault(block.numbers[place], title, f"{value:g} is not a whole number."))
        values[place] = int(value) if value is not None and value.is_integer() else None
    return values, faults


def _failed_formulas(numbers: NumberColumn, block: Block, blanks: list[int]) -> list[Fault]:
    """In a log such a cell is a gap. Here it would quietly become no load, or a default."""
    column = block.column(numbers.index)
    cells = {block.numbers[place]: text(column[place]) for place in blanks}
    title, advice = numbers.table.header[numbers.index], "is not a number. Give one, or leave the cell blank."
    return [Fault(row, title, f"{quoted(cell)} {advice}") for row, cell in cells.items() if cell.upper() in _NO_RESULT]


def _times(times: TimeColumn, binding: Binding, block: Block) -> Read:
    if binding.clock is not None:
        for row in block.rows:
            day, clock = text(row[binding.place]), text(row[binding.clock])
            row[binding.place] = f"{day} {clock}" if day else clock
    parsed, faults = times.read(block)
    values = _moments(parsed)
    if binding.column.form is Form.DAY:
        values = [value.date() if isinstance(value, datetime) else value for value in values]
    if binding.column.form is Form.TIME_OR_FLAG:
        flags = {}
        for number, cell in zip(block.numbers, block.column(binding.place), strict=True):
            with suppress(ValueError):
                flags[number] = parse_boolean(cell)
        values = [flags.get(number, value) for number, value in zip(block.numbers, values, strict=True)]
        faults = [fault for fault in faults if fault.row not in flags]
    return values, faults


def _moments(times: Times) -> list[Any]:
    seconds = np.floor(times.wall_s - np.nan_to_num(times.offset_s))
    has_offset = ~np.isnan(times.offset_s)
    if has_offset.all() and seconds.min() >= 0:
        return [datetime.fromtimestamp(second, UTC) for second in seconds.tolist()]
    values: list[Any] = []
    for second, aware, date_only in zip(seconds.tolist(), has_offset.tolist(), times.date_only.tolist(), strict=True):
        moment = None if second != second else _EPOCH + timedelta(0, second)
        values.append(moment and (moment.date() if date_only else moment.replace(tzinfo=UTC) if aware else moment))
    return values


def _words(parse: Callable[[str], Any], title: str, cells: list[str], block: Block) -> Read:
    with suppress(ValueError):
        return list(map(parse, cells)), []
    values, faults = [], []
    for number, cell in zip(block.numbers, cells, strict=True):
        try:
            values.append(parse(cell))
        except ValueError as error:
            values.append(None)
            faults.append(Fault(number, title, str(error)))
    return values, faults


def _word(column: Column, cell: str) -> Any:
    if "\0" in cell:
        raise ValueError("Text cannot hold a null character.")
    if cell in ("#ERROR", "#UNCALCULATED"):
        raise ValueError("The cell's formula has no result. Mend it in the spreadsheet, and save again.")
    if column.form is Form.FLAG:
        return parse_boolean(cell)
    if column.form is Form.CHOICE:
        return None if is_missing(cell) else _choice(column, cell)
    value = text(cell)
    return (column.tidy(value) if column.tidy else value) or None


def _choice(column: Column, cell: str) -> str:
    spellings = {fold(alias): value for alias, value in column.spellings.items()}
    spellings |= {fold(str(word)): str(value) for value, label in column.field.choices for word in (label, value)}
    word = fold(cell)
    for form in (word, word.removesuffix("s").removesuffix("bearing")):
        if form in spellings:
            return spellings[form]
    raise ValueError(f"{quoted(cell)} is not allowed here. Use one of: {', '.join(column.choices)}.")
