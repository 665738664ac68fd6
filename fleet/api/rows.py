"""A table's row as JSON. Its fields come from the registry that import and export use."""

from functools import cache
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils.text import capfirst
from drf_spectacular.utils import PolymorphicProxySerializer, inline_serializer
from rest_framework import serializers

from fleet.api.fields import Day, OneOf, Time, TimeOrFlag
from fleet.api.resource import MOST_ROWS
from fleet.exchange.registry import tables
from fleet.exchange.spec import Column, Form, TableSpec, name_field
from lifecalc.web.fields import Body, Figure

RETIRED = "A time, true for now, or null. From then on it neither ages nor alerts."


class Row(Body):
    table: str

    def get_fields(self) -> dict[str, Any]:
        columns = {column.name: _field(column, tables()[self.table]) for column in tables()[self.table].columns}
        return {"id": serializers.IntegerField(read_only=True), **columns, **super().get_fields()}


class Link(serializers.CharField):
    """Another table's row, by its name."""

    def to_representation(self, value: Any) -> str:
        return str(getattr(value, name_field(type(value))))


def _field(column: Column, spec: TableSpec) -> Any:
    model_field, form = column.field, column.form
    blank = model_field.blank or (form is Form.LINK and not column.required)
    options: dict[str, Any] = {"required": column.required, "help_text": _help(column), "allow_null": blank}
    field: Any
    if not column.exported:
        return Day(write_only=True, **options)
    if form is Form.NUMBER:
        field = Figure(column.name, *_range(model_field), options["help_text"], column.required)
        field.allow_null = blank
    elif form is Form.WHOLE:
        low, high = _range(model_field)
        field = serializers.IntegerField(min_value=int(low), max_value=int(high), **options)
    elif form is Form.CHOICE:
        field = OneOf(column.choices, allow_blank=blank, **options)
    elif form is Form.FLAG:
        field = serializers.BooleanField(**options)
    elif form is Form.DAY:
        field = Day(**options)
    elif form in (Form.TIME, Form.TIME_OR_FLAG):
        zone = spec.zone_path.replace("__", ".").removesuffix("time_zone") + "zone"
        field = (Time if form is Form.TIME else TimeOrFlag)(zone, **options)
    elif form is Form.LINK:
        field = Link(max_length=300, allow_blank=blank, **options)
    else:
        field = serializers.CharField(max_length=model_field.max_length, allow_blank=blank, **options)
    # So values arrive under the model's names, as the services' faults do.
    field.source = model_field.name if model_field.name != column.name else None
    return field


def _range(model_field: Any) -> tuple[float, float]:
    def limits(kind: type[Any]) -> list[float]:
        return [each.limit_value for each in model_field.validators if isinstance(each, kind)]

    return max(limits(MinValueValidator)), min(limits(MaxValueValidator))


def _help(column: Column) -> str:
    if column.form is Form.TIME_OR_FLAG:
        return RETIRED
    if column.form is Form.LINK:
        return column.description
    return (column.help or f"{capfirst(column.field.verbose_name)}.") + (f" In {column.unit}." if column.unit else "")


@cache
def row_of(table: str) -> type[Row]:
    return type(f"{tables()[table].model.__name__}Serializer", (Row,), {"table": table, "__doc__": None})


def with_links(spec: TableSpec) -> QuerySet[Any]:
    """Rows with all that their JSON names, in one query."""
    links = [column.field.name for column in spec.columns if column.form is Form.LINK]
    if spec.zone_path:
        links.append(spec.zone_path.removesuffix("__time_zone"))
    rows = spec.model._default_manager.all()
    return rows.select_related(*links) if links else rows


def one_or_many(shape: type[Row], *counts: str) -> dict[str, Any]:
    """What a POST takes and gives, for the OpenAPI document."""
    name = shape.__name__.removesuffix("Serializer")
    fields: dict[str, Any] = {
        count: serializers.IntegerField() for count in ("created", "changed", "unchanged", *counts)
    }
    outcome = inline_serializer(f"{name}Outcome", {**fields, "results": shape(many=True)})
    sent: Any = [shape, shape(many=True, max_length=MOST_ROWS)]  # type: ignore[call-arg]
    answer = PolymorphicProxySerializer(f"{name}Answer", [shape, outcome], None, many=False)
    request = PolymorphicProxySerializer(f"{name}OrList", sent, None, many=False)
    return {"request": request, "responses": {200: answer, 201: answer}}
