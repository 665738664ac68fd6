"""Steps that are confirmed on a page of their own. Each serves as a button on one row and as a list's action."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from graphlib import CycleError, TopologicalSorter
from typing import Any, ClassVar

from django import forms
from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet import services
from fleet.clock import instant
from fleet.forms import SiteTimeField
from fleet.models import Equipment, Record


class Operation(forms.Form):
    name: ClassVar[str]  # In the address.
    verb: ClassVar[str]
    permission: ClassVar[str]
    explanation: ClassVar[str]
    most_rows = 500  # The page posts a field for each, and Django accepts a thousand.
    destroys = False

    def __init__(self, data: Any, rows: Sequence[Any]) -> None:
        super().__init__(data)
        self.rows = rows
        self.next_url = ""

    def obstacles(self) -> list[str]:
        """What is known to stand in the way, before anyone confirms."""
        return []

    def perform(self, author: services.Author) -> str:
        """Do it, and say what was done."""
        raise NotImplementedError

    @property
    def subject(self) -> str:
        return counted(self.rows)


def counted(rows: Sequence[models.Model]) -> str:
    if len(rows) == 1:
        return str(rows[0])
    return f"{len(rows)} {'machines' if isinstance(rows[0], Equipment) else rows[0]._meta.verbose_name_plural}"


class Delete(Operation):
    name, verb, permission, destroys = "delete", "Delete", "delete", True
    explanation = (
        "Delete only what was entered by mistake. What belongs to it goes too, such as a machine's bearings with "
        "their alerts and planned work. This cannot be undone."
    )

    def obstacles(self) -> list[str]:
        faults = {row: services.deletion_fault(row) for row in self.rows}
        self.to_retire = [row for row, fault in faults.items() if fault]
        return [fault for fault in faults.values() if fault] or list(self._uses())

    def perform(self, author: services.Author) -> str:
        done = f"Deleted {self.subject}."
        services.save_all([], remove=_parts_first(self.rows), author=author)
        return done

    def _uses(self) -> Iterator[str]:
        model, ids = type(self.rows[0]), [row.pk for row in self.rows]
        for link in model._meta.related_objects:
            if link.on_delete is models.PROTECT and issubclass(link.related_model, Record):
                users = link.related_model._default_manager.filter(**{f"{link.field.name}__in": ids}).order_by()
                for user in users.exclude(pk__in=ids if link.related_model is model else [])[:3]:
                    yield f"{getattr(user, link.field.name)} is in use by the {user._meta.verbose_name} {user}."


def _parts_first(rows: Sequence[Any]) -> Sequence[Any]:
    """A machine can go once those that are part of it, or take its hours, have gone."""
    if not isinstance(rows[0], Equipment):
        return rows
    by_id = {row.pk: row for row in rows}
    links = {row.pk: {row.parent_id, row.hours_from_id} & by_id.keys() for row in rows}
    try:
        return [by_id[pk] for pk in TopologicalSorter(links).static_order()][::-1]
    except CycleError:
        return rows  # A set that takes its hours from its own motor. The service names the link.


class Retire(Operation):
    name, verb, permission = "retire", "Retire", "change"
    explanation = (
        "A retired machine, with its parts, neither ages nor alerts, and keeps its history. "
        "To bring one back, clear “Retired” on its form."
    )

    retired = SiteTimeField(label="Retired on", required=False, help_text="On the site's clock. Blank: now.")

    def perform(self, author: services.Author) -> str:
        retired = [each for row in self.rows for each in services.retire(row, at=self._time(row), author=author)]
        return f"Retired {counted(retired)}." if retired else "Nothing changed: retired already."

    def _time(self, machine: Equipment) -> datetime:
        typed = self.cleaned_data["retired"]
        return instant(typed, machine.zone) if typed else timezone.now()


class Copy(Operation):
    name, verb, permission, most_rows = "copy", "Copy", "add", 1
    explanation = (
        "The copy has new bearings of the same kinds, and the same site, duty cycle, load models and limits. "
        "It has no hours yet, and takes none from another machine."
    )

    tag = forms.CharField(label="Tag of the new machine", max_length=60)
    title = forms.CharField(label="Name", max_length=200, required=False)
    installed = SiteTimeField(label="Its bearings were fitted on", help_text="On the site's clock.")

    def __init__(self, data: Any, rows: Sequence[Equipment]) -> None:
        super().__init__(data, rows)
        self.initial["title"] = rows[0].name

    def perform(self, author: services.Author) -> str:
        source, given = self.rows[0], self.cleaned_data
        installed = instant(given["installed"], source.zone)
        twin = services.copy_machine(source, tag=given["tag"], name=given["title"], installed=installed, author=author)
        self.next_url = reverse("admin:fleet_equipment_change", args=[twin.pk])
        return f"{twin.tag} is a copy of {source.tag}. Check it, and enter its first reading below."


class Void(Operation):
    name, verb, permission, destroys = "void", "Void", "change", True
    explanation = "A voided reading no longer counts. It stays on record, with who voided it and why."

    reason = forms.CharField(label="Why (optional)", max_length=200, required=False)

    def perform(self, author: services.Author) -> str:
        # The latest first, since a later reading may rest on an earlier one's rollover.
        for reading in sorted(self.rows, key=lambda reading: reading.time, reverse=True):
            services.void_reading(reading, author=author, reason=self.cleaned_data["reason"])
        return f"Voided {self.subject}."
