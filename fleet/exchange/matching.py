"""Which of a file's columns is which of a table's."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from fleet.exchange import units
from fleet.exchange.options import Options
from fleet.exchange.spec import Column, Form, TableSpec
from lifecalc.tables import Table, TableError, fold, split_unit, text

MAPPED, NAMED, ALIAS = range(3)
_CLOCK = re.compile(r"\d{1,2}:\d\d.*")


@dataclass(frozen=True)
class Binding:
    """A column of the table, and where the file has it. `clock` is a second place that holds the time of day."""

    column: Column
    place: int
    unit: str = ""
    clock: int | None = None


@dataclass
class Match:
    bindings: list[Binding] = field(default_factory=list)
    constants: dict[str, str] = field(default_factory=dict)
    spare: list[int] = field(default_factory=list)
    faults: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def names(self) -> set[str]:
        return {binding.column.name for binding in self.bindings} | set(self.constants)


class Vocabulary:
    """The titles that a table's columns answer to."""

    def __init__(self, spec: TableSpec) -> None:
        self.symbols = {symbol: column for column in spec.columns for symbol in column.symbols}
        self.words = {fold(alias): (column, ALIAS) for column in spec.columns for alias in column.aliases}
        for column in spec.columns:
            self.words[fold(_without_unit(column.name, column)[0])] = self.words[fold(column.name)] = (column, NAMED)

    def find(self, title: str) -> tuple[Column, int] | None:
        name = split_unit(title)[0].rstrip("*: ")
        if found := self._find(title) or self._find(name):
            return found
        stem, unit = _last_word(name)
        found = self._find(stem)
        return found if found and units.spellings(found[0].unit, unit) else None

    def _find(self, name: str) -> tuple[Column, int] | None:
        return (self.symbols[name], ALIAS) if name in self.symbols else self.words.get(fold(name))


def _last_word(name: str) -> tuple[str, str]:
    """`radial_lbf`, `C in N` and `C/N` as a stem and what may be a unit."""
    match = re.fullmatch(r"(.+?)(?: in |[_ ,/-]+|(?=°))([^_ ,-]+)", name[:200])
    return (match[1], match[2]) if match else (name, "")


def _without_unit(title: str, column: Column) -> tuple[str, str]:
    name, unit = split_unit(title)
    if unit:
        return name, unit
    stem, unit = _last_word(name.rstrip("*: "))
    if units.spellings(column.unit, unit):
        return stem, unit
    # A name such as radial_N_per_unit carries its unit in the middle.
    inner = re.search(r"[_ ]([A-Za-z]+)[_ ]per[_ ]unit$", name, re.IGNORECASE)
    return name, inner[1] if inner and units.spellings(column.unit, inner[1]) else ""


def match_columns(spec: TableSpec, table: Table, samples: list[list[str]], options: Options) -> Match:
    match = Match()
    candidates = _candidates(spec, table, options, match)
    for name, value in options.constants.items():
        if name in spec.names:
            match.constants[name] = value
            candidates.pop(name, None)
    for name, found in candidates.items():
        if binding := _bind(spec.column(name), sorted(found), table, samples, match):
            match.bindings.append(binding)
    used = {place for binding in match.bindings for place in (binding.place, binding.clock)}
    match.spare = [place for place in range(len(table.header)) if place not in used]
    return match


def _candidates(spec: TableSpec, table: Table, options: Options, match: Match) -> dict[str, list[tuple[int, int]]]:
    """For each column's name, the (rank, place) of the titles that could be it."""
    chosen = {int(place): name for place, name in options.by_place.items() if name in ("", *spec.names)}
    for name, title in [*(("", title) for title in options.ignore), *options.mapping.items()]:
        try:
            if name in ("", *spec.names) and (place := table.find(title)) is not None:
                chosen[place] = name
        except TableError as error:
            match.faults.append((title, str(error)))
    required = [column.name for column in spec.columns if column.required and column.name not in options.constants]
    if not table.has_header and not chosen and len(required) == len(table.header):
        chosen = dict(enumerate(required))
        match.notes.append(f"There is no header, so the columns were taken as {', '.join(required)}.")
    vocabulary = Vocabulary(spec)
    candidates = defaultdict(list)
    for place, title in enumerate(table.header):
        if place in chosen:
            candidates[chosen[place]].append((MAPPED, place))
        elif found := vocabulary.find(title):
            candidates[found[0].name].append((found[1], place))
    candidates.pop("", None)
    return candidates


def _bind(
    column: Column, found: list[tuple[int, int]], table: Table, samples: list[list[str]], match: Match
) -> Binding | None:
    clocks = [place for _, place in found if samples[place] and all(map(_CLOCK.fullmatch, samples[place]))]
    if column.form is Form.TIME and len(found) == 2 and len(clocks) == 1:
        return Binding(column, next(place for _, place in found if place not in clocks), clock=clocks[0])
    best = [place for rank, place in found if rank == found[0][0]]
    if len(best) > 1:
        titles = " and ".join(f"'{table.header[place]}'" for place in best)
        match.faults.append(("", f"The columns {titles} could each be {column.name}. Rename or ignore all but one."))
        return None
    return bind(column, best[0], table, match)


def bind(column: Column, place: int, table: Table, match: Match, *, named: bool = True) -> Binding | None:
    """The binding of a title, with the unit that the row under it states, or the title itself if `named`."""
    title = table.header[place]
    # Spaced out as `C K N`, the column's own name would seem to end in newtons.
    own_name = fold(title) == fold(column.name) and not split_unit(title)[1]
    in_title = _without_unit(column.name if own_name else title, column)[1] if named else ""
    stated = [text(unit) for unit in (in_title, table.units[place]) if unit and column.unit]
    meanings = {tuple(units.spellings(column.unit, unit)) for unit in stated}
    if () in meanings:
        known = ", ".join(units.allowed(column.unit))
        match.faults.append((title, f"The unit {' or '.join(stated)} does not fit {column.name}. Use {known}."))
    elif len(meanings) > 1:
        match.faults.append((title, f"The header says {stated[0]}, but the row under it says {stated[1]}."))
    else:
        if not stated and column.unit in ("kN", "°C", "kW"):
            match.notes.append(f"Column {title} states no unit, and was read in {column.unit}.")
        return Binding(column, place, stated[0] if stated else column.unit)
    return None
