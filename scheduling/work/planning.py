"""Planning a replacement, changing the plan and cancelling it."""

from dataclasses import asdict, dataclass
from datetime import date, datetime

from django.db import transaction

from fleet.clock import LATEST, spell_day
from fleet.models import Installation
from fleet.models.fields import tidy
from fleet.services import Author, refusal
from scheduling.models import Work, WorkState
from scheduling.work.steps import locked_installation, locked_work, out_of_service, save_work


@dataclass(frozen=True, slots=True)
class Booking:
    planned_for: date
    assignee: str = ""
    work_order: str = ""
    note: str = ""

    @classmethod
    def of(cls, work: Work) -> "Booking | None":
        return cls(work.planned_for, work.assignee, work.work_order, work.note) if work.planned_for else None

    def tidied(self) -> "Booking":
        return Booking(self.planned_for, tidy(self.assignee), tidy(self.work_order), self.note.strip())


@transaction.atomic
def plan_work(installation: Installation, booking: Booking, *, author: Author, now: datetime) -> Work:
    """Plan a bearing's replacement. Sending the very same again, as by a double click, returns the first."""
    installation = locked_installation(installation.pk)
    if why := out_of_service(installation, now):
        raise refusal(why, code="out_of_service")
    first = installation.work.planned().first()
    if first and (booked := Booking.of(first)):
        if booked == booking.tidied():
            return first
        message = f"This replacement is planned already, for {spell_day(booked.planned_for)}. Change that plan instead."
        raise refusal(message, code="planned")
    return _book(Work(installation=installation), booking, author, now)


@transaction.atomic
def change_work(work: Work, booking: Booking, *, author: Author, now: datetime) -> Work:
    work = locked_work(work)
    _require_planned(work)
    return _book(work, booking, author, now)


@transaction.atomic
def cancel_work(work: Work, *, note: str = "", author: Author, now: datetime) -> Work:
    """The bearing stays in service, and its alerts stay open. Cancelling twice does it once."""
    work = locked_work(work)
    if work.state == WorkState.CANCELLED:
        return work
    _require_planned(work)
    work.state, work.closed_at, work.closed_by, work.closing_note = WorkState.CANCELLED, now, author, note.strip()
    return save_work(work)


def _require_planned(work: Work) -> None:
    if work.state != WorkState.PLANNED:
        raise refusal(f"This work has been {work.state} in the meantime.", code="closed")


def _book(work: Work, booking: Booking, author: Author, now: datetime) -> Work:
    day, today = booking.planned_for, now.astimezone(work.installation.equipment.zone).date()
    # Work that has slipped past its day can still change hands.
    if day < today and day != work.planned_for:
        message = f"{spell_day(day)} has passed. Choose today or later, or record the replacement if it was done."
        raise refusal(message, "planned_for", "past")
    if day > LATEST.date():
        raise refusal(f"Check the year: {day.year} is after {LATEST.year}.", "planned_for")
    for name, value in asdict(booking.tidied()).items():
        setattr(work, name, value)
    work.planned_at, work.planned_by = now, author
    return save_work(work)
