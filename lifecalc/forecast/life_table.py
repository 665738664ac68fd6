"""Reads a table of lives: `life` (or `hours`, or a single column), with optional `event`, `count` and `entry`."""

import numpy as np

from lifecalc.forecast.weibull import Lives
from lifecalc.tables import Block, Fault, NumberColumn, Source, Table, TableError, fold, open_tables, split_unit
from lifecalc.tables.errors import quoted

LIFE_TITLES = ("life", "hours", "life_h", "life_hours")
# Left unread, any of these would turn survivors into failures.
EVENT_TITLES = ("event", "status", "state", "failed", "reason", "censored", "suspended")
COUNT_TITLES = ("count", "quantity", "qty")
COLUMNS = {fold(title) for title in (*LIFE_TITLES, *EVENT_TITLES, *COUNT_TITLES, "entry")}
FAILED = ("failed", "failure", "fail", "f")
CENSORED = ("censored", "suspended", "suspension", "running", "planned", "other", "c", "s")
YES, NO = ("1", "true", "yes"), ("0", "false", "no")

_FAULTS_SHOWN = 10


def read_lives(source: Source, decimal: str | None = None) -> tuple[Lives, list[str]]:
    """The lives on the first sheet, and notes on what was left out or assumed. Raises TableError."""
    table = open_tables(source, known=lambda title: fold(split_unit(title)[0]) in COLUMNS)[0]
    places = {
        "life": _life_column(table),
        "count": _first(table, COUNT_TITLES),
        "entry": table.find("entry"),
        "event": _first(table, EVENT_TITLES),
    }
    found = {name: place for name, place in places.items() if place is not None}
    event = found.pop("event", None)
    readers = {name: NumberColumn(table, at, decimal, units=(), peers=found.values()) for name, at in found.items()}
    faults: list[Fault] = []
    blocks = [_read_block(table, block, readers, event, faults) for block in table.blocks(faults.append)]
    if faults:
        shown = [str(fault) for fault in sorted(faults, key=lambda fault: fault.row or 0)[:_FAULTS_SHOWN]]
        more = [f"… and {len(faults) - len(shown):,} more."] if len(faults) > len(shown) else []
        raise TableError("\n".join(shown + more))
    if not blocks:
        raise TableError("The table has no rows.")
    lives = Lives.of(*(np.concatenate(column) for column in zip(*blocks, strict=True)))
    return lives, table.notes + _unread(table, {*found.values(), event}, event is not None)


def _first(table: Table, titles: tuple[str, ...]) -> int | None:
    return next((place for title in titles if (place := table.find(title)) is not None), None)


def _event_words(title: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The words for a failure, and those for a survivor. What 1 and 0 mean depends on the column's title."""
    if fold(title) in CENSORED:
        return FAILED + NO, CENSORED + YES
    return FAILED + YES, CENSORED + NO


def _life_column(table: Table) -> int:
    if (place := _first(table, LIFE_TITLES)) is not None:
        return place
    if len(table.header) == 1:
        return 0
    raise TableError(f"No column is named 'life' or 'hours'. The columns are: {', '.join(map(quoted, table.header))}.")


def _unread(table: Table, read: set[int | None], has_event: bool) -> list[str]:
    names = [quoted(title) for place, title in enumerate(table.header) if place not in read]
    if not names:
        return []
    return [
        f"Not read: {', '.join(names)}." + ("" if has_event else " With no 'event' column, every row is a failure.")
    ]


def _read_block(
    table: Table, block: Block, readers: dict[str, NumberColumn], event: int | None, faults: list[Fault]
) -> tuple[np.ndarray, ...]:
    def refuse(wrong: np.ndarray, place: int, problem: str) -> None:
        told = {fault.row for fault in faults}
        faults.extend(
            Fault(block.numbers[row], table.header[place], f"{quoted(block.rows[row][place])} {problem}")
            for row in np.flatnonzero(wrong).tolist()
            if block.numbers[row] not in told
        )

    values = {"count": np.ones(len(block)), "entry": np.zeros(len(block))}
    for name, reader in readers.items():
        values[name], unreadable = reader.read(block)
        faults.extend(unreadable)
    life, count, entry = values["life"], np.nan_to_num(values["count"], nan=1), np.nan_to_num(values["entry"])
    failed = np.ones(len(block), bool)
    if event is not None:
        words = [fold(cell) for cell in block.column(event)]
        failed, survived = (np.isin(words, meaning) for meaning in _event_words(table.header[event]))
        refuse(~failed & ~survived, event, "is not an event. Write 'failed' or 'censored' (or 1 or 0).")
    refuse(~(life >= 0) | (failed & (life == 0)), readers["life"].index, "is not a life. Give a number above zero.")
    if "count" in readers:
        refuse((count < 0) | (count % 1 != 0), readers["count"].index, "is not a whole number of units.")
    if "entry" in readers:
        wrong = (entry < 0) | (entry > life) | (failed & (entry == life))
        refuse(wrong, readers["entry"].index, "must be from zero to below the life.")
    return life, failed, count, entry
