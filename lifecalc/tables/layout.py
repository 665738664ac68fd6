"""Where a table starts among titles and comments, and which rows are not data."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from lifecalc.tables.cells import TOTAL, text

Known = Callable[[str], bool]
HEADER_WITHIN_ROWS = 100

_VALUE = re.compile(r"[-+−]?[\d.,:/' ]*\d[\d.,:/' +TZ-]*(?:[eE][-+]?\d+)?|\d+[- ][A-Za-z]{3,9}[- ]\d.*|.*\d:\d\d.*")
_UNIT = re.compile(
    r"[(\[][^()\[\]]*[)\]]|[kdm]?a?n|lbf?s?|kgf|kips?|[cm]?m|in|inch(es)?|h|hrs?|hours?|min|s|days?|d|months?|%|percent"
    r"|rpm|[ru1]/min|min-1|min⁻¹|hz|[km]?w|k?nm|a|v|m/s|bar|k?pa|psi|(°|º|deg ?)[cf]?|[cfk]|cst|mm[²2]/s|h/d(ay)?|utc"
    r"|[dmyjt]{2,4}[-./][dmyjt]{2,4}[-./][dmyjt]{2,4}.*",
    re.IGNORECASE,
)
_NO_UNIT = {"-", "–", "—", "text", "date", "unit", "units"}
_STATISTIC = r"(?:average|avg|mean|min(?:imum)?|max(?:imum)?) ?:?"
TOTALS_LABEL = f"(?:{TOTAL}|{_STATISTIC})"


@dataclass(frozen=True, slots=True)
class Layout:
    header: list[str]
    units: list[str]
    header_row: int | None
    rows_before_data: int
    known_names: int
    starts_with_values: bool = False


def filled(record: list[str]) -> list[str]:
    return [cell for cell in map(text, record) if cell]


def is_comment(record: list[str], width: int) -> bool:
    """A tag such as '#2 fan' is data; '# checked in May' and a lone '#checked' are not."""
    first = record[0].strip()
    if not first.startswith("#"):
        return False
    alone = len(filled(record)) == 1
    return (alone and width > 1) or bool(re.match(r"#+(\s+\D|$)", first))


def is_totals(record: list[str], layout: Layout) -> bool:
    """Under dates or numbers, 'Average' sums up. Under names it is one: a duty cycle may well be called so."""
    label, *rest = [cell.strip() for cell in record if cell.strip()]
    if not re.fullmatch(TOTALS_LABEL if layout.starts_with_values else TOTAL, label, re.IGNORECASE):
        return False
    return all(_VALUE.fullmatch(cell) and not re.search(r"\d[-./]\d\d?[-./]\d", cell) for cell in rest)


def find_layout(records: list[list[str]], known: Known | None) -> Layout | None:
    """The layout shown by a file's first records, or None if they are all empty."""
    rows = [(index, record) for index, record in enumerate(records) if filled(record)]
    if not rows:
        return None
    ranks = [_rank(rows, place, known) for place in range(min(len(rows), HEADER_WITHIN_ROWS))]
    place = ranks.index(max(ranks))
    index, record = rows[place]
    known_names, is_words, count, _ = ranks[place]
    if not known_names and (not is_words or _is_title(count, rows[place + 1 :])):
        return _without_header(rows)
    header = _names(record)
    below = rows[place + 1 : place + 2]
    values_first = _has_value([record[0] for _, record in rows[place + 1 : place + 3]])
    if below and _is_units(below[0][1]):
        units = [text(cell).strip("()[] ") for cell in below[0][1]] + [""] * len(header)
        units = ["" if unit.lower() in _NO_UNIT else unit for unit in units[: len(header)]]
        return Layout(header, units, index + 1, below[0][0] + 1, known_names, values_first)
    return Layout(header, [""] * len(header), index + 1, index + 1, known_names, values_first)


def _rank(rows: list[tuple[int, list[str]]], place: int, known: Known | None) -> tuple[int, bool, int, bool]:
    names = [name for name in _names(rows[place][1]) if name]
    following = [record for _, record in rows[place + 1 : place + 3] if not _is_units(record)]
    if rows[place][1][0].startswith("#") and following and re.match(r"#(?!\s*\d)", following[0][0]):
        return 0, False, 0, False
    stands_apart = place == 0 or rows[place - 1][0] < rows[place][0] - 1
    above_values = stands_apart and bool(following) and _has_value(following[0])
    known_names = sum(map(known, set(names))) if known else 0
    # One familiar word in a row of values, or in a title above a wider table, does not make a header.
    if known_names == 1 and (_is_title(len(names), rows[place + 1 :]) or (_has_value(names) and not known(names[0]))):  # type: ignore[misc]
        known_names = 0
    return known_names, not _has_value(names), len(names), above_values and not known_names


def _is_title(count: int, below: list[tuple[int, list[str]]]) -> bool:
    return count == 1 and bool(below) and all(len(filled(record)) > 1 for _, record in below[:3])


def _has_value(record: list[str]) -> bool:
    return any(_VALUE.fullmatch(cell[:60]) for cell in filled(record))


def _names(record: list[str]) -> list[str]:
    names = [" ".join(text(cell).split()) for cell in record]
    if names[0].startswith("#") and (rest := names[0].lstrip("# ").strip('"')):
        names[0] = rest
    while not names[-1]:
        names.pop()
    return names


def _is_units(record: list[str]) -> bool:
    cells = [cell for cell in filled(record) if cell.lower() not in _NO_UNIT]
    units = [cell for cell in cells if _UNIT.fullmatch(cell)]
    if not units or _has_value([cell for cell in cells if cell not in units]):
        return False
    # A first cell such as 'A' or 'Pump' is a name, and the row is data.
    first = text(record[0])
    if first in cells and (first not in units or (len(first) == 1 and len(cells) < 3)):
        return False
    return len(units) * 2 >= len(cells)


def _without_header(rows: list[tuple[int, list[str]]]) -> Layout:
    data = [(index, record) for index, record in rows if _has_value(record)] or rows
    width = max(len(_names(record)) for _, record in data)
    return Layout([f"column {number + 1}" for number in range(width)], [""] * width, None, data[0][0], 0)
