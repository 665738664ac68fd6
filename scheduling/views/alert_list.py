"""The list of alerts: its filters, columns and export."""

import django_filters as filters
from django.db.models import Case, F, OuterRef, Q, QuerySet, Subquery, When
from django.http import QueryDict
from django.utils import timezone

from fleet.listing import WIDE, Table, cells_in, search_machines
from fleet.models import Equipment, Installation, Site
from fleet.models.fields import key_of
from scheduling.models import Alert, Level, Work
from scheduling.models.alerts import AlertQuerySet

STATES = [
    ("unanswered", "Unanswered"),
    ("acknowledged", "Acknowledged"),
    ("snoozed", "Snoozed"),
    ("resolved", "Resolved"),
]
COLUMNS = [
    *("equipment", "position", "site", "level", "raised", "life_used_percent", "replace_by", "why"),
    *("acknowledged", "acknowledged_by", "snoozed_until", "note", "resolved", "resolution"),
]


def search_installations(text: str) -> QuerySet[Installation]:
    rows = Installation.objects.all()
    for word in key_of(text).split()[:8]:
        machines = search_machines(Equipment.objects.all(), word)
        rows = rows.filter(Q(equipment__in=machines) | Q(position_key__contains=word))
    return rows


class AlertFilter(filters.FilterSet):
    q = filters.CharFilter(label="Machine or position", method="search")
    level = filters.ChoiceFilter(
        label="Level",
        choices=[(each.name.lower(), each.label) for each in reversed(Level)],
        method="at_level",
        empty_label="Any",
    )
    site = filters.ModelChoiceFilter(
        "installation__equipment__site", label="Site", queryset=Site.objects.all(), empty_label="All"
    )
    state = filters.ChoiceFilter(label="State", choices=STATES, method="in_state", empty_label="Open")

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query, _resolved() if query.get("state") == "resolved" else _open())

    def search(self, rows: AlertQuerySet, _: str, text: str) -> AlertQuerySet:
        return rows.filter(installation__in=search_installations(text))

    def at_level(self, rows: AlertQuerySet, _: str, level: str) -> AlertQuerySet:
        return rows.filter(level=Level[level.upper()])

    def in_state(self, rows: AlertQuerySet, _: str, state: str) -> AlertQuerySet:
        now = timezone.now()
        states = {
            "unanswered": rows.unanswered(now),
            "acknowledged": rows.exclude(acknowledged_at=None),
            "snoozed": rows.filter(snoozed_until__gt=now),
        }
        return states.get(state, rows)


def _named() -> AlertQuerySet:
    return Alert.objects.select_related("installation__equipment__site", "installation__assessment", "acknowledged_by")


def _open() -> AlertQuerySet:
    now = timezone.now()
    snoozed = Case(When(snoozed_until__gt=now, then=1), default=0)
    acknowledged = Case(When(acknowledged_at=None, then=0), default=1)
    urgency = F("installation__assessment__urgency").asc(nulls_last=True)
    planned = Work.objects.planned().filter(installation=OuterRef("installation")).values("planned_for")[:1]
    rows = _named().current().in_service(now).annotate(planned_for=Subquery(planned))
    return rows.order_by(snoozed, "-level", acknowledged, urgency, "pk")


def _resolved() -> AlertQuerySet:
    return _named().exclude(resolved_at=None).order_by("-resolved_at", "-pk")


cell = cells_in("scheduling/notices/cells")


class AlertTable(Table):
    machine = cell(
        "alert",
        "Machine and position",
        order_by=("installation__equipment__key", "installation__position_key", "pk"),
        attrs=WIDE,
    )
    level = cell("level", "Alert", order_by=("level", "pk"))
    figures = cell("figures", "Replace by", order_by=("installation__assessment__replace_by", "pk"))
    state = cell("state", "State", orderable=False, attrs=WIDE)
    work = cell("work", "Work", orderable=False, attrs=WIDE)


def csv_cells(alert: Alert) -> list[object]:
    """The figures are those with which the alert was raised."""
    machine = alert.installation.equipment
    times = (alert.raised_at, alert.acknowledged_at, alert.snoozed_until, alert.resolved_at)
    raised, acknowledged, snoozed, resolved = (
        time and time.astimezone(machine.zone).replace(microsecond=0) for time in times
    )
    return [
        *(machine.tag, alert.installation.position, machine.site.name, alert.status, raised),
        *(alert.life_used_percent and round(alert.life_used_percent, 2), alert.replace_by, alert.why),
        *(acknowledged, str(alert.acknowledged_by or ""), snoozed, alert.note, resolved, alert.resolution_note),
    ]
