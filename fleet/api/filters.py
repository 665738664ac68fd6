"""A list's query string. Each filter is a field whose value is read into a condition."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Exists, OuterRef, Q
from rest_framework import serializers

from fleet.api.fields import Day, OneOf, Time, row_id, text
from fleet.api.paging import LARGEST_PAGE, PAGE_SIZE
from fleet.clock import instant
from fleet.exchange.spec import Column, Form, TableSpec
from fleet.models import Equipment, Site
from fleet.models.fields import KeyField, key_of
from lifecalc.web.fields import Body


@dataclass(frozen=True)
class Filter:
    field: Any
    condition: Callable[[Any], Q]


Filters = Mapping[str, Filter]


class PageQuery(Body):
    page_size = serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE, default=PAGE_SIZE)
    cursor = text(100, "From the address in `next`.")


def query_of(filters: Filters, base: type[PageQuery] = PageQuery) -> type[PageQuery]:
    return type("Query", (base,), {name: each.field for name, each in filters.items()})


def by_name(path: str, help_text: str = "Its name, in any letter case.") -> Filter:
    """`path` leads to a key."""
    return Filter(text(300, help_text), lambda name: Q(**{path: key_of(name)}))


def by_site(machine_path: str, *, in_machine_order: bool = False) -> Filter:
    """As a subquery. Given a join, SQLite starts from the site and sorts all its rows for each page."""

    def condition(name: str) -> Q:
        machines = Equipment.objects.filter(site__key=key_of(name))
        if in_machine_order:
            return Q(**{f"{machine_path}__in": machines})
        return Q(Exists(machines.filter(pk=OuterRef(machine_path))))

    return Filter(text(300, "The name of the machine's site."), condition)


def by_id(path: str, help_text: str) -> Filter:
    return Filter(row_id(help_text), lambda pk: Q(**{path: pk}))


def by_choice(values: Collection[str], condition: Callable[[list[str]], Q]) -> Filter:
    field = serializers.ListField(child=OneOf(values), required=False, help_text="One, or several with commas.")
    return Filter(field, condition)


def by_flag(condition: Q, help_text: str) -> Filter:
    field = serializers.BooleanField(required=False, help_text=help_text)
    return Filter(field, lambda wanted: condition if wanted else ~condition)


def by_day(lookup: str, help_text: str) -> Filter:
    return Filter(Day(required=False, help_text=help_text), lambda day: Q(**{lookup: day}))


def by_time(lookup: str, zone_path: str, help_text: str) -> Filter:
    def condition(written: date) -> Q:
        zones = set(Site.objects.order_by().values_list("time_zone", flat=True)) or {"UTC"}
        moments = {zone: instant(written, ZoneInfo(zone)) for zone in zones}
        if len(set(moments.values())) == 1:
            return Q(**{lookup: moments.popitem()[1]})
        return Q(*(Q(**{zone_path: zone, lookup: moment}) for zone, moment in moments.items()), _connector=Q.OR)

    return Filter(Time(required=False, help_text=f"{help_text} With no offset, on each site's own clock."), condition)


def table_filters(spec: TableSpec) -> dict[str, Filter]:
    """By each part of the natural key, by each link, choice and flag, and by period."""
    filters = {name: each for column in spec.columns for name, each in _column_filters(spec, column).items()}
    if "equipment" in spec.key:
        filters["site"] = by_site("equipment_id")
    if len(spec.key) == 1:
        filters["q"] = by_name("key__contains", f"A part of the {spec.key[0]}.")
    return filters


def _column_filters(spec: TableSpec, column: Column) -> dict[str, Filter]:
    name, path, in_key = column.name, column.field.name, column.name in spec.key
    match column.form:
        case Form.LINK:
            return {name: by_name(f"{path}__key")}
        case Form.CHOICE:
            return {name: by_choice(column.choices, lambda values: Q(**{f"{path}__in": values}))}
        case Form.FLAG:
            return {name: by_flag(Q(**{path: True}), column.help)}
        case Form.TEXT if in_key:
            keys = (each for each in spec.model._meta.fields if isinstance(each, KeyField) and each.source == path)
            return {name: by_name(next(keys).name)}
        case Form.TIME | Form.DAY if in_key:
            periods = {name: ("exact", "is"), "since": ("gte", "is at or after"), "before": ("lt", "is before")}
            return {
                title: by_day(f"{path}__{lookup}", f"`{name}` {words} this.")
                if column.form is Form.DAY
                else by_time(f"{path}__{lookup}", spec.zone_path, f"`{name}` {words} this.")
                for title, (lookup, words) in periods.items()
            }
        case Form.TIME | Form.TIME_OR_FLAG if column.field.null:
            return {name: by_flag(~Q(**{path: None}), f"Whether `{name}` is set.")}
    return {}
