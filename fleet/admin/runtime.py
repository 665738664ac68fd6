"""Hours that come from no meter: runtime rows and operating logs."""

from datetime import date, timedelta
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from fleet.admin.base import MachineRowAdmin
from fleet.admin.forms import SiteClockForm
from fleet.admin.lists import time_column
from fleet.clock import instant, is_date_only
from fleet.forms import SiteTimeField
from fleet.models import LogBlock, Runtime
from lifecalc.figures import counted_hours

START, END = time_column("start", "Start"), time_column("end", "End")


class RuntimeForm(SiteClockForm):
    end = SiteTimeField(required=False, help_text="Blank: the whole of that day. A date alone is the start of its day.")

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        start = self.typed_times["start"]
        if "end" in given and given["end"] is None:
            del given["end"]
            if start and is_date_only(start) and start < date.max:
                given["end"] = instant(start + timedelta(days=1), self.zone)
            elif start:
                self.add_error("end", "A period that starts at a time of day needs its end.")
        return given


@admin.register(Runtime)
class RuntimeAdmin(MachineRowAdmin):
    purpose = "Hours run in a day or a shift, for machines with no meter."
    form = RuntimeForm
    fields = ["equipment", ("start", "end", "hours")]
    list_display = ["equipment", START, END, "hours"]
    order_in_machine = ["-start"]


@admin.register(LogBlock)
class LogBlockAdmin(MachineRowAdmin):
    """To look at only. A log is imported, and a period taken out of it, on the pages for logs."""

    purpose = "The stretches of imported logs, to look at only."
    operations = ()
    list_display = ["equipment", START, END, "rows", "running"]
    fields = readonly_fields = (START, END, "rows", "running")
    order_in_machine = ["-start"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[LogBlock]:
        return super().get_queryset(request).defer("data")

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        return super().render_change_form(request, context | {"without_history": True}, *args, **options)

    @admin.display(description="Running")
    def running(self, block: LogBlock) -> str:
        return counted_hours(block.running_hours)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission
