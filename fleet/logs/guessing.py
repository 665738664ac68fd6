"""A first mapping for an uploaded file, from its titles and first cells. Its sender checks it before saving."""

import re
from collections import defaultdict

from fleet.batches import batches
from fleet.logs.mapping import Mapping, Series
from fleet.models import Equipment
from fleet.models.fields import key_of
from lifecalc.tables import fold, split_unit
from lifecalc.tables.dates import parse_time

MOST_SERIES = 100

_SPEED = re.compile(r"^(?!.*(wind|air ?speed)).*(rpm|speed|spd|drehzahl|vitesse|velocidad|r/min|1/min|\bhz\b)", re.I)
_SIGNAL = re.compile(r"power|torque|load|current|leistung|moment|puissance|couple|potencia|\bk?w\b|\bk?nm\b", re.I)
_SPREAD = re.compile(r"(?<![a-z])(min|max|std)|S[dD]$|Min|Max|deviation|setpoint|reactive")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.I)
_NAMES, _VALUES = ("varname", "tagname", "variable"), ("varvalue", "value")


def guess_mapping(titles: list[str], samples: list[list[str]], names: list[str]) -> Mapping:
    """`names` are those in the name column, if `name_column` found one."""
    cells = {title: some for title, some in zip(titles, samples, strict=True) if title and some}
    time = next((title for title, some in cells.items() if all(map(_is_time, some))), "")
    clock = next((title for title, some in cells.items() if all(map(_CLOCK.fullmatch, some))), "")
    tags = _tags([cell for some in cells.values() for cell in some])
    column = next((title for title, some in cells.items() if all(key_of(cell) in tags for cell in some)), "")
    name, value = name_column(titles)
    offered = names if name else [title for title in titles if title and title not in (time, clock, column)]
    return Mapping(
        time=time,
        time_of_day=clock if time and all(":" not in cell.removesuffix("00:00:00") for cell in cells[time]) else "",
        equipment_column="" if column == name else column,
        name_column=name,
        value_column=value,
        series=(_by_machine(offered) if column in ("", name) else ()) or (_series("", offered),),
    )


def name_column(titles: list[str]) -> tuple[str, str]:
    """The name and value columns of a file with one value a row, else two blanks."""
    name, value = (next((title for title in titles if fold(title) in usual), "") for usual in (_NAMES, _VALUES))
    return (name, value) if name and value else ("", "")


def _is_time(cell: str) -> bool:
    try:
        seconds = parse_time(cell, "dmy")[0]
    except ValueError:
        try:
            seconds = parse_time(cell, "mdy")[0]
        except ValueError:
            return False
    return seconds > 0


def _tags(candidates: list[str]) -> dict[str, str]:
    keys = {key_of(each) for each in candidates if each.isprintable()}
    machines = Equipment.objects.order_by()
    return {key: tag for some in batches(keys) for key, tag in machines.filter(key__in=some).values_list("key", "tag")}


def _by_machine(names: list[str]) -> tuple[Series, ...]:
    """Columns whose titles start or end with a machine's tag."""
    parts = {name: _ends(split_unit(name)[0][:100]) for name in names}
    tags = _tags([part for some in parts.values() for part in some])
    own = defaultdict(list)
    for name, some in parts.items():
        if tag := next((tags[key_of(part)] for part in some if key_of(part) in tags), None):
            own[tag].append(name)
    found = (_series(tag, some) for tag, some in own.items())
    return tuple(each for each in found if each.speed)[:MOST_SERIES]


def _ends(title: str) -> list[str]:
    breaks = [match.span() for match in re.finditer(r"[\s_.:/\\]+", title)]
    return sorted([title, *(title[:at] for at, _ in breaks), *(title[at:] for _, at in breaks)], key=len, reverse=True)


def _series(tag: str, names: list[str]) -> Series:
    """A column is taken only where it is the one that fits."""
    means = [name for name in names if not _SPREAD.search(split_unit(name)[0])]
    speeds = [name for name in means if _SPEED.search(name)]
    signals = [name for name in means if _SIGNAL.search(name) and name not in speeds]
    if tag and len(names) == 1 and not signals:
        speeds = names
    speed, signal = (found[0] if len(found) == 1 else "" for found in (speeds, signals))
    return Series(tag, speed, signal)
