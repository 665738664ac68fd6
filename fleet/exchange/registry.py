"""The one list of tables. An app above adds its own by calling `register` in its `exchange` module."""

import re
from functools import cache

from django.utils.module_loading import autodiscover_modules

from fleet.exchange.machine_list import MACHINE_LIST
from fleet.exchange.spec import TableSpec
from fleet.exchange.tables import FLEET_TABLES
from lifecalc.tables import fold

_TABLES = {spec.name: spec for spec in FLEET_TABLES}


def register(spec: TableSpec) -> None:
    _TABLES[spec.name] = spec


@cache
def _discover() -> None:
    autodiscover_modules("exchange")


def tables() -> dict[str, TableSpec]:
    """By name, each after those that it links to."""
    _discover()
    return _TABLES


def importable() -> dict[str, TableSpec]:
    """The tables, and the machine list, which is read but never stored or written as such."""
    specs = list(tables().values())
    specs.insert(specs.index(tables()["equipment"]) + 1, MACHINE_LIST)
    return {spec.name: spec for spec in specs}


def table_named(name: str) -> TableSpec | None:
    """The one table that a file's or a sheet's name speaks of, as in `Duty cycles` or `readings-2026 (1)`."""
    words = [fold(word) for word in re.findall(r"[^\W\d_]+", name[:200])]
    phrases = {"".join(words[start : start + count]) for start in range(len(words)) for count in (1, 2)}
    for wanted in ({"".join(words)}, phrases):
        found = [spec for spec in tables().values() if _forms(spec) & wanted]
        if len(found) == 1:
            return found[0]
    return None


def _forms(spec: TableSpec) -> set[str]:
    singular = {fold(name).removesuffix("s") for name in (spec.name, *spec.aliases)}
    return singular | {f"{name}s" for name in singular}
