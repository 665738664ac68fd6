"""From an open table to sheets of values. Every cell that cannot be read goes into the report."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

from fleet.exchange.cells import reader
from fleet.exchange.matching import Binding, Match, bind
from fleet.exchange.options import Options
from fleet.exchange.report import Problem, Question
from fleet.exchange.run import Run
from fleet.exchange.sheet import Sheet
from fleet.exchange.spec import TableSpec
from fleet.models import Equipment
from lifecalc.tables import Ambiguous, Fault, Limits, Table, split_unit
from lifecalc.tables.layout import Layout


def parse(spec: TableSpec, table: Table, match: Match, options: Options, run: Run) -> list[Sheet]:
    """One sheet; one for each machine if the file has a column for each; none if it cannot be read."""
    spread = _machine_columns(spec, table, match, options, run)
    _check_header(spec, table, match, spread, run)
    if match.faults:
        for title, message in match.faults:
            run.report.fault(table.label, message, table.layout.header_row, title)
        return []
    bindings = [*match.bindings, *spread.values()]
    read = _read(table, bindings, options, run)
    constants = {
        name: _constant(spec, name, value, table.label, options, run) for name, value in match.constants.items()
    }
    if read is None or None in constants.values():
        return []
    numbers, columns, bad = read
    sheets = []
    for tag, own in spread.items() or [(None, None)]:
        sheet = Sheet(table.label, numbers, answers=options.answers)
        for binding in [*match.bindings, *filter(None, [own])]:
            name = binding.column.name
            sheet.values[name], sheet.titles[name] = columns[binding.place], table.header[binding.place]
            for number in bad[binding.place]:
                sheet.bad[number].add(name)
        sheet.values |= {name: [value] * len(numbers) for name, value in constants.items()}
        if tag:
            _keep_filled(sheet, spec.wide, tag)
        _check_required(spec, sheet, run)
        sheets.append(sheet)
    return sheets


def _machine_columns(spec: TableSpec, table: Table, match: Match, options: Options, run: Run) -> dict[str, Binding]:
    if not spec.wide or match.names & {"equipment", spec.wide}:
        return {}
    spread = {}
    for place in list(match.spare):
        title = table.header[place]
        tag = next((tag for tag in (title, split_unit(title)[0]) if run.links.knows(Equipment, tag)), None)
        if tag is None or title in options.ignore:
            continue
        if tag in spread:
            match.faults.append((title, f"There are two columns for {tag}."))
        elif binding := bind(spec.column(spec.wide), place, table, match, named=tag != title):
            spread[tag] = binding
            match.spare.remove(place)
    return spread


def _check_header(spec: TableSpec, table: Table, match: Match, spread: dict[str, Binding], run: Run) -> None:
    given = match.names | ({"equipment", spec.wide} if spread else set())
    for name in spec.key if not match.faults else ():
        if spec.column(name).required and name not in given:
            found = ", ".join(filter(None, table.header[:30]))
            match.faults.append(("", f"The column {name} is missing. Rename or map one of these to it: {found}."))
    if match.spare:
        titles = [table.header[place] or f"column {place + 1} (no title)" for place in match.spare]
        match.notes.append(f"Ignored columns: {', '.join(titles)}.")
    for note in match.notes:
        run.report.note(table.label, note)


def _read(
    table: Table, bindings: Sequence[Binding], options: Options, run: Run
) -> tuple[list[int], dict[int, list[Any]], dict[int, list[int]]] | None:
    """The rows' numbers, and by place the values and the rows at fault. None if there is a question to answer."""

    def report(fault: Fault) -> None:
        run.report.fault(table.label, fault.message, fault.row, fault.column)

    readers = {binding.place: reader(binding, list(bindings), table, options) for binding in bindings}
    numbers: list[int] = []
    columns: dict[int, list[Any]] = {place: [] for place in readers}
    bad: dict[int, list[int]] = {place: [] for place in readers}
    for block in table.blocks(report):
        numbers += block.numbers
        for place, read in list(readers.items()):
            try:
                values, faults = read(block)
            except Ambiguous as error:
                problem = Problem(table.label, error.fault.row, error.fault.column, error.fault.message)
                run.report.questions.append(Question(problem, error.option, error.choices))
                del readers[place]
                continue
            columns[place] += values
            bad[place] += [fault.row for fault in faults if fault.row]
            for fault in faults:
                report(fault)
        run.progress(0.4 * block.progress, f"Reading {table.label}")
    return (numbers, columns, bad) if len(readers) == len(columns) else None


def _constant(spec: TableSpec, name: str, value: str, label: str, options: Options, run: Run) -> Any:
    """A value given for every row, read as a file of one cell would be."""
    column = spec.column(name)
    layout = Layout([name, ""], ["", ""], None, 0, 0)
    cell = Table(name, label, layout, lambda: iter([([[value, "given"]], 1.0)]), Limits(), ",")
    try:
        values, faults = reader(Binding(column, 0, column.unit), [], cell, options)(next(cell.blocks()))
    except Ambiguous as error:
        values, faults = [None], [error.fault]
    if values[0] is None:
        run.report.fault(label, faults[0].message if faults else "The value for every row is blank.", None, name)
    return values[0]


def _keep_filled(sheet: Sheet, name: str, tag: str) -> None:
    filled = [value is not None for value in sheet.values[name]]
    sheet.numbers = list(compress(sheet.numbers, filled))
    sheet.values = {each: list(compress(values, filled)) for each, values in sheet.values.items()}
    sheet.values["equipment"] = [tag] * len(sheet.numbers)
    sheet.titles["equipment"] = sheet.titles[name]


def _check_required(spec: TableSpec, sheet: Sheet, run: Run) -> None:
    rows = sheet.rows() if spec.name_alone else ()
    bare = {
        row.number for row in rows if [name for name in row.values if row.values[name] is not None] == spec.names[:1]
    }
    for name, values in sheet.values.items():
        if spec.column(name).required and None in values:
            for number, value in zip(sheet.numbers, values, strict=True):
                if value is None and number not in bare and name not in sheet.bad[number]:
                    sheet.bad[number].add(name)
                    sheet.fault(run.report, number, name, "A value is required.")
