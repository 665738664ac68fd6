"""Single cells and column names."""

import re
import unicodedata

from lifecalc.tables.errors import quoted

TOTAL = r"(?:(?:grand |sub-?)?totals?|totaal|totale|sum|summe|gesamt|somme|suma)(?: hours| ?\([^)\n]*\))? ?:?"
# What a spreadsheet would run, or this reader would skip, unless an apostrophe stands before it.
NEEDS_GUARD = re.compile(rf"'*\s*(?:[=+\-@#＝＋－＠]|{TOTAL}$)|'*[\t\r]", re.IGNORECASE)

_MISSING = {"", "-", "--", "–", "—", "nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "\\n"}
_YES = {"yes", "y", "true", "t", "1", "1.0", "x", "on", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sim", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0", "0.0", "off", "nein", "nee", "falsch", "non", "faux", "falso", "não"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a")) | {0xA0: " ", 0x202F: " "}
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {ord("−"): ord("-")}
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]")


class Exact(str):
    """The text of a cell that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def text(cell: str) -> str:
    """A cell as text: trimmed, and without the apostrophe that kept it from being a formula.

    >>> text("  P-101 "), text("'=A1"), text("'t Hof"), text('="007"')
    ('P-101', '=A1', "'t Hof", '007')
    """
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = cell.strip()
    if cell.startswith("'") and NEEDS_GUARD.match(cell, 1):
        return cell[1:]
    if cell.startswith('="') and (match := _EXCEL_TEXT.fullmatch(cell)):
        return match[1]
    return cell


def narrow(cell: str) -> str:
    """A number's or a date's text, with full-width signs and the typographic minus in their plain forms."""
    cell = text(cell)[:100]
    return cell if cell.isascii() else cell.translate(_NARROW)


def is_missing(cell: str) -> bool:
    """Whether a cell that should hold a number, a time or a choice says that there is none."""
    return text(cell).lower() in _MISSING


def fold(name: str) -> str:
    """A name without case, accents, spaces and punctuation.

    >>> fold(" Duty-Cycle "), fold("C₀")
    ('dutycycle', 'c0')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def split_unit(name: str) -> tuple[str, str]:
    """A column's name, and the unit that follows it in brackets.

    >>> split_unit("C (kN)"), split_unit("Speed [r/min]"), split_unit("hours")
    (('C', 'kN'), ('Speed', 'r/min'), ('hours', ''))
    """
    match = _BRACKETED.fullmatch(name.strip()[:300])
    return (match[1], match[2]) if match else (name.strip(), "")


def parse_boolean(cell: str) -> bool | None:
    """Yes or no, or None for a missing cell."""
    word = text(cell).lower()
    if word in _MISSING:
        return None
    if word in _YES or word in _NO:
        return word in _YES
    raise ValueError(f"{quoted(cell)} is neither yes nor no.")
