"""How to read one kind of export, and the mappings that are saved by name."""

import math
import re
from dataclasses import asdict, dataclass, fields
from datetime import timedelta, timezone, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import NON_FIELD_ERRORS

from fleet.logs.intake import MOST_RPM
from fleet.logs.intervals import parse_interval
from fleet.logs.report import listed
from fleet.models import LogMapping
from fleet.models.fields import key_of, tidy
from fleet.rules.faults import Fault, refusal, reject

TAG = "{tag}"


@dataclass(frozen=True, slots=True)
class Series:
    """Where one machine's speed and signal stand. Without `equipment`, a column or TAG in the names says whose."""

    equipment: str = ""
    speed: str = ""
    signal: str = ""
    speed_scale: float | None = None


@dataclass(frozen=True, slots=True)
class Mapping:
    """With `name_column` and `value_column`, a row holds one value, and a series names variables, not columns."""

    time: str = ""
    series: tuple[Series, ...] = ()
    equipment_column: str = ""
    time_of_day: str = ""
    name_column: str = ""
    value_column: str = ""
    interval: str = ""
    fixed_speed: float | None = None
    running_above: float | None = None
    blank: float | None = None
    skip_unknown: bool = False
    time_zone: str = ""
    decimal: str = ""
    date_order: str = ""
    encoding: str = ""
    sheet: str = ""

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Mapping":
        known = {field.name: stored[field.name] for field in fields(cls) if field.name in stored}
        return cls(**{**known, "series": tuple(Series(**each) for each in stored.get("series", ()))})

    @property
    def columns(self) -> list[str]:
        """The names that the header must hold."""
        names = [self.time, self.time_of_day, self.equipment_column, self.name_column, self.value_column]
        if not self.name_column:
            names += [name for each in self.series for name in (each.speed, each.signal) if TAG not in name]
        return [name for name in dict.fromkeys(names) if name]

    def check(self) -> None:
        """Raises Rejected, by this class's field names."""
        found = [(name, message) for name, message in self._faults() if message]
        reject(Fault(0, name, message) for name, message in dict.fromkeys(found))

    def _faults(self) -> list[tuple[str, str]]:
        faults: list[tuple[str, str]] = []
        faults += [(NON_FIELD_ERRORS, self._series_fault(each)) for each in self.series or [Series()]]
        if not self.time:
            faults.append(("time", "Say which column holds the time."))
        if bool(self.name_column) != bool(self.value_column):
            faults.append(("value_column", "A file with one value a row needs both the name and the value column."))
        if self.fixed_speed is not None and not 0 < self.fixed_speed <= MOST_RPM:
            faults.append(("fixed_speed", f"The fixed speed must be above 0 and at most {MOST_RPM:,} r/min."))
        for name in ("running_above", "blank"):
            if not math.isfinite(getattr(self, name) or 0):
                faults.append((name, "Give a number."))
        for name, parse in (("interval", parse_interval), ("time_zone", parse_zone)):
            try:
                if written := getattr(self, name):
                    parse(written)
            except ValueError as error:
                faults.append((name, str(error)))
        tags = [key_of(each.equipment) for each in self.series]
        if len(set(tags)) < len(tags):
            faults.append((NON_FIELD_ERRORS, "Each machine can have only one speed. Name each machine once."))
        return faults

    def _series_fault(self, series: Series) -> str:
        patterned = [TAG in name for name in (series.speed, series.signal) if name]
        if self.fixed_speed is None and not series.speed:
            return "Say which column holds the speed. If there is none, give a fixed speed and a signal."
        if self.fixed_speed is not None and (series.speed or series.speed_scale or not series.signal):
            return "A fixed speed stands in for the speed column and its scale. It needs a signal that shows running."
        if series.speed_scale is not None and not 0 < series.speed_scale < math.inf:
            return "The speed scale must be a number above 0."
        if any(patterned) != all(patterned):
            return f"Put {TAG} in the names of both the speed and the signal, or of neither."
        ways = [series.equipment, self.equipment_column, any(patterned)]
        if not any(ways):
            return "Say which machine this is: give its tag, or the column that holds the tags."
        return "Give either the machine's tag or a column of tags, not both." if sum(map(bool, ways)) > 1 else ""


def parse_zone(written: str) -> tzinfo:
    """A zone by its name, or a fixed offset.

    >>> str(parse_zone("Europe/Paris")), str(parse_zone("UTC-5"))
    ('Europe/Paris', 'UTC-05:00')
    """
    if match := re.fullmatch(r"(?:UTC|GMT)? ?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?", written.strip(), re.IGNORECASE):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(offset if match[1] == "+" else -offset)
    try:
        return ZoneInfo(written.strip())
    except (KeyError, ValueError, OSError):
        raise ValueError("There is no such time zone. Write one like Europe/Paris, UTC or UTC+01:00.") from None


def check_name(name: str) -> str:
    if not 0 < len(name := tidy(name)) <= 100 or not name.isprintable():
        raise refusal("A mapping's name must be plain text of 1 to 100 characters.", "save_as")
    return name


def save_mapping(name: str, mapping: Mapping) -> None:
    """Replaces one of the same name."""
    mapping.check()
    values = {"name": check_name(name), "settings": mapping.as_json()}
    LogMapping.objects.update_or_create(key=key_of(name), defaults=values)


def saved_mapping(name: str) -> Mapping:
    if name.isprintable() and (saved := LogMapping.objects.filter(key=key_of(name)).first()):
        return Mapping.from_json(saved.settings)
    names = list(LogMapping.objects.values_list("name", flat=True))
    known = f"The saved ones are: {listed(names)}." if names else "None has been saved yet."
    raise refusal(f"There is no mapping called {name!r}. {known}")
