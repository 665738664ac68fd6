"""Alerts, and a person's answers to them."""

from django.db.models import Q, QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.fields import Day, OneOf, Time, account, text
from fleet.api.filters import by_choice, by_flag, by_time, query_of
from fleet.api.resource import Resource, with_id
from fleet.services import refusal
from lifecalc.web.fields import Body
from scheduling.api.bearings import ZONE, AboutBearing, bearing_filters
from scheduling.models import Alert
from scheduling.models.alerts import LEVELS, Resolution
from scheduling.notices import answering


class AlertSerializer(AboutBearing):
    level = OneOf(LEVELS, source="status")
    raised_at = Time(ZONE)
    life_used_percent = serializers.FloatField(
        allow_null=True, help_text="When it was raised; of the field life, if one was adopted."
    )
    replace_by = Day(allow_null=True, help_text="When it was raised; of the field life, if one was adopted.")
    why = serializers.CharField()
    acknowledged_at = Time(ZONE, allow_null=True)
    acknowledged_by = account("acknowledged_by")
    snoozed_until = Time(ZONE, allow_null=True)
    note = serializers.CharField()
    resolved_at = Time(ZONE, allow_null=True)
    resolution = OneOf(Resolution.values, allow_blank=True)
    resolution_note = serializers.CharField()


class AnswerSerializer(Body):
    note = text(500)


class SnoozeSerializer(AnswerSerializer):
    until = Day(help_text="It asks for attention again when this day starts at its site.")


FILTERS = {
    **bearing_filters(),
    "level": by_choice(LEVELS, lambda names: Q(level__in=[LEVELS[name] for name in names])),
    "open": by_flag(Q(resolved_at=None), "It has not been resolved."),
    "acknowledged": by_flag(~Q(acknowledged_at=None), "Someone has it in hand."),
    "since": by_time("raised_at__gte", "installation__equipment__site__time_zone", "Raised at or after this."),
}
ListQuery = query_of(FILTERS)


class Alerts(Resource):
    filters = FILTERS
    needs = dict.fromkeys(("acknowledge", "snooze", "take_back"), "scheduling.change_alert")

    @extend_schema(summary="Alerts, oldest first", parameters=[ListQuery], responses=AlertSerializer(many=True))
    def list(self, request: Request) -> Response:
        return self.page(_alerts(), self.query(ListQuery), AlertSerializer, ("pk",))

    @extend_schema(summary="One alert", responses=AlertSerializer)
    def retrieve(self, request: Request, id: int) -> Response:
        return Response(AlertSerializer(with_id(_alerts(), id)).data)

    @extend_schema(summary="Say that someone has it in hand", request=AnswerSerializer, responses=AlertSerializer)
    def acknowledge(self, request: Request, id: int) -> Response:
        answering.acknowledge(_open(id), user=self.author, now=timezone.now(), **self.body(AnswerSerializer))
        return self.retrieve(request, id)

    @extend_schema(summary="Put it aside until a day", request=SnoozeSerializer, responses=AlertSerializer)
    def snooze(self, request: Request, id: int) -> Response:
        answering.snooze(_open(id), user=self.author, now=timezone.now(), **self.body(SnoozeSerializer))
        return self.retrieve(request, id)

    @extend_schema(summary="Undo an acknowledgement or a snooze", request=AnswerSerializer, responses=AlertSerializer)
    def take_back(self, request: Request, id: int) -> Response:
        answering.take_back(_open(id), user=self.author, **self.body(AnswerSerializer))
        return self.retrieve(request, id)


def _alerts() -> QuerySet[Alert]:
    return Alert.objects.select_related("installation__equipment__site", "installation__bearing", "acknowledged_by")


def _open(pk: int) -> QuerySet[Alert]:
    if with_id(Alert.objects.all(), pk).resolved_at:
        raise refusal("This alert has been resolved, and needs no answer.", code="resolved")
    return Alert.objects.filter(pk=pk)
