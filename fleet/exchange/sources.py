"""From files, folders and workbooks to open tables, each with the table that it is taken for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from fleet.exchange.machine_list import EQUIPMENT, MACHINE_LIST, POSITIONS
from fleet.exchange.matching import Match, Vocabulary, match_columns
from fleet.exchange.options import SKIP, Options
from fleet.exchange.registry import importable, table_named, tables
from fleet.exchange.report import Report, Seen
from fleet.exchange.spec import TableSpec
from lifecalc.tables import SUFFIXES, Limits, Source, Table, TableError, fold, open_tables, text

# Every row is held in memory until all are known to be sound.
LIMITS = Limits(text_bytes=500_000_000, rows=3_000_000)


@dataclass(frozen=True)
class File:
    """`optional` is for a file that was found in a folder, and so need not be a table."""

    name: str
    source: Source
    optional: bool = False


@dataclass(frozen=True)
class Opened:
    spec: TableSpec
    table: Table
    match: Match
    options: Options


def files_at(paths: Iterable[Path]) -> Iterator[File]:
    for path in paths:
        if not path.is_dir():
            yield File(path.name, path)
            continue
        for child in sorted(path.iterdir()):
            if child.is_file() and child.suffix.lower() in SUFFIXES and not child.name.startswith((".", "~$")):
                yield File(child.name, child, optional=True)


def open_files(
    files: Sequence[File], options: Options, by_sheet: Mapping[str, Options], report: Report
) -> tuple[list[Opened], list[TableSpec]]:
    """The tables that could be opened, and those whose files could not."""
    opened, unreadable = [], []
    for file in files:
        named = importable().get(options.table) or table_named(PurePath(file.name).stem)
        if file.optional and not named and not file.name.lower().endswith((".xlsx", ".xlsm")):
            report.note(file.name, "Left out: its name is not a table's.")
            continue
        try:
            known = _known(options)
            sheets = open_tables(file.source, name=file.name, known=known, encoding=options.encoding, limits=LIMITS)
            for table in _wanted(sheets, options, report):
                own = by_sheet.get(table.label, options)
                fallback = named if len(sheets) == 1 or not any(table_named(each.name) for each in sheets) else None
                spec = importable().get(own.table) or table_named(table.name) or fallback
                if not own.table and spec in (None, EQUIPMENT) and _is_machine_list(table):
                    spec = MACHINE_LIST
                optional = own.table == SKIP or file.optional or any(table_named(each.name) for each in sheets)
                opened += _open(table, None if own.table == SKIP else spec, own, optional, report)
        except TableError as error:
            report.fault(file.name, str(error))
            unreadable += [named] if named else []
    _check_mapping(opened, options, report)
    return opened, unreadable


def _is_machine_list(table: Table) -> bool:
    vocabulary = Vocabulary(MACHINE_LIST)
    return any((found := vocabulary.find(title)) and found[0].name in POSITIONS for title in table.header)


def _known(options: Options) -> Callable[[str], bool]:
    vocabularies = [Vocabulary(spec) for spec in importable().values()]
    mapped = set(map(fold, options.mapping.values()))
    return lambda title: fold(title) in mapped or any(vocabulary.find(title) for vocabulary in vocabularies)


def _wanted(sheets: list[Table], options: Options, report: Report) -> list[Table]:
    """With one table asked for, a workbook that has a sheet of that name gives that sheet alone."""
    asked = [table for table in sheets if options.table and table_named(table.name) is importable()[options.table]]
    for table in sheets if asked else ():
        if table not in asked:
            report.note(table.label, f"Left out: only {options.table} were asked for.")
    return asked or sheets


def _open(table: Table, spec: TableSpec | None, options: Options, optional: bool, report: Report) -> list[Opened]:
    block = next(table.blocks(lambda fault: None), None)
    rows = block.rows[:200] if block else []
    samples = [[cell[:40] for row in rows if (cell := text(row[place]))][:3] for place in range(len(table.header))]
    seen = Seen(
        table.label, spec.name if spec else SKIP if optional else "", table.header, samples, [""] * len(samples)
    )
    report.seen.append(seen)
    if spec is None:
        if optional:
            report.note(table.label, "Left out" + ("." if options.table else ": its name is not a table's."))
        else:
            names = ", ".join(tables())
            report.fault(table.label, f"Its name does not say which table it is. Rename it, or choose one of: {names}.")
        return []
    match = match_columns(spec, table, samples, options)
    for binding in match.bindings:
        for place in (place for place in (binding.place, binding.clock) if place is not None):
            seen.matched[place] = binding.column.name
    return [Opened(spec, table, match, options)]


def _check_mapping(opened: list[Opened], options: Options, report: Report) -> None:
    """A mapping that fits no file is a slip of the pen, and the column that it meant would be lost."""
    if not opened or not report.ok:
        return
    for name in (*options.mapping, *options.constants):
        able = [each for each in opened if name in each.spec.names]
        if not able:
            names = ", ".join(dict.fromkeys(name for each in opened for name in each.spec.names))
            report.fault("", f"There is no column {name}. The columns are: {names}.")
        elif name in options.mapping and all(not each.match.faults and _lacks(each, name) for each in able):
            titles = ", ".join(able[0].table.header[:40])
            report.fault(
                able[0].table.label, f"There is no '{options.mapping[name]}' to read as {name}, only {titles}."
            )


def _lacks(opened: Opened, name: str) -> bool:
    return opened.table.find(opened.options.mapping[name]) is None
