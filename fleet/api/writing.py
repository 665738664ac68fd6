"""Lays rows that were sent over the stored ones, by natural key, and saves them through the services."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from django.contrib.auth.models import User
from django.db import models, transaction

from fleet import services
from fleet.api.links import resolve
from fleet.api.rows import with_links
from fleet.batches import batches
from fleet.clock import instant
from fleet.exchange.spec import Form, TableSpec
from fleet.models import Equipment
from fleet.rules.faults import reject
from fleet.services import Fault, Rejected

Values = dict[str, Any]  # By the model's field names.


@dataclass(slots=True)
class Draft:
    index: int
    values: Values
    record: Any
    new: bool
    changed: bool = False


class Writer:
    """Each public method is all or nothing. Subclasses add what is particular to a table."""

    def __init__(self, spec: TableSpec, author: User, now: datetime) -> None:
        self.spec, self.author, self.now = spec, author, now
        self.names = {column.field.name: column.name for column in spec.columns if column.exported}
        self.key = [spec.column(name).field.name for name in spec.key]

    def add(self, rows: list[Values], *, update: bool = False) -> list[Draft]:
        """A row that is stored already changes nothing. One that differs from it is refused, unless `update`."""
        with self._transaction():
            self.prepare(rows)
            drafts = self._match(rows)
            self.fill(drafts)
            differences = [self._lay(draft) for draft in drafts]
            if not update:
                reject(self._exists(draft, names[0]) for draft, names in zip(drafts, differences, strict=True) if names)
            self.store(drafts)
        return drafts

    def change(self, record: Any, values: Values) -> Any:
        with self._transaction():
            self.prepare([values])
            # Read again under the lock, or a change made meanwhile to another field would be undone.
            services.lock_machines([record.equipment_id] if "equipment" in self.key else [])
            if not (current := self._locked().filter(pk=record.pk).first()):
                raise services.refusal("This row has been deleted in the meantime.", code="conflict")
            draft = Draft(0, values, current, new=False)
            self.fill([draft])
            self._lay(draft)
            self.save([draft])
        return current

    def delete(self, record: Any) -> None:
        with self._transaction():
            services.delete(record, author=self.author)

    def prepare(self, rows: list[Values]) -> None:
        """Turn the names of other tables' rows into those rows."""
        links = [column.field for column in self.spec.columns if column.form is Form.LINK]
        others = [field for field in links if field.related_model is not self.spec.model]
        reject(fault for field in others for fault in resolve(rows, field.name, field.related_model))

    def fill(self, drafts: list[Draft]) -> None:
        """Complete the values, now that it is known which rows are new."""

    def store(self, drafts: list[Draft]) -> None:
        self.save(drafts)

    def save(self, drafts: Sequence[Draft], remove: Sequence[Any] = ()) -> None:
        wanted = [draft for draft in drafts if draft.new or draft.changed]
        try:
            services.save_all([draft.record for draft in wanted], remove=remove, author=self.author, now=self.now)
        except Rejected as error:
            faults = (replace(each, index=wanted[each.index].index) if wanted else each for each in error.faults)
            raise Rejected(faults) from None

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        try:
            with transaction.atomic():
                yield
        except Rejected as error:
            raise Rejected(
                replace(each, field=self.names.get(each.field, each.field)) for each in error.faults
            ) from None

    def _locked(self) -> models.QuerySet[Any]:
        return with_links(self.spec).order_by("pk").select_for_update(of=["self"], no_key=True)

    def _match(self, rows: list[Values]) -> list[Draft]:
        """Give each row its stored record, or a new one. From then on its key is the record's, as that is spelt."""
        probes = [self.spec.model() for _ in rows]
        for probe, values in zip(probes, rows, strict=True):
            set_values(probe, {name: values.pop(name) for name in self.key if name in values})
        services.lock_machines({probe.equipment_id for probe in probes} if "equipment" in self.key else ())
        stored = {record.identity: record for batch in batches(probes, 500) for record in self._candidates(batch)}
        first: dict[Any, Draft] = {}
        drafts, faults = [], []
        for index, (probe, values) in enumerate(zip(probes, rows, strict=True)):
            draft = Draft(index, values, stored.get(probe.identity, probe), new=probe.identity not in stored)
            if (earlier := first.setdefault(probe.identity, draft)) is not draft:
                if earlier.values != values:
                    message = f"Row {earlier.index + 1} has the same {', '.join(self.spec.key)}, but other values."
                    faults.append(Fault(index, self.key[-1], message, "unique"))
                draft = Draft(index, {}, earlier.record, new=False)
            drafts.append(draft)
        reject(faults)
        return drafts

    def _candidates(self, probes: list[Any]) -> models.QuerySet[Any]:
        wanted = {name: {getattr(probe, name) for probe in probes} for name in self.spec.model.natural_attributes}
        return self._locked().filter(**{f"{name}__in": each for name, each in wanted.items() if None not in each})

    def _lay(self, draft: Draft) -> list[str]:
        """Returns the fields in which a stored row changes."""
        attributes = {name: draft.record._meta.get_field(name).attname for name in draft.values}
        before = {name: getattr(draft.record, attribute) for name, attribute in attributes.items()}
        set_values(draft.record, draft.values)
        changed = [name for name, old in before.items() if old != getattr(draft.record, attributes[name])]
        draft.changed = bool(changed) and not draft.new
        return changed if draft.changed else []

    def _exists(self, draft: Draft, field: str) -> Fault:
        message = (
            f"A row with this {', '.join(self.spec.key)} is stored, with another {self.names[field]}. "
            "To change it, send this again with ?update=true, or PATCH it."
        )
        return Fault(draft.index, field, message, "exists")


def set_values(record: Any, values: Values) -> None:
    """Null clears a field. Times come last, since their zone is that of the site that the other values lead to."""
    for name, value in sorted(values.items(), key=lambda item: isinstance(item[1], date)):
        field = record._meta.get_field(name)
        if value is None:
            value = field.get_default()
        elif isinstance(field, models.DateTimeField):
            value = instant(value, (record if isinstance(record, Equipment) else record.equipment).zone)
        setattr(record, name, value)
    record.normalise()
