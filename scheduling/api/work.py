"""Replacement work: planned, changed, cancelled, completed and undone."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.fields import Day, OneOf, Time, account, row_id, text
from fleet.api.filters import by_choice, by_day, query_of
from fleet.api.links import resolve
from fleet.api.resource import Resource, with_id
from fleet.models import Bearing, Equipment, Event, FailureMode, Installation, Reason
from fleet.models.fields import key_of
from fleet.models.hours import MOST_HOURS
from fleet.rules.faults import reject
from fleet.services import refusal
from lifecalc.web.fields import Body, Figure
from scheduling import work as service
from scheduling.api.bearings import ZONE, AboutBearing, bearing_filters
from scheduling.models import Work, WorkState
from scheduling.work import Booking, Report
from scheduling.work.steps import locked_work


class WorkSerializer(AboutBearing):
    state = OneOf(WorkState.values)
    planned_for = Day(allow_null=True, help_text="Null for work that nobody had planned.")
    assignee = serializers.CharField()
    work_order = serializers.CharField()
    note = serializers.CharField()
    planned_at = Time(ZONE, allow_null=True)
    planned_by = account("planned_by")
    closed_at = Time(ZONE, allow_null=True, help_text="When it was recorded as done, or cancelled.")
    closed_by = account("closed_by")
    closing_note = serializers.CharField()
    replaced = Time(ZONE, allow_null=True)
    reason = OneOf(Reason.values, allow_blank=True)
    failure_mode = OneOf(FailureMode.values, allow_blank=True)
    new_bearing = serializers.CharField(source="new_designation")
    new_installation = serializers.IntegerField(source="new_installation_id", allow_null=True)
    reading = serializers.IntegerField(source="reading_id", allow_null=True)
    undone_at = Time(ZONE, allow_null=True)
    undone_by = account("undone_by")
    undo_note = serializers.CharField()


class NoteSerializer(Body):
    note = text(2000)


class BookingSerializer(NoteSerializer):
    planned_for = Day()
    assignee = text(100, "A person, a crew or a contractor.")
    work_order = text(60, "Its number in your maintenance system.")


class PlanSerializer(BookingSerializer):
    installation = row_id("The installation's id. Or give `equipment` and `position`.")
    equipment = text(300, "The machine's tag.")
    position = text(60, "The bearing that is in service there is meant.")


class ReportSerializer(NoteSerializer):
    replaced = Time(help_text="Today's date alone means now.")
    reason = OneOf(Reason.values)
    failure_mode = OneOf(FailureMode.values, required=False, allow_blank=True)
    bearing = text(300, "The new bearing's designation. Without it, the same again.")
    hours = Figure("hours", 0, MOST_HOURS, "What the meter showed. With it, both bearings' hours are exact.")
    event = OneOf(Event.values, required=False, allow_blank=True)
    old_hours = Figure("old_hours", 0, MOST_HOURS, "With a new meter: the old one's last value.")
    work_order = text(60)


FILTERS = {
    **bearing_filters(),
    "state": by_choice(WorkState.values, lambda states: Q(state__in=states)),
    "since": by_day("planned_for__gte", "Planned for this day or later."),
    "before": by_day("planned_for__lt", "Planned for a day before this."),
}
ListQuery = query_of(FILTERS)
COMPLETING = (
    "Removes the old bearing, fits the new one, takes the reading and resolves the alerts, in one step. "
    "The same report again changes nothing."
)


class Replacements(Resource):
    filters = FILTERS
    needs = {
        "create": "scheduling.add_work",
        **dict.fromkeys(("partial_update", "cancel"), "scheduling.change_work"),
        **dict.fromkeys(("complete", "record", "undo"), "scheduling.complete_work"),
    }

    @extend_schema(summary="Work, planned and done", parameters=[ListQuery], responses=WorkSerializer(many=True))
    def list(self, request: Request) -> Response:
        return self.page(Work.objects.with_names(), self.query(ListQuery), WorkSerializer, ("pk",))

    @extend_schema(
        summary="Plan a replacement", request=PlanSerializer, responses={200: WorkSerializer, 201: WorkSerializer}
    )
    def create(self, request: Request) -> Response:
        sent = self.body(PlanSerializer)
        installation = _named(*(sent.pop(name, None) for name in ("installation", "equipment", "position")))
        repeated = installation.work.planned().exists()
        work = service.plan_work(installation, Booking(**sent), **self._signed)
        return _answer(work, 200 if repeated else 201)

    @extend_schema(summary="One piece of work", responses=WorkSerializer)
    def retrieve(self, request: Request, id: int) -> Response:
        return Response(WorkSerializer(_work(id)).data)

    @extend_schema(summary="Change the plan", request=BookingSerializer, responses=WorkSerializer)
    def partial_update(self, request: Request, id: int) -> Response:
        work, sent = _work(id), self.body(BookingSerializer, partial=True)
        with transaction.atomic():
            if not (booking := Booking.of(locked_work(work))):
                raise refusal("This work was done without a plan.", code="closed")
            return _answer(service.change_work(work, replace(booking, **sent), **self._signed))

    @extend_schema(summary="Cancel the plan", request=NoteSerializer, responses=WorkSerializer)
    def cancel(self, request: Request, id: int) -> Response:
        return _answer(service.cancel_work(_work(id), **self.body(NoteSerializer), **self._signed))

    @extend_schema(summary="Complete it", description=COMPLETING, request=ReportSerializer, responses=WorkSerializer)
    def complete(self, request: Request, id: int) -> Response:
        work = _work(id)
        if work.state not in (WorkState.PLANNED, WorkState.DONE):
            remedy = f"To record a replacement all the same, POST to installations/{work.installation_id}/replace/."
            raise refusal(f"This work has been {work.state}. {remedy}", code="closed")
        return self.record(request, work.installation_id)

    @extend_schema(
        summary="Record a replacement, planned or not",
        description=COMPLETING,
        request=ReportSerializer,
        responses=WorkSerializer,
    )
    def record(self, request: Request, id: int) -> Response:
        installation, sent = with_id(Installation.objects.all(), id), self.body(ReportSerializer)
        reject(resolve([sent], "bearing", Bearing))
        return _answer(service.complete_work(installation, Report(**sent), **self._signed))

    @extend_schema(summary="Put the old bearing back in service", request=NoteSerializer, responses=WorkSerializer)
    def undo(self, request: Request, id: int) -> Response:
        return _answer(service.undo_work(_work(id), **self.body(NoteSerializer), **self._signed))

    @property
    def _signed(self) -> dict[str, Any]:
        return {"author": self.author, "now": timezone.now()}


def _work(pk: int) -> Work:
    return with_id(Work.objects.with_names(), pk)


def _answer(work: Work, status: int = 200) -> Response:
    return Response(WorkSerializer(_work(work.pk)).data, status)


def _named(pk: int | None, tag: str | None, position: str | None) -> Installation:
    if pk and not (tag or position):
        if installation := Installation.objects.filter(pk=pk).first():
            return installation
        raise refusal(f"There is no installation with the id {pk}.", "installation", "missing")
    if pk or not (tag and position):
        raise refusal("Give either installation, or equipment and position.", "installation", "required")
    sent: dict[str, Any] = {"equipment": tag}
    reject(resolve([sent], "equipment", Equipment))
    if installation := Installation.objects.filter(**sent, position_key=key_of(position), removed=None).first():
        return installation
    raise refusal(f"{sent['equipment'].tag} has no bearing in service at “{position}”.", "position", "missing")
