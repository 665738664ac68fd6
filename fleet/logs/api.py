"""`POST /api/v1/logs/`: rows of operating logs, stored all or nothing."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.logs.intake import Incoming
from fleet.logs.intervals import parse_interval
from fleet.logs.machines import Machines
from fleet.logs.storing import store_rows
from fleet.models.fields import finite
from fleet.services import Fault, Rejected
from lifecalc.tables import Times
from lifecalc.tables.dates import Parsed, parse_time
from lifecalc.web.fields import Body

MOST_ROWS = 10_000


@extend_schema_field(OpenApiTypes.DATETIME)
class WrittenTimeField(serializers.CharField):
    """Kept as written, since a time with no offset is in the zone of its machine's site."""

    def run_validation(self, data: Any = serializers.empty) -> Parsed:
        written = super().run_validation(data)
        if not (written[:4].isdecimal() and written[4:5] == "-"):
            raise serializers.ValidationError("Write the time in ISO 8601, like 2026-04-13T14:30:00Z.")
        try:
            return parse_time(written, "dmy")
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None


class LogRowSerializer(Body):
    equipment = serializers.CharField(required=False, max_length=200, help_text="If not the one given for all rows.")
    time = WrittenTimeField(max_length=40, help_text="With no offset, in the site's zone.")
    speed = serializers.FloatField(allow_null=True, validators=[finite], help_text="0 is a stop; null is a gap.")
    signal = serializers.FloatField(
        required=False,
        allow_null=True,
        validators=[finite],
        help_text="Such as power or torque. Leave it out if none is logged; null while running is a gap.",
    )


class LogSerializer(Body):
    equipment = serializers.CharField(required=False, max_length=200, help_text="The tag, for rows that name none.")
    interval = serializers.CharField(
        required=False,
        max_length=30,
        help_text="The longest that a row holds, such as 10min. Without it, the rows' usual spacing.",
    )
    speed_scale = serializers.FloatField(
        default=1.0, min_value=1e-9, max_value=1e9, validators=[finite], help_text="r/min for a speed of 1."
    )
    rows = LogRowSerializer(many=True, min_length=1, max_length=MOST_ROWS)  # type: ignore[call-arg]

    def validate_interval(self, written: str) -> int:
        try:
            return parse_interval(written)
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None


class LoggedMachineSerializer(serializers.Serializer[Any]):
    equipment = serializers.CharField()
    interval = serializers.CharField()
    new = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    running_hours = serializers.FloatField(help_text="In the rows that were sent.")


class LogResultSerializer(serializers.Serializer[Any]):
    machines = LoggedMachineSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class MayAddLogs(BasePermission):
    message = "Your role may not add operating logs."

    def has_permission(self, request: Request, view: APIView) -> bool:
        return bool(request.user and request.user.has_perm("fleet.add_logblock"))


_EXAMPLE = {
    "equipment": "P-101",
    "interval": "10min",
    "rows": [
        {"time": "2026-04-13T06:00:00Z", "speed": 1480, "signal": 41.5},
        {"time": "2026-04-13T06:10:00Z", "speed": 0, "signal": 0},
    ],
}


class LogView(APIView):
    permission_classes = [MayAddLogs]

    @extend_schema(
        summary="Add rows to operating logs",
        description="All rows are stored, or none. A row replaces one of the same machine and time, so it is safe to "
        "send a request again: the answer is then 200, not 201.",
        request=LogSerializer,
        responses={200: LogResultSerializer, 201: LogResultSerializer},
        examples=[OpenApiExample("Two rows", _EXAMPLE, request_only=True)],
    )
    def post(self, request: Request) -> Response:
        body = LogSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        log = body.validated_data
        try:
            report = store_rows(partial(_incoming, log), log.get("interval"), now=timezone.now())
        except Rejected as error:
            raise serializers.ValidationError(_by_row(error.faults, log["rows"])) from None
        created = any(machine.new for machine in report.machines)
        return Response(LogResultSerializer(asdict(report)).data, 201 if created else 200)


def _incoming(log: dict[str, Any], machines: Machines) -> Iterator[Incoming]:
    rows = log["rows"]
    tags = [row.get("equipment", log.get("equipment", "")) for row in rows]
    wall_s, offset_s, date_only = np.array([row["time"] for row in rows], float).T
    speed, signal = (np.array([row.get(name) for row in rows], float) for name in ("speed", "signal"))
    with np.errstate(over="ignore"):
        rpm = speed * log["speed_scale"]
    times, places = Times(wall_s, offset_s, date_only.astype(bool)), range(len(rows))
    with_signal = np.array(["signal" in row for row in rows])
    incoming = Incoming(np.array(places), machines.numbers(tags, places, "equipment"), times, rpm, signal)
    yield incoming[with_signal]
    yield replace(incoming, signal=None)[~with_signal]


def _by_row(faults: list[Fault], rows: list[dict[str, Any]]) -> dict[str, Any]:
    """As the serializer gives its own errors: for `rows`, a list with an entry for each row."""
    errors: dict[str, Any] = {}
    for fault in faults:
        if fault.field in ("time", "speed", "signal") or fault.field in rows[fault.index]:
            by_row = errors.get("rows") or errors.setdefault("rows", [{} for _ in rows])
            by_row[fault.index].setdefault(fault.field, []).append(fault.message)
        else:
            name = fault.field if fault.field in ("equipment", "interval") else "non_field_errors"
            errors.setdefault(name, []).append(fault.message)
    return errors
