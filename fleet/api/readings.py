"""Readings are entered, corrected and voided, but never edited or deleted."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Prefetch, Q, QuerySet
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet import services
from fleet.api.fields import Time, account, text
from fleet.api.filters import PageQuery, by_site, query_of, table_filters
from fleet.api.links import resolve
from fleet.api.resource import Resource, with_id
from fleet.api.rows import Row, one_or_many
from fleet.api.tables import ADDING
from fleet.batches import batches
from fleet.clock import instant, is_date_only
from fleet.exchange.registry import tables
from fleet.models import Equipment, Reading
from fleet.rules.faults import reject
from fleet.services import Entry
from lifecalc.web.fields import Body

EXAMPLE = {"equipment": "P-101", "time": "2026-04-13T06:00", "hours": 1234.5}


class ReadingSerializer(Row):
    table = "readings"

    date_only = serializers.BooleanField(read_only=True, help_text="It was sent with no time of day.")
    author = account("author")
    entered_at = Time("equipment.zone", read_only=True)
    voided_at = Time("equipment.zone", read_only=True, allow_null=True)
    voided_by = account("voided_by")
    void_reason = serializers.CharField(read_only=True)


class CorrectionSerializer(Row):
    table = "readings"

    reason = text(200, "Kept with the old value.")


class VoidingSerializer(Body):
    reason = text(300, "Kept with the old value.")


class ReadingQuery(PageQuery):
    voided = serializers.BooleanField(default=False, help_text="List those that were voided or corrected instead.")


class EnterQuery(Body):
    update = serializers.BooleanField(  # type: ignore[assignment]
        default=False, help_text="Take another value for a stored time as its correction, rather than refuse it."
    )
    revive = serializers.BooleanField(default=False, help_text="Enter it even if the very same reading was voided.")


FILTERS = table_filters(tables()["readings"]) | {"site": by_site("equipment_id", in_machine_order=True)}
ListQuery = query_of(FILTERS, ReadingQuery)


class Readings(Resource):
    filters = FILTERS
    needs = dict.fromkeys(("create", "partial_update", "void", "destroy"), "fleet.add_reading")

    @extend_schema(
        summary="Readings, by machine and time", parameters=[ListQuery], responses=ReadingSerializer(many=True)
    )
    def list(self, request: Request) -> Response:
        query = self.query(ListQuery)
        rows = _readings().filter(~Q(voided_at=None) if query["voided"] else Q(voided_at=None))
        return self.page(rows, query, ReadingSerializer, ("equipment_id", "time", "pk"))

    @extend_schema(
        summary="Enter readings",
        description=ADDING.format(key="`equipment` and `time`") + " One that was voided stays void.",
        parameters=[EnterQuery],
        examples=[OpenApiExample("One reading", EXAMPLE, request_only=True)],
        **one_or_many(ReadingSerializer, "still_void"),
    )
    def create(self, request: Request) -> Response:
        query, rows = self.query(EnterQuery), self.rows_sent(ReadingSerializer)
        reject(resolve(rows, "equipment", Equipment))
        entries = [_entry(row) for row in rows]
        with transaction.atomic():
            entered = services.add_readings(
                entries, author=self.author, correct=query["update"], revive=query["revive"]
            )
            readings = _stored(entries, set(entered.still_void))
        counts = {
            "created": len(entered.created),
            "changed": len(entered.corrected),
            "unchanged": len(entered.unchanged),
            "still_void": len(entered.still_void),
        }
        return self.stored(ReadingSerializer, readings, counts)

    @extend_schema(summary="One reading, valid or void", responses=ReadingSerializer)
    def retrieve(self, request: Request, id: int) -> Response:
        return Response(ReadingSerializer(with_id(_readings(), id)).data)

    @extend_schema(
        summary="Correct a reading",
        description="The old reading stays on record as void. The answer is the new one, which has another id.",
        request=CorrectionSerializer,
        responses=ReadingSerializer,
    )
    def partial_update(self, request: Request, id: int) -> Response:
        old, sent = self._own(id), self.body(CorrectionSerializer, partial=True)
        reason = sent.pop("reason", "")
        reject(resolve([sent], "equipment", Equipment))
        entry = _entry({name: getattr(old, name) for name in tables()["readings"].names} | sent)
        if "time" not in sent:
            entry = entry._replace(date_only=old.date_only)
        # A correction that is sent again finds its reading void, and the right one stored.
        right = old.voided_at and Reading.objects.valid().filter(**entry._asdict()).first()
        right = right or services.correct_reading(old, entry, author=self.author, reason=reason)
        return Response(ReadingSerializer(with_id(_readings(), right.pk)).data)

    @extend_schema(summary="Void a reading, with a reason", request=VoidingSerializer, responses=ReadingSerializer)
    def void(self, request: Request, id: int) -> Response:
        self._void(self._own(id), self.body(VoidingSerializer).get("reason", ""))
        return Response(ReadingSerializer(with_id(_readings(), id)).data)

    @extend_schema(summary="Void a reading; it stays on record", responses={204: None})
    def destroy(self, request: Request, id: int) -> Response:
        self._void(self._own(id), "")
        return Response(status=204)

    def _own(self, pk: int) -> Reading:
        reading = with_id(_readings(), pk)
        if not services.may_void(self.author, reading):
            self.permission_denied(self.request, "Only a planner can void or correct a colleague's reading.")
        return reading

    def _void(self, reading: Reading, reason: str) -> None:
        if not reading.voided_at:
            services.void_reading(reading, author=self.author, reason=reason)


def _readings() -> QuerySet[Reading]:
    # With the machines joined, SQLite would start from them, and sort every reading for each page.
    machines = Prefetch("equipment", Equipment.objects.select_related("site").order_by())
    return Reading.objects.select_related("author", "voided_by").prefetch_related(machines)


def _entry(row: dict[str, Any]) -> Entry:
    machine, written = row["equipment"], row["time"]
    time = instant(written, machine.zone).replace(microsecond=0)
    return Entry(machine.pk, time, row["hours"], row.get("event") or "", row.get("old_hours"), is_date_only(written))


def _stored(entries: Sequence[Entry], void: set[int]) -> list[Reading]:
    """Each entry's reading, in the order in which they were sent."""
    found: dict[tuple[bool, int, datetime, float], Reading] = {}
    for voided, rows in ((False, _readings().filter(voided_at=None)), (True, _readings().exclude(voided_at=None))):
        for batch in batches(sorted(each[:2] for index, each in enumerate(entries) if (index in void) == voided), 1000):
            machines, times = map(set, zip(*batch, strict=True))
            for row in rows.filter(equipment_id__in=machines, time__in=times):
                found[voided, row.equipment_id, row.time, row.hours] = row
    return [found[index in void, *entry[:3]] for index, entry in enumerate(entries)]
