"""Writes a table's rows through the services: matched by natural key, changed only in the columns that are given."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo
from typing import Any

from fleet import services
from fleet.batches import batches
from fleet.clock import instant, spell
from fleet.exchange.report import EXAMPLES, Outcome
from fleet.exchange.run import Run
from fleet.exchange.sheet import Row, Sheet
from fleet.exchange.spec import Form, TableSpec, name_field
from fleet.models import Record
from fleet.models.fields import key_of
from fleet.rules.common import field_faults
from lifecalc.tables import is_missing
from lifecalc.tables.writing import cell_text


@dataclass(slots=True)
class Draft:
    """A row of the file, and the model instance that it has been laid over."""

    row: Row
    record: Any
    new: bool
    changed: bool = False


class Writer:
    """Subclasses add what is particular to a table."""

    def __init__(self, spec: TableSpec, run: Run) -> None:
        self.spec, self.run = spec, run
        self.fields = {column.name: column.field for column in spec.columns}
        self.forms = {column.name: column.form for column in spec.columns}
        self.outcome = Outcome(spec.name)

    @classmethod
    def write(cls, spec: TableSpec, sheets: Sequence[Sheet], run: Run) -> None:
        writer = cls(spec, run)
        writer.store(writer.drafts([row for sheet in sheets for row in sheet.rows()]))
        run.links.forget(spec.model)
        run.report.outcomes.append(writer.outcome)

    def drafts(self, rows: list[Row]) -> list[Draft]:
        for row in rows:
            self.resolve(row)
        stored = {self._stored_key(record): record for record in self.stored(rows)}
        drafts: dict[object, Draft] = {}
        for row in rows:
            key = self._key(row)
            if key in drafts:
                self._merge(drafts[key], row)
            else:
                drafts[key] = Draft(row, stored.get(key) or self.spec.model(), key not in stored)
        for draft in drafts.values():
            self.fill(draft)
        self._check_new_rows(drafts.values())
        return list(drafts.values())

    def resolve(self, row: Row) -> None:
        """Turn names into the rows that they name, and times into instants."""
        for name, value in row.values.items():
            if (
                value is not None
                and self.forms[name] is Form.LINK
                and self.fields[name].related_model is not self.spec.model
            ):
                row.values[name] = self.link(row, name, value)
        for name, value in row.values.items():
            if value is not None and self.forms[name] is Form.TIME:
                row.values[name] = instant(value, self.zone(row))

    def link(self, row: Row, name: str, value: str) -> Any:
        model = self.fields[name].related_model
        found = self.run.links.get(model, value)
        if found is None and (self.spec.column(name).required or not is_missing(value)):
            row.bad.add(name)
            if complaint := self.run.links.complaint(model, value):
                row.fault(self.run.report, name, complaint)
        return found

    def zone(self, row: Row) -> tzinfo:
        machine = row.values.get("equipment")
        return machine.zone if machine else UTC

    def stored(self, rows: list[Row]) -> Iterable[Any]:
        """The stored rows that these could match."""
        records = self.spec.model._default_manager.order_by()
        if self.spec.key[0] != "equipment":
            return records.all()
        machines = {row.values["equipment"].pk for row in rows if row.values["equipment"]}
        services.lock_machines(machines)
        return (record for ids in batches(machines) for record in records.filter(equipment_id__in=ids))

    def fill(self, draft: Draft) -> None:
        self.lay(draft, draft.row.values)
        if draft.new and len(self.outcome.additions) < EXAMPLES:
            self.outcome.additions.append(self._named(draft.row))

    def lay(self, draft: Draft, values: dict[str, Any]) -> None:
        """Lay values over the record. A blank cell clears a value; a missing column leaves it."""
        row, changes = draft.row, []
        for name, value in values.items():
            field = self.fields[name]
            if name in row.bad or (name in self.spec.key and not draft.new and not field.is_relation):
                continue
            value = field.get_default() if value is None else value
            if not draft.new and getattr(draft.record, field.attname) != getattr(value, "pk", value):
                draft.changed = True
                if len(self.outcome.changes) < EXAMPLES:
                    old = getattr(draft.record, field.name)
                    changes.append(f"{name} from {self._shown(old, row)} to {self._shown(value, row)}")
            setattr(draft.record, field.name, value)
        if changes:
            self.outcome.changes.append(f"{self._named(row)}: {'; '.join(changes)}")

    def store(self, drafts: list[Draft]) -> None:
        may_change = self.spec.allows(self.run.author, "change")
        for draft in drafts:
            if draft.row.bad:
                self._check_alone(draft)
            elif draft.changed and not may_change:
                draft.row.fault(self.run.report, "", "Your role may add such rows, but not change them. Ask a planner.")
        wanted = [draft for draft in drafts if not draft.row.bad and (draft.new or draft.changed)]
        self.save_sound(wanted)
        self.outcome.created += sum(draft.new for draft in wanted)
        self.outcome.changed += sum(not draft.new for draft in wanted)
        self.outcome.unchanged += len(drafts) - len(wanted)
        for draft in drafts if len(self.spec.key) == 1 else ():
            if draft.row.bad and (name := draft.row.values[self.spec.key[0]]):
                self.run.links.failed(self.spec.model, name)

    def save_sound(self, drafts: list[Draft]) -> None:
        """Save, or report the faults. Rows that others name are then saved without the faulty ones, so that the
        later tables can be checked in the same pass."""
        while drafts:
            try:
                self.save([draft.record for draft in drafts])
            except services.Rejected as rejection:
                for fault in rejection.faults:
                    self.report(drafts[fault.index], fault)
                conflict = any(fault.code == "conflict" for fault in rejection.faults)
                if conflict:
                    self.run.links.unreadable(self.spec.model)
                drafts = [draft for draft in drafts if not draft.row.bad and len(self.spec.key) == 1 and not conflict]
            else:
                return

    def save(self, records: list[Any]) -> None:
        services.save_all(records, author=self.run.author, now=self.run.now)

    def report(self, draft: Draft, fault: services.Fault) -> None:
        names = [name for name, field in self.fields.items() if field.name == fault.field]
        name = next((name for name in names if name in draft.row.sheet.titles), names[0] if names else "")
        draft.row.fault(self.run.report, name, fault.message)

    def _check_alone(self, draft: Draft) -> None:
        """A row with one bad cell is not saved, but its other cells' faults are wanted in the same report."""
        sound = {self.fields[name].name for name in draft.row.values if name not in draft.row.bad}
        for fault in field_faults(0, draft.record) if isinstance(draft.record, Record) else ():
            if fault.field in sound:
                self.report(draft, fault)

    def _check_new_rows(self, drafts: Iterable[Draft]) -> None:
        required = {column.name for column in self.spec.columns if column.required}
        told = set()
        for row in (draft.row for draft in drafts if draft.new and not draft.row.bad & set(self.spec.key)):
            for name in sorted(required - row.values.keys()):
                row.bad.add(name)
                if (row.sheet.label, name) not in told:
                    told.add((row.sheet.label, name))
                    message = f"The column {name} is missing, and new rows such as this one need it."
                    row.fault(self.run.report, name, message)

    def _key(self, row: Row) -> object:
        if row.bad.intersection(self.spec.key):
            return id(row)
        return tuple(_comparable(row.values.get(name)) for name in self.spec.key)

    def _stored_key(self, record: Any) -> object:
        return tuple(_comparable(getattr(record, self.fields[name].attname)) for name in self.spec.key)

    def _merge(self, first: Draft, row: Row) -> None:
        earlier = first.row
        self.outcome.unchanged += 1
        for name, value in row.values.items():
            if name in row.bad | earlier.bad or name in self.spec.key:
                continue
            if earlier.values.setdefault(name, value) != value:
                where = "" if earlier.sheet.label == row.sheet.label else f" of {earlier.sheet.label}"
                key = ", ".join(self.spec.key)
                row.fault(self.run.report, name, f"Row {earlier.number}{where} has the same {key}, but another value.")

    def _named(self, row: Row) -> str:
        return ", ".join(self._shown(row.values[name], row) for name in self.spec.key if row.values.get(name))

    def _shown(self, value: Any, row: Row) -> str:
        if isinstance(value, datetime):
            return spell(value, self.zone(row))
        if isinstance(value, Record):
            return str(getattr(value, name_field(type(value))))
        return (str(value) if isinstance(value, str | date) else cell_text(value)) or "blank"


def _comparable(value: Any) -> object:
    return (key_of(value) or None) if isinstance(value, str) else getattr(value, "pk", value)
