"""One machine's readings and runtime rows, as tables."""

from datetime import datetime
from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html

from fleet.clock import spell
from fleet.listing import FigureColumn, Table
from fleet.models import Equipment, Event, Reading
from fleet.services import Author, may_void
from lifecalc.figures import exact, with_unit


def _hours(value: float) -> str:
    return with_unit(exact(value), "h")


class _HoursTable(Table):
    page_size = 10
    stacks = False

    def __init__(self, rows: Any, machine: Equipment, **options: Any) -> None:
        super().__init__(rows, prefix=f"{self.anchor}-", **options)
        self.zone = machine.zone


class ReadingTable(_HoursTable):
    anchor = "readings"

    time = tables.Column("Read on")
    hours = FigureColumn(_hours, verbose_name="Meter")
    author = tables.Column("By", orderable=False, attrs={"cell": {"class": "d-none d-md-table-cell"}})
    correct = tables.Column(
        "Wrong?",
        empty_values=(),
        orderable=False,
        attrs={"td": {"class": "unlabelled no-print"}, "th": {"class": "no-print"}},
    )

    def __init__(self, rows: Any, machine: Equipment, viewer: Author) -> None:
        empty = "No reading yet. Two, some days apart, show how much the machine runs."
        exclude = () if viewer and viewer.has_perm("fleet.add_reading") else ("correct",)
        super().__init__(rows, machine, empty_text=empty, exclude=exclude)
        self.viewer = viewer

    def render_time(self, record: Reading) -> str:
        note = record.get_event_display()
        if record.event == Event.NEW_METER and record.old_hours is not None:
            note += f"; the old one ended at {_hours(record.old_hours)}"
        return format_html("{}<small>{}</small>", spell(record.time, self.zone), note)

    def render_correct(self, record: Reading) -> str:
        if not may_void(self.viewer, record):
            return ""
        return format_html(
            '<a class="text-nowrap" href="{}">Correct it</a>', reverse("reading-correct", args=[record.pk])
        )


class RuntimeTable(_HoursTable):
    anchor = "runtime"
    exportable = False

    start = tables.Column("From")
    end = tables.Column("To")
    hours = FigureColumn(_hours, verbose_name="Hours run")

    def render_start(self, value: datetime) -> str:
        return spell(value, self.zone)

    render_end = render_start
