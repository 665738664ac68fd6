"""Numbers and durations, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from lifecalc.tables.cells import Exact, is_missing, narrow
from lifecalc.tables.errors import quoted

EITHER = "either"

_SPACING = r"[ '’\u2009]"
_FORMS = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:{group}|{_SPACING})\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})"
        rf"(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for name, mark, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_SUFFIX = re.compile(r"(.*?[\d.,])\s*((?![eE][-+]?\d)[^\d\s.,:'’+-].{0,10})")
_DURATION = re.compile(r"(\d[\d,. ]*):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|(\d+) ?h ?([0-5]?\d) ?(?:m|min)?", re.ASCII)
_PLAIN = {"point": b"0123456789.eE+- \nNa", "comma": b"0123456789,eE+- \nNa"}


def _parts(cell: str) -> tuple[str, str]:
    cell = narrow(cell)
    match = _SUFFIX.fullmatch(cell)
    return (match[1], match[2]) if match else (cell, "")


def decimal_shown(cell: str) -> str | None:
    """The decimal mark that a cell proves; EITHER if it has two readings; None if it tells nothing.

    >>> [decimal_shown(cell) for cell in ("1,5", "1,234.5", "1.234.567", "1,234", "0,234", "12", "13.04.2026")]
    ['comma', 'point', 'comma', 'either', 'comma', None, None]
    """
    if isinstance(cell, Exact) or ("." not in cell and "," not in cell):
        return None
    number, _ = _parts(cell)
    fitting = [name for name, form in _FORMS.items() if form.fullmatch(number)]
    return EITHER if len(fitting) == 2 else fitting[0] if fitting else None


def parse_number(cell: str, decimal: str, *, durations: bool = False, units: Collection[str] | None = ()) -> float:
    """A cell's number, or NaN if it is missing. `units` are those, in lower case, that may follow it.

    >>> parse_number("1.234,5", "comma"), parse_number("1234:30", "point", durations=True)
    (1234.5, 1234.5)
    """
    if is_missing(cell):
        return math.nan
    if durations and (match := _DURATION.fullmatch(narrow(cell))):
        hours = int(re.sub(r"\D", "", match[1] or match[4]))
        return hours + int(match[2] or match[5]) / 60 + float((match[3] or "0").replace(",", ".")) / 3600
    number, unit = _parts(cell)
    decimal = "point" if isinstance(cell, Exact) else decimal
    if not _FORMS[decimal].fullmatch(number):
        if decimal_shown(cell):
            raise ValueError(f"{quoted(cell)} does not fit this column, which is read with a decimal {decimal}.")
        raise ValueError(f"{quoted(cell)} is not a number.")
    if unit and units is not None and unit.lower() not in units:
        raise ValueError(f"{quoted(cell)} is not a plain number. A unit belongs in the column's header.")
    digits = re.sub(_SPACING, "", number)
    value = float(digits.replace(",", "") if decimal == "point" else digits.replace(".", "").replace(",", "."))
    if not math.isfinite(value) or len(cell.strip()) > 100:
        raise ValueError(f"{quoted(cell)} is too large a number.")
    return value


def parse_plain(cells: list[str], decimal: str) -> NDArray[np.float64] | None:
    """A whole column at once if it holds only plain numbers and blanks, else None."""
    joined = "\n".join(cells)
    if joined.encode(errors="replace").translate(None, _PLAIN[decimal]) or joined.count("\n") != len(cells) - 1:
        return None
    if decimal == "comma":
        cells = joined.replace(",", ".").split("\n")
    if "\n\n" in f"\n{joined}\n":
        cells = [cell or "NaN" for cell in cells]
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None
    return None if np.isinf(values).any() else values
