"""What is particular to the equipment table: the default site, links within the table, and `retired`."""

from collections.abc import Iterable
from datetime import UTC, datetime, tzinfo
from functools import partial

from django.db.models import Max

from fleet import services
from fleet.batches import batches
from fleet.clock import instant
from fleet.exchange.records import Draft, Writer
from fleet.exchange.run import Run
from fleet.exchange.sheet import Row
from fleet.models import Equipment, Installation, LogBlock, Reading, Runtime, Site
from fleet.models.fields import key_of

OWN_LINKS = ("parent", "hours_from")


class EquipmentWriter(Writer):
    def drafts(self, rows: list[Row]) -> list[Draft]:
        self.wanted_links: dict[int, dict[str, str | None]] = {}
        self.retiring: list[str] = []
        self.default_site: Site | None = None
        self.run.last.append(partial(_retire_at_last_fact, self.retiring, self.run))
        return super().drafts(rows)

    def stored(self, rows: list[Row]) -> Iterable[Equipment]:
        found = (self.run.links.get(Equipment, row.values["tag"] or "") for row in rows)
        machines = {machine.pk for machine in found if machine}
        services.lock_machines(machines)
        # Read again under the lock, or a change made meanwhile to another column would be undone.
        return (row for ids in batches(machines) for row in Equipment.objects.filter(pk__in=ids))

    def zone(self, row: Row) -> tzinfo:
        site = row.values.get("site") or self.run.links.get(Equipment, row.values["tag"] or "")
        return site.zone if site else UTC

    def fill(self, draft: Draft) -> None:
        values = draft.row.values
        if values.get("site") is None and "site" not in draft.row.bad:
            values.pop("site", None)
            if draft.new:
                values["site"] = self.default_site = self.default_site or services.default_site(author=self.run.author)
        if values.get("retired") is True:
            values["retired"] = draft.record.retired or self.run.now
            self.retiring += [] if draft.record.retired else [key_of(values["tag"] or "")]
        elif "retired" in values:
            values["retired"] = instant(values["retired"], self.zone(draft.row)) if values["retired"] else None
        self.wanted_links[id(draft)] = {name: values.pop(name) for name in OWN_LINKS if name in values}
        super().fill(draft)

    def store(self, drafts: list[Draft]) -> None:
        """New machines that others name are saved first, so that a file's rows may come in any order."""
        named = {key_of(tag) for links in self.wanted_links.values() for tag in links.values() if tag}
        first = [draft for draft in drafts if draft.new and key_of(draft.record.tag) in named]
        self.save_sound([draft for draft in first if not draft.row.bad])
        for draft in first:
            if draft.row.bad:
                self.run.links.failed(Equipment, draft.record.tag)
        if first:
            self.run.links.forget(Equipment)
        for draft in drafts:
            links = self.wanted_links[id(draft)].items()
            self.lay(draft, {name: tag and self.link(draft.row, name, tag) for name, tag in links})
        super().store(drafts)


def _retire_at_last_fact(keys: list[str], run: Run) -> None:
    for batch in batches(keys):
        machines = Equipment.objects.filter(key__in=batch).in_bulk()
        for pk, time in _last_facts(list(machines)).items():
            machines[pk].retired = min(time, run.now)
        services.save_all(list(machines.values()), author=run.author, now=run.now)


def _last_facts(ids: list[int]) -> dict[int, datetime]:
    """For machines with hours on record: the last of them, or a later change of a bearing."""
    last: dict[int, datetime] = {}
    hours = [(Reading.objects.valid(), "time"), (Runtime.objects.all(), "end"), (LogBlock.objects.all(), "end")]
    for rows, field in [*hours, (Installation.objects.all(), "installed"), (Installation.objects.all(), "removed")]:
        wanted = list(last) if rows.model is Installation else ids
        for pk, time in (
            rows.filter(equipment_id__in=wanted).order_by().values_list("equipment_id").annotate(Max(field))
        ):
            last[pk] = max(filter(None, (time, last.get(pk))))
    return last
