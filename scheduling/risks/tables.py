"""The two lists of the risk page, on screen and as rows for export."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import django_tables2 as tables
from django.db.models import F, OrderBy, QuerySet
from django.urls import reverse
from django.utils.html import format_html

from fleet.batches import batches
from fleet.listing import NUMBER, WIDE, Table
from lifecalc.figures import chance
from scheduling.models import Assessment
from scheduling.risks.ranking import HORIZONS, is_extrapolated, model_name
from scheduling.templatetags.bearings import doubts
from scheduling.views.bearing_list import BearingTable

FIGURES = ("risk_90_days_percent", "risk_to_shutdown_percent", "model", "extrapolated")
BEARING_COLUMNS = ("equipment", "position", "bearing", "criticality", "life_used_percent", *FIGURES)
MACHINE_COLUMNS = ("equipment", "name", "criticality", "bearings", "bearings_unknown", *FIGURES)


def _with_note(text: str, note: str) -> str:
    return format_html("{}<small>{}</small>", text, note)


class ChanceColumn(tables.Column):
    def __init__(self, title: str, horizon: str) -> None:
        super().__init__(title, attrs=NUMBER, initial_sort_descending=True)
        self.horizon = horizon

    def render(self, value: float, record: Any, table: "RiskTable") -> str:
        past = any(is_extrapolated(each, self.horizon) for each in table.bearings_of(record))
        return _with_note(chance(value), "extrapolated" if past else "")

    def order(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[QuerySet[Any], bool]:
        ordering = OrderBy(F(self.horizon), descending=is_descending, nulls_last=True)
        return queryset.order_by(ordering, *queryset.query.order_by), True


class RiskTable(Table):
    weight = tables.Column("Criticality", initial_sort_descending=True)
    soon = ChanceColumn("Next 90 days", "soon")
    shutdown = ChanceColumn("Before the shutdown", "shutdown")
    model = tables.Column("Model", empty_values=(), orderable=False)

    def bearings_of(self, record: Any) -> list[Assessment]:
        return [record]

    def render_model(self, record: Any) -> str:
        bearings = self.bearings_of(record)
        notes = dict.fromkeys(filter(None, map(doubts, bearings)))
        return _with_note(_models(bearings), "; ".join(notes))


class BearingRiskTable(RiskTable):
    machine = BearingTable.base_columns["machine"]
    life_used_percent = BearingTable.base_columns["life_used_percent"]

    class Meta:
        sequence = ("machine", "weight", "life_used_percent", "...")

    def render_weight(self, record: Assessment) -> str:
        return record.equipment.get_criticality_display()


class MachineRiskTable(RiskTable):
    tag = tables.Column("Machine", attrs=WIDE)
    bearings = tables.Column("Bearings", attrs=NUMBER, initial_sort_descending=True)

    shown: dict[int, list[Assessment]] | None = None

    class Meta:
        sequence = ("tag", "weight", "bearings", "...")

    def bearings_of(self, record: dict[str, Any]) -> list[Assessment]:
        if self.shown is None:
            self.shown = _bearings_by_machine(row.record for row in self.paginated_rows)
        return self.shown[record["equipment_id"]]

    def render_tag(self, record: dict[str, Any]) -> str:
        url = reverse("equipment", args=[record["equipment_id"]])
        return format_html('<a href="{}"><b>{}</b></a><small>{}</small>', url, record["tag"], record["name"])

    def render_weight(self, record: dict[str, Any]) -> str:
        return str(record["criticality"]).capitalize()

    def render_bearings(self, value: int, record: dict[str, Any]) -> str:
        unknown = value - record["known"]
        return _with_note(str(value), f"{unknown} unknown, not counted" if unknown else "")


def _bearings_by_machine(machines: Iterable[dict[str, Any]]) -> dict[int, list[Assessment]]:
    found = defaultdict(list)
    ids = [machine["equipment_id"] for machine in machines]
    for each in Assessment.objects.filter(equipment_id__in=ids, risk_90_days_percent__isnull=False):
        found[each.equipment_id].append(each)
    return found


def _models(bearings: list[Assessment]) -> str:
    return ", ".join(sorted({model_name(each) for each in bearings}))


def _figures(chances: Iterable[float | None], bearings: list[Assessment]) -> list[object]:
    past = any(is_extrapolated(each, horizon) for each in bearings for horizon in HORIZONS)
    return [*(each and round(each, 4) for each in chances), _models(bearings), past]


def bearing_rows(ranked: QuerySet[Any]) -> Iterator[list[object]]:
    for each in ranked.iterator():
        names = [each.equipment.tag, each.installation.position, each.installation.bearing.designation]
        figures = _figures((each.soon, each.shutdown), [each])
        yield [*names, each.equipment.criticality, round(each.life_used_percent, 2), *figures]


def machine_rows(ranked: QuerySet[Any, Any]) -> Iterator[list[object]]:
    for machines in batches(ranked):
        bearings = _bearings_by_machine(machines)
        for each in machines:
            figures = _figures((each["soon"], each["shutdown"]), bearings[each["equipment_id"]])
            counts = [each["bearings"], each["bearings"] - each["known"]]
            yield [each["tag"], each["name"], each["criticality"], *counts, *figures]
