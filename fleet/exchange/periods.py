"""What is particular to the tables of duty cycles and of runtime."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta

from fleet import services
from fleet.exchange.exporting import stored_rows
from fleet.exchange.records import Draft, Writer
from fleet.exchange.sheet import Row
from fleet.exchange.spec import TableSpec
from fleet.models import DutyCycle
from fleet.models.fields import key_of


class DutyWriter(Writer):
    """A duty cycle comes into being with its first step, or with a row that holds its name alone."""

    def drafts(self, rows: list[Row]) -> list[Draft]:
        first_rows: dict[str, Row] = {}
        for row in rows:
            if (name := row.values["duty_cycle"]) and not self.run.links.get(DutyCycle, name):
                first_rows.setdefault(key_of(name), row)
        self._create_cycles(list(first_rows.values()))
        self.run.links.forget(DutyCycle)
        return super().drafts([row for row in rows if row.values["step"] or row.bad])

    def _create_cycles(self, rows: list[Row]) -> None:
        try:
            self.save([DutyCycle(name=row.values["duty_cycle"]) for row in rows])
        except services.Rejected as rejection:
            self.run.links.unreadable(DutyCycle)
            for fault in rejection.faults:
                rows[fault.index].fault(self.run.report, "duty_cycle", fault.message)

    def store(self, drafts: list[Draft]) -> None:
        self.incomplete = {draft.record.duty_cycle_id for draft in drafts if draft.row.bad}
        super().store(drafts)

    def report(self, draft: Draft, fault: services.Fault) -> None:
        # With a row left out for a fault of its own, the shares cannot add up.
        if fault.code != "shares" or not self.incomplete & {None, draft.record.duty_cycle_id}:
            super().report(draft, fault)


def export_duty_cycles(spec: TableSpec) -> Iterator[Sequence[object]]:
    """Cycles that have no step yet go out too, since machines may name them."""
    yield from stored_rows(spec)
    for name in DutyCycle.objects.filter(steps=None).values_list("name", flat=True):
        yield [name, *[None] * (len(spec.columns) - 1)]


class RuntimeWriter(Writer):
    """`date` stands for the period from that day's start to the next day's, at the site."""

    def drafts(self, rows: list[Row]) -> list[Draft]:
        self._note_last_days(rows)
        return super().drafts(rows)

    def _note_last_days(self, rows: list[Row]) -> None:
        """People write a week as Monday to Sunday. Read so, its Sunday is a gap, whose estimate adds a sixth."""
        dated = [row for row in rows if row.values["equipment"] and type(row.values.get("end")) is date]
        starts = {(key_of(row.values["equipment"]), row.values.get("start")) for row in dated}

        def starts_on(row: Row, days_after_end: int) -> bool:
            return (key_of(row.values["equipment"]), row.values["end"] + timedelta(days_after_end)) in starts

        if short := [row for row in dated if starts_on(row, 1) and not starts_on(row, 0)]:
            self.run.report.note(
                short[0].sheet.label,
                f"Periods that end a day before the next one starts: {len(short):,}, the first in row "
                f"{short[0].number}. An end date means the start of that day, so its hours are estimated on top. "
                "If a period includes that day, give the next day as its end, and import again.",
            )

    def resolve(self, row: Row) -> None:
        day = row.values.pop("date", None)
        start, end = row.values.get("start"), row.values.get("end")
        if isinstance(day, datetime) and day.time() == time.min and day.tzinfo is None:
            day = day.date()
        if day and (start or end or isinstance(day, datetime)):
            row.fault(self.run.report, "date", "Give a date alone for a whole day, or else start and end.")
        elif day:
            row.values |= {"start": day, "end": day + timedelta(days=1)}
        elif not (start and end) and not row.bad & {"date", "start", "end"}:
            name = "end" if start else "start" if "start" in row.values else "date"
            row.fault(self.run.report, name, "Give a date, or start and end.")
        if "date" in row.bad:
            row.bad.add("start")
        super().resolve(row)
