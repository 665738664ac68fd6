"""A round: one time, and a reading for any of a page of machines."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import OuterRef, Subquery

from fleet import services
from fleet.clock import instant, is_date_only
from fleet.forms import SiteTimeField
from fleet.models import Equipment, Reading
from fleet.views.readings import ReadingForm


def last_readings(machines: Sequence[Equipment]) -> dict[int, Reading]:
    """By machine."""
    latest = Reading.objects.valid().filter(equipment=OuterRef("pk")).order_by("-time").values("pk")[:1]
    ids = Equipment.objects.filter(pk__in=[machine.pk for machine in machines]).values(last=Subquery(latest))
    return {reading.equipment_id: reading for reading in Reading.objects.filter(pk__in=ids)}


class RoundRow(ReadingForm):
    """One machine's line. It has no time of its own, and may be left blank."""

    def __init__(self, data: Any, machine: Equipment, last: Reading | None) -> None:
        super().__init__(data, machine=machine, prefix=f"m{machine.pk}", use_required_attribute=False)
        self.last = last
        del self.fields["time"]
        self.fields["hours"].required, self.fields["hours"].help_text = False, ""
        self.fields["hours"].widget.attrs["aria-label"] = f"Meter (h) of {machine.tag}"

    def clean(self) -> None:
        marked = self.cleaned_data.get("event") or self.cleaned_data.get("old_hours") is not None
        if marked and "hours" not in self.errors and self.cleaned_data["hours"] is None:
            self.add_error("hours", "Enter what the dial shows now.")

    @property
    def is_filled(self) -> bool:
        return self.is_valid() and self.cleaned_data["hours"] is not None


class RoundForm(forms.Form):
    time = SiteTimeField(label="Read on", required=False, help_text="Blank: now. Otherwise on each site's own clock.")
    opened = forms.DateTimeField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, machines: Sequence[Equipment], *, time: Any, now: datetime) -> None:
        super().__init__(data, initial={"time": time, "opened": now.isoformat()})
        self.machines, self.now = machines, now
        last = last_readings(machines)
        self.rows = [RoundRow(data, machine, last.get(machine.pk)) for machine in machines]

    @property
    def faulty_rows(self) -> list[RoundRow]:
        return [row for row in self.rows if row.errors]

    @transaction.atomic
    def save(self, author: User) -> int | None:
        """How many readings the round has, or None with every error on its row and nothing saved."""
        filled = [row for row in self.rows if row.is_filled]
        if not self.is_valid():
            return None
        services.lock_machines(row.machine.pk for row in filled)
        last = last_readings([row.machine for row in filled])
        fresh = [row for row in filled if not self._was_sent(row, last.get(row.machine.pk), author)]
        try:
            # Also when a row is known to be at fault, so that the other rows' faults show at the same time.
            services.add_readings([self._entry(row) for row in fresh], author=author, now=self.now, revive=True)
        except services.Rejected as error:
            for fault in error.faults:
                self._show(fault, fresh[fault.index])
        if self.errors or self.faulty_rows:
            transaction.set_rollback(True)
            return None
        return len(filled)

    def _entry(self, row: RoundRow) -> services.Entry:
        typed, given = self.cleaned_data["time"], row.cleaned_data
        time = instant(typed, row.machine.zone) if typed else self.now
        date_only = bool(typed) and is_date_only(typed)
        return services.Entry(row.machine.pk, time, given["hours"], given["event"], given["old_hours"], date_only)

    def _was_sent(self, row: RoundRow, last: Reading | None, author: User) -> bool:
        """A second submit has a later "now", so the service would take it for a new reading."""
        opened = self.cleaned_data["opened"]
        if self.cleaned_data["time"] or not (last and opened and last.entered_at >= opened):
            return False
        return last.author_id == author.pk and services.entry_of(last) == self._entry(row)._replace(time=last.time)

    def _show(self, fault: services.Fault, row: RoundRow) -> None:
        error = ValidationError(fault.message, code=fault.code)
        if fault.field != "time" or fault.code == "exists":
            row.add_error(fault.field if fault.field in row.fields else "hours", error)
        elif not self.has_error("time"):
            self.add_error("time", error)
