"""The stored assessment of each bearing in service."""

from typing import Any

from django.db.models import Q
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.fields import MOST_ID, OneOf, Time
from fleet.api.filters import PageQuery, by_choice, by_day, by_flag, query_of
from fleet.api.resource import Resource
from fleet.models import Installation
from scheduling.api.bearings import bearing_filters
from scheduling.models import IN_SERVICE, Assessment, Status
from scheduling.status import FIGURES, status_row

NOT_ASSESSED = {"code": "not_assessed", "message": "This bearing is waiting to be assessed."}
ORDERS = {"id": ("pk",), "urgency": ("assessment__urgency", "pk")}


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class StatusSerializer(serializers.ModelSerializer[Any]):
    installation = serializers.IntegerField()
    equipment = serializers.CharField()
    position = serializers.CharField()
    bearing = serializers.CharField()
    installed = Time()
    status = OneOf([each.value for each in IN_SERVICE])
    site = serializers.CharField()
    warnings = WarningSerializer(many=True)
    pending = serializers.BooleanField(help_text="The facts have changed, and these figures do not show it yet.")
    assessed_at = Time(allow_null=True)

    class Meta:
        model = Assessment
        fields = (
            *("equipment", "position", "bearing", "installed", *FIGURES, "site", "warnings"),
            *("installation", "pending", "assessed_at"),
        )

    def to_representation(self, instance: Installation) -> dict[str, Any]:
        machine = instance.equipment
        figures, state = getattr(instance, "assessment", None), getattr(machine, "state", None)
        # A bearing that was just fitted, or put back in service, is listed all the same.
        assessed = figures is not None and figures.status in IN_SERVICE
        if figures is None or not assessed:
            figures = Assessment(status=Status.UNKNOWN.value, warnings=[NOT_ASSESSED])
        assessed_at = state.assessed_at if state and assessed else None
        more = {
            "installation": instance.pk,
            "pending": not assessed or state is None or state.stale,
            "assessed_at": assessed_at and assessed_at.astimezone(machine.zone),
        }
        return super().to_representation(status_row(instance, figures) | more)


def _with_status(wanted: list[str]) -> Q:
    if Status.UNKNOWN in wanted:
        return ~Q(assessment__status__in=set(IN_SERVICE) - set(wanted)) | Q(assessment=None)
    return Q(assessment__status__in=wanted)


class StatusQuery(PageQuery):
    order = OneOf(
        ORDERS,
        default="id",
        help_text="By `id` no row moves between pages. By `urgency` the most urgent are first, and bearings that have "
        "never been assessed are left out.",
    )


FILTERS = {
    **bearing_filters(""),
    "status": by_choice([each.value for each in IN_SERVICE], _with_status),
    "replace_before": by_day("assessment__replace_by__lt", "`replace_by` is before this day."),
    "stale_meter": by_flag(Q(assessment__stale_meter=True), "Its hours have not been reported for too long."),
    "pending": by_flag(Q(equipment__state__stale=True) | Q(assessment=None), "It is waiting to be reassessed."),
}
ListQuery = query_of(FILTERS, StatusQuery)


class Statuses(Resource):
    filters = FILTERS

    @extend_schema(
        summary="Life used, dates and status of each bearing in service",
        parameters=[ListQuery],
        responses=StatusSerializer(many=True),
    )
    def list(self, request: Request) -> Response:
        query, now = self.query(ListQuery), timezone.now()
        # By the facts, which know of a removal or a retirement before the next assessment does.
        rows = Installation.objects.filter(removed=None).exclude(equipment__retired__lte=now)
        if query["order"] == "urgency":
            # As a range, which leads SQLite to the index.
            rows = rows.filter(assessment__urgency__gte=-MOST_ID)
        rows = rows.select_related("equipment__site", "equipment__state", "bearing", "assessment")
        return self.page(rows, query, StatusSerializer, ORDERS[query["order"]])
