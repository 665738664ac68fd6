"""The spellings of one date or time."""

import math
import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from lifecalc.tables.cells import fold, is_missing, narrow
from lifecalc.tables.errors import quoted
from lifecalc.tables.numbers import EITHER

DAY_S = 86_400
FIRST_YEAR, LAST_YEAR = 1900, 2200
# Wall-clock seconds since 1970; the offset from UTC in seconds (NaN if none is written); whether it is a date alone.
Parsed = tuple[float, float, bool]

_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH_DAYS = 25_569
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
# IST is left out, as India, Ireland and Israel share it. CST is North America's.
_ZONE_HOURS = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2},
    **{"EET": 2, "EEST": 3, "MSK": 3, "SAST": 2, "SGT": 8, "HKT": 8, "JST": 9, "KST": 9, "NZST": 12, "NZDT": 13},
    **{"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "HST": -10, "AKST": -9, "AKDT": -8},
    **{"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
}
_SPLIT = re.compile(r"(.*?)(?:(?:,?\s+(?:at\s+|-\s+)?|(?<=\d)[Tt_])(\d{1,2}(?::\d\d|h\d\d|\s?[AaPp]\.?[Mm]).*))?")
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?|uhr)?"
    r"\s*([a-z]{1,4})?\s*(?:([-+])(\d{1,2}):?(\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-./年]) ?(\d{1,2}) ?[-./月] ?(\d{1,4})[.日]?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)(\d\d)?(Z|[-+]\d{4})?)?", re.ASCII)
_NUMBER = re.compile(r"\d{5,13}(?:[.,]\d+)?", re.ASCII)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+", re.IGNORECASE)


def order_shown(cell: str) -> str | None:
    """The order of day and month that a cell proves; EITHER if it has two readings; None if it tells nothing.

    >>> [order_shown(cell) for cell in ("13/04/2026", "4/13/26 6:00", "03/04/2026", "04/04/2026", "2026-04-03")]
    ['dmy', 'mdy', 'either', None, None]
    """
    match = _NUMERIC.match(_WEEKDAY.sub("", narrow(cell)))
    if not match or len(match[1]) > 2 or int(match[1]) == int(match[3]):
        return None
    fitting = [order for order in ("dmy", "mdy") if _is_day(match[0], order)]
    return EITHER if len(fitting) == 2 else fitting[0] if fitting else None


def year_may_lead(cells: Iterable[str]) -> bool:
    """Whether dates such as 26-03-01 and 26-03-02 look more like days of one year than like one day of many years.

    >>> year_may_lead(["26-03-01", "26-03-02"]), year_may_lead(["26-03-25", "27-03-25"])
    (True, False)
    """
    days = {match.groups() for cell in cells if (match := re.match(r"\s*(\d\d)[-/](\d\d)[-/](\d\d)(?!\d)", cell))}
    varies = len({day[2] for day in days}) > len({day[0] for day in days})
    return varies and all(_is_day("-".join(day), "ymd") for day in days)


def _is_day(day: str, order: str) -> bool:
    try:
        _days(day, order)
    except ValueError:
        return False
    return True


def parse_time(cell: str, order: str) -> Parsed:
    """A cell's date or time; NaN seconds if it is missing.

    >>> parse_time("02-Jan-70 1:00:00 AM EST", "dmy"), parse_time("25570", "dmy")
    ((90000.0, -18000.0, False), (86400.0, nan, True))
    """
    if is_missing(cell):
        return math.nan, math.nan, False
    written = " ".join(narrow(cell).split())
    try:
        if match := _COMPACT.fullmatch(written):
            clock = f" {match[4]}:{match[5]}:{match[6] or '00'}{match[7] or ''}" if match[4] else ""
            written = f"{match[1]}-{match[2]}-{match[3]}{clock}"
        if _NUMBER.fullmatch(written):
            return _from_number(float(written.replace(",", ".")))
        day, clock = _SPLIT.fullmatch(written).groups()  # type: ignore[union-attr]
        seconds, offset = _clock(clock) if clock else (0.0, math.nan)
        return _days(day, order) * DAY_S + seconds, offset, not clock
    except ValueError as error:
        reason = str(error) or "Write it like 2026-04-13 or 2026-04-13 14:30"
        raise ValueError(f"{quoted(cell)} is not a date. {reason}.") from None


def full_year(year: int) -> int:
    """Two-digit years run from 1969 to 2068, as in POSIX."""
    return year + (1900 if year >= 69 else 2000)


def _from_number(number: float) -> Parsed:
    if 20_000 <= number < 80_000:
        return float(round((number - _EXCEL_EPOCH_DAYS) * DAY_S)), math.nan, number.is_integer()
    for per_second in (1, 1000):
        if 6e8 <= number / per_second < 4e9:
            return number / per_second, 0.0, False
    raise ValueError


@lru_cache(maxsize=4096)
def _days(written: str, order: str) -> int:
    written = _WEEKDAY.sub("", written)
    if match := _NUMERIC.fullmatch(written):
        places = dict(zip("ymd" if len(match[1]) == 4 else order, (match[1], match[3], match[4]), strict=True))
        year, month, day = places["y"], int(places["m"]), int(places["d"])
    else:
        year, month, day = _with_month_name(written)
    if len(year) not in (2, 4):
        raise ValueError
    number = full_year(int(year)) if len(year) == 2 else int(year)
    if not FIRST_YEAR <= number <= LAST_YEAR:
        raise ValueError(f"The year must be from {FIRST_YEAR} to {LAST_YEAR}")
    if not 1 <= month <= 12:
        raise ValueError(f"There is no month {month}; a column keeps one order of day and month")
    try:
        return date(number, month, day).toordinal() - _EPOCH
    except ValueError:
        name = _MONTH_NAMES[month - 1].split()[0].title()
        raise ValueError(f"{name} {number} has no day {day}; write a day that exists, like 2026-04-13") from None


def _with_month_name(written: str) -> tuple[str, int, int]:
    numbers = re.findall(r"[0-9]+", written)
    words = [fold(word) for word in re.findall(r"[^\W\d_]{3,}", written)]
    months = [
        month
        for month, names in enumerate(_MONTH_NAMES, 1)
        if len(words) == 1 and any(name.startswith(words[0]) for name in names.split())
    ]
    if len(numbers) != 2 or len(months) != 1:
        raise ValueError
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return year, months[0], int(day[:4])


@lru_cache(maxsize=4096)
def _clock(written: str) -> tuple[float, float]:
    match = _CLOCK.fullmatch(written)
    if not match:
        raise ValueError
    hour, minute, second = int(match[1]), int(match[2] or 0), float((match[3] or "0").replace(",", "."))
    if match[4] and hour <= 12:
        hour = hour % 12 + (12 if match[4].lower() == "p" else 0)
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second >= 61 or seconds > DAY_S:
        raise ValueError("The clock has no such time")
    return seconds, _offset(*match.group(5, 6, 7, 8))


def _offset(zone: str | None, sign: str | None, hours: str | None, minutes: str | None) -> float:
    if hours:
        if int(hours) > 14 or int(minutes or 0) > 59:
            raise ValueError("There is no such offset from UTC")
        return (int(hours) * 3600.0 + int(minutes or 0) * 60) * (-1 if sign == "-" else 1)
    if zone and zone.upper() not in _ZONE_HOURS:
        raise ValueError(f"The zone {zone} is unknown or has several meanings; write an offset such as +05:30")
    return _ZONE_HOURS[zone.upper()] * 3600.0 if zone else math.nan
