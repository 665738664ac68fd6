"""Columns of times as arrays."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from lifecalc.tables.dates import DAY_S, FIRST_YEAR, LAST_YEAR, full_year

_CLOCK = r"(?:[T ](?P<H>\d\d):(?P<M>\d\d)(?::(?P<S>\d\d)(?:\.(?P<f>\d{1,9}))?)?"
_CLOCK += r"(?:(?P<Z>Z)|(?P<sign>[-+])(?P<oh>\d\d):?(?P<om>\d\d))?)?"
_ISO = re.compile(r"(?P<y>\d{4})[-/](?P<m>\d\d)[-/](?P<d>\d\d)" + _CLOCK, re.ASCII)
_LOCAL = {
    "dmy": re.compile(r"(?P<d>\d\d)[-./](?P<m>\d\d)[-./](?P<y>\d{4}|\d\d)" + _CLOCK, re.ASCII),
    "mdy": re.compile(r"(?P<m>\d\d)[-./](?P<d>\d\d)[-./](?P<y>\d{4}|\d\d)" + _CLOCK, re.ASCII),
}
_FULL_YEARS = np.array([full_year(year) for year in range(100)])
_MONTH_STARTS = np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]").astype(np.int64)


@dataclass(frozen=True, slots=True)
class Instants:
    """Seconds since 1970 in UTC. A time that a clock change repeats is taken at its first passing, and `later_s` says
    how much later the second one is (else 0). A time that the change `skipped` is read by the old clock."""

    seconds: NDArray[np.float64]
    later_s: NDArray[np.float64]
    skipped: NDArray[np.bool_]


@dataclass(frozen=True, slots=True)
class Times:
    """Times as written: wall-clock seconds since 1970 (NaN if missing), and the offset (NaN if none was written)."""

    wall_s: NDArray[np.float64]
    offset_s: NDArray[np.float64]
    date_only: NDArray[np.bool_]

    def __getitem__(self, which: NDArray[np.bool_] | NDArray[np.intp] | slice) -> "Times":
        return Times(self.wall_s[which], self.offset_s[which], self.date_only[which])

    def utc(self, zone: tzinfo) -> Instants:
        """The instants, taking times without an offset in `zone`."""
        first, second = self.offset_s.copy(), self.offset_s.copy()
        local = np.isnan(self.offset_s) & ~np.isnan(self.wall_s)
        if local.any():
            first[local], second[local] = _zone_offsets(self.wall_s[local], zone)
        return Instants(self.wall_s - first, np.where(first > second, first - second, 0.0), first < second)


def _offset_at(wall_s: float, zone: tzinfo, fold: int) -> float:
    moment = (datetime(1970, 1, 1) + timedelta(seconds=wall_s)).replace(tzinfo=zone, fold=fold)
    return (moment.utcoffset() or timedelta()).total_seconds()


def _zone_offsets(wall_s: NDArray[np.float64], zone: tzinfo) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    days, day_of = np.unique(wall_s // DAY_S * DAY_S, return_inverse=True)
    starts = np.array([_offset_at(day, zone, 0) for day in days.tolist()])
    ends = np.array([_offset_at(day + DAY_S, zone, 1) for day in days.tolist()])
    first, second = starts[day_of], starts[day_of]
    changing = (starts != ends)[day_of]
    moments, moment_of = np.unique(wall_s[changing], return_inverse=True)
    for fold, offsets in enumerate((first, second)):
        offsets[changing] = np.array([_offset_at(moment, zone, fold) for moment in moments.tolist()])[moment_of]
    return first, second


def parse_uniform(cells: list[str], order: str | None) -> Times | None:
    """A whole column at once if every cell is a valid time with its digits in the same places, else None."""
    match = _ISO.fullmatch(cells[0]) or (_LOCAL[order].fullmatch(cells[0]) if order in _LOCAL else None)
    grid = _grid(cells, match) if match else None
    if match is None or grid is None:
        return None

    def number(name: str) -> NDArray[np.int64]:
        total = np.zeros(len(cells), np.int64)
        for place in range(*match.span(name)):
            total = total * 10 + (grid[:, place] - ord("0"))
        return total

    year, month, day, hour, minute, second = map(number, "ymdHMS")
    year = _FULL_YEARS[year] if len(match["y"]) == 2 else year
    wrong = (year < FIRST_YEAR) | (year > LAST_YEAR) | (month < 1) | (month > 12) | (day < 1)
    if (wrong | (hour > 23) | (minute > 59) | (second > 59) | (number("oh") > 14) | (number("om") > 59)).any():
        return None
    months = (year - FIRST_YEAR) * 12 + month - 1
    days = _MONTH_STARTS[months] + day - 1
    if (days >= _MONTH_STARTS[months + 1]).any():
        return None
    wall_s = days * DAY_S + hour * 3600 + minute * 60 + (second + number("f") / 10 ** len(match["f"] or ""))
    offset_s = np.full(len(cells), 0.0 if match["Z"] else np.nan)
    if match["sign"]:
        offset_s = (number("oh") * 3600.0 + number("om") * 60) * (1 if match["sign"] == "+" else -1)
    return Times(wall_s, offset_s, np.full(len(cells), match["H"] is None))


def _grid(cells: list[str], match: re.Match[str]) -> NDArray[np.uint8] | None:
    """The cells' bytes, a row each, if all have digits where the first has, and its very signs elsewhere."""
    data = ("\n".join(cells) + "\n").encode(errors="replace")
    if len(data) != len(cells) * (match.end() + 1):
        return None
    grid = np.frombuffer(data, np.uint8).reshape(len(cells), -1)
    shape = np.frombuffer(data.translate(bytes.maketrans(b"123456789", b"0" * 9)), np.uint8).reshape(grid.shape)
    return grid if (shape == shape[0]).all() else None
