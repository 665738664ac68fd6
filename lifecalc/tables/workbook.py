"""XLSX workbooks. Calamine reads the values; a look at the XML first finds what it would choke on or hide."""

import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import IO
from xml.etree import ElementTree

from lifecalc.tables.cells import Exact
from lifecalc.tables.errors import Limits, TableError
from lifecalc.tables.layout import HEADER_WITHIN_ROWS, Known, find_layout
from lifecalc.tables.table import BLOCK_ROWS, Table

_DAMAGED = "The workbook is damaged or is not an XLSX file. Open it in a spreadsheet and save it again."
_CELL = rb"<(?:\w+:)?c\s"
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)""")
_ERROR_CELL = re.compile(_CELL + rb'([^>]*\bt="e"[^>]*)>')
_UNCALCULATED_CELL = re.compile(_CELL + rb'((?![^>]*t="str")[^>]*)><f>[^<]*</f>(?:<v\s*/>|<v></v>)?</c>')
_SMALL_PART = 20_000_000
Marks = dict[tuple[int, int], str]


def open_workbook(file: IO[bytes], name: str, known: Known | None, limits: Limits) -> list[Table]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with zipfile.ZipFile(file) as archive:
            _check_size(archive, limits)
            percent_styles = _percent_styles(archive)
            marks = {sheet: _survey(archive, part, percent_styles, limits) for sheet, part in _sheets(archive)}
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
        sheets = {sheet: book.get_sheet_by_name(sheet).to_python(skip_empty_area=False) for sheet in marks}
    except TableError:
        raise
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError, EOFError, LookupError, ValueError,
            RuntimeError, OverflowError):  # fmt: skip
        raise TableError(_DAMAGED) from None
    tables = []
    for sheet, values in sheets.items():
        records = partial(_records, values, marks[sheet])
        if values and (layout := find_layout(next(records())[0][: 2 * HEADER_WITHIN_ROWS], known)):
            tables.append(Table(sheet, f"{name}, sheet {sheet}", layout, records, limits))
    if not tables:
        raise TableError("The workbook is empty.")
    return tables


def _check_size(archive: zipfile.ZipFile, limits: Limits) -> None:
    size = sum(part.file_size for part in archive.infolist())
    if size > limits.unpacked_bytes:
        limit = f"{limits.unpacked_bytes / 1e6:,.0f} MB"
        raise TableError(f"The workbook unpacks to {size / 1e6:,.0f} MB; the limit is {limit}. Save it as CSV.")
    if "xl/workbook.xml" not in archive.namelist():
        raise TableError("This is an archive or another kind of document, not an XLSX workbook. Use XLSX or CSV.")
    # Reading each part here proves its stated size, which calamine would not check.
    if archive.testzip():
        raise TableError(_DAMAGED)


def _xml(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    if archive.getinfo(part).file_size > _SMALL_PART:
        raise TableError(_DAMAGED)
    return ElementTree.fromstring(archive.read(part))


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    targets = {link.get("Id"): link.get("Target", "") for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
    for sheet in _xml(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
        if sheet.get("state", "visible") == "visible" and "chartsheets" not in target:
            yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _percent_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = _xml(archive, "xl/styles.xml")
    percent = {"9", "10"} | {
        form.get("numFmtId")
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.', "", form.get("formatCode", ""))
    }
    return [index for index, xf in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if xf.get("numFmtId") in percent]


def _survey(archive: zipfile.ZipFile, part: str, percent_styles: list[int], limits: Limits) -> Marks:
    """Refuses a sheet whose cells span too much, and finds the cells whose bare value would mislead."""
    patterns = [(_ERROR_CELL, b't="e"', "#ERROR"), (_UNCALCULATED_CELL, b"<f>", "#UNCALCULATED")]
    if percent_styles:
        styles = b"|".join(b"%d" % style for style in percent_styles)
        patterns.insert(0, (re.compile(_CELL + rb'([^>]*\bs="(?:' + styles + rb')"[^>]*(?<!/))>'), b' s="', "%"))
    marks: Marks = {}
    height = width = 0
    for chunk in _chunks(archive, part):
        # Cells that are only formatted close themselves, and take no room.
        if places := _PLACE.findall(re.sub(rb"<c [^>]*/>", b"", chunk)):
            width = max(width, *map(_column_number, {letters for letters, _ in places}))
            height = max(height, *map(int, {digits for _, digits in places}))
        if height * width > limits.sheet_cells:
            span = f"{height:,} rows by {width:,} columns; the limit is {limits.sheet_cells:,} cells"
            raise TableError(f"A sheet spans at least {span}. Delete stray cells, or save it as CSV.")
        for pattern, sign, mark in patterns:
            for attributes in pattern.findall(chunk) if sign in chunk else ():
                if place := _PLACE.search(b" " + attributes):
                    marks[int(place[2]) - 1, _column_number(place[1]) - 1] = mark
    return marks


def _chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    rest = b""
    with archive.open(part) as stream:
        while piece := stream.read(1 << 20):
            whole, end, rest = (rest + piece).rpartition(b"row>")
            if len(rest) > _SMALL_PART:
                raise TableError(_DAMAGED)
            yield whole + end
    yield rest


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()[:8])))


def _records(values: Sequence[Sequence[object]], marks: Marks) -> Iterator[tuple[list[list[str]], float]]:
    for start in range(0, len(values), BLOCK_ROWS):
        records = [list(map(_cell, row)) for row in values[start : start + BLOCK_ROWS]]
        for row, record in enumerate(records if marks else (), start):
            record[:] = [_marked(cell, marks.get((row, column))) for column, cell in enumerate(record)]
        yield records, (start + len(records)) / len(values)


def _marked(cell: str, mark: str | None) -> str:
    if mark == "%":
        return Exact(f"{float(cell) * 100:.15g}%") if isinstance(cell, Exact) else cell
    return mark or cell


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return Exact(repr(value).removesuffix(".0"))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' if value.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        # A workbook's time is a fraction of a day, which often falls a millisecond short of the second.
        nearest = (value + timedelta(milliseconds=2)).replace(microsecond=0) if value.year < 9999 else value
        return (nearest if abs(nearest - value) <= timedelta(milliseconds=2) else value).isoformat()
    return value.isoformat() if isinstance(value, date | time) else str(value)
