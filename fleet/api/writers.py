"""What is particular to writing equipment, duty cycles and runtime."""

from dataclasses import replace
from datetime import timedelta

from fleet import services
from fleet.api.links import named, resolve
from fleet.api.writing import Draft, Values, Writer, set_values
from fleet.exchange.equipment import OWN_LINKS
from fleet.models import DutyCycle, DutyStep, Equipment
from fleet.models.fields import key_of
from fleet.rules.faults import reject
from fleet.services import Fault, Rejected


class EquipmentWriter(Writer):
    def fill(self, drafts: list[Draft]) -> None:
        default_site = None
        for draft in drafts:
            values = draft.values
            if values.get("site") is None:
                values.pop("site", None)
                if draft.new:
                    values["site"] = default_site = default_site or services.default_site(author=self.author)
            if isinstance(values.get("retired"), bool):
                values["retired"] = min(draft.record.retired or self.now, self.now) if values["retired"] else None
        self._save_named(drafts)
        rows = [draft.values for draft in drafts]
        reject(fault for name in OWN_LINKS for fault in resolve(rows, name, Equipment))

    def _save_named(self, drafts: list[Draft]) -> None:
        """New machines that other rows name are saved first, so that a list may come in any order."""
        keys = {key_of(draft.values.get(name) or "") for draft in drafts for name in OWN_LINKS}
        first = [draft for draft in drafts if draft.new and draft.record.key in keys]
        for draft in first:
            set_values(draft.record, {name: value for name, value in draft.values.items() if name not in OWN_LINKS})
        self.save(first)


class DutyWriter(Writer):
    """A duty cycle comes into being with its first step."""

    whole = False

    def replace_cycles(self, rows: list[Values]) -> list[Draft]:
        """Make these the only rows of the duty cycles that they name, with no value but those that they give."""
        self.whole = True
        return self.add([dict.fromkeys(self.names) | row for row in rows], update=True)

    def prepare(self, rows: list[Values]) -> None:
        names = {index: row["duty_cycle"] for index, row in enumerate(rows) if "duty_cycle" in row}
        known = named(DutyCycle, names.values())
        firsts = {key_of(name): index for index, name in reversed(names.items()) if key_of(name) not in known}
        places = sorted(firsts.values())
        try:
            services.save_all([DutyCycle(name=names[index]) for index in places], author=self.author, now=self.now)
        except Rejected as error:
            raise Rejected(
                replace(each, index=places[each.index], field="duty_cycle") for each in error.faults
            ) from None
        super().prepare(rows)

    def store(self, drafts: list[Draft]) -> None:
        cycles = {draft.record.duty_cycle_id for draft in drafts} if self.whole else ()
        kept = {draft.record.pk for draft in drafts}
        self.save(drafts, [step for step in DutyStep.objects.filter(duty_cycle__in=cycles) if step.pk not in kept])


class RuntimeWriter(Writer):
    """`date` stands for the period from that day's start to the next day's, at the site."""

    def add(self, rows: list[Values], *, update: bool = False) -> list[Draft]:
        undated = (index for index, row in enumerate(rows) if "date" not in row and not {"start", "end"} <= row.keys())
        reject(Fault(index, "date", "Give a date, or start and end.", "required") for index in undated)
        return super().add(rows, update=update)

    def prepare(self, rows: list[Values]) -> None:
        twice = (index for index, row in enumerate(rows) if "date" in row and row.keys() & {"start", "end"})
        reject(Fault(index, "date", "Give a date alone for a whole day, or else start and end.") for index in twice)
        for row in rows:
            if day := row.pop("date", None):
                row |= {"start": day, "end": day + timedelta(days=1)}
        super().prepare(rows)


WRITERS: dict[str, type[Writer]] = {"equipment": EquipmentWriter, "duty_cycles": DutyWriter, "runtime": RuntimeWriter}
