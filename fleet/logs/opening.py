"""Opens a log's file, and finds the mapping's names in it."""

import re
from collections.abc import Iterable
from dataclasses import replace

from fleet.logs.mapping import TAG, Mapping, Series
from fleet.logs.report import listed
from lifecalc.tables import Source, Table, TableError, fold, open_tables, split_unit, text
from lifecalc.tables.errors import quoted

MOST_VARIABLES = 5000


def open_log(source: Source, name: str, mapping: Mapping) -> Table:
    """The sheet that the mapping names, else the one that has its columns."""
    names = set(map(fold, mapping.columns))
    sheets = open_tables(
        source,
        name=name,
        known=lambda title: fold(title) in names or fold(split_unit(title)[0]) in names,
        encoding=mapping.encoding or None,
    )
    if len(sheets) == 1:
        return sheets[0]
    if mapping.sheet:
        fitting = [sheet for sheet in sheets if fold(sheet.name) == fold(mapping.sheet)]
    else:
        fitting = [sheet for sheet in sheets if all(sheet.find(title) is not None for title in mapping.columns)]
    if len(fitting) != 1:
        choices = listed([quoted(sheet.name) for sheet in fitting or sheets])
        raise TableError(f"Say which sheet holds the log: {choices}.")
    return fitting[0]


def missing_columns(table: Table, names: Iterable[str]) -> list[str]:
    titles = listed([quoted(title) for title in table.header if title], 60)
    return [
        f"There is no column {quoted(name)}. The columns are: {titles}." for name in names if table.find(name) is None
    ]


def variables(table: Table, place: int, most_blocks: int | None = None) -> list[str]:
    """The names in a file that has one value a row."""
    found: dict[str, None] = {}
    for count, block in enumerate(table.blocks(lambda fault: None), 1):
        found |= dict.fromkeys(map(text, dict.fromkeys(block.column(place))))
        if len(found) > MOST_VARIABLES:
            raise TableError(
                f"The column {table.header[place]} holds over {MOST_VARIABLES:,} names. Is it the right one?"
            )
        if count == most_blocks:
            break
    return [name for name in found if name]


def expand(series: Series, names: list[str]) -> list[Series]:
    """One series for each name that fits a pattern.

    >>> [(each.equipment, each.signal) for each in expand(Series("", "{tag} speed", "{tag} kW"), ["P-1 Speed (Hz)"])]
    [('P-1', 'P-1 kW')]
    """
    lead = series.speed or series.signal
    pattern = re.compile("(.+?)".join(map(re.escape, lead.split(TAG, 1))), re.IGNORECASE)
    found = []
    for name in names:
        if match := pattern.fullmatch(split_unit(name)[0]) or pattern.fullmatch(name):
            speed, signal = (name, series.signal.replace(TAG, match[1])) if series.speed else ("", name)
            found.append(replace(series, equipment=match[1], speed=speed, signal=signal))
    if not found:
        raise TableError(f"No name fits {quoted(lead)}. The names are: {listed([*map(quoted, names)], 60)}.")
    return found
