"""Taking back a replacement that was recorded by mistake."""

from dataclasses import asdict
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction

from fleet import services
from fleet.clock import spell, spell_day
from fleet.models import Installation, Reading
from fleet.services import Author, refusal
from scheduling.models import Resolution, Work, WorkState
from scheduling.work.overtaken import close_overtaken
from scheduling.work.planning import Booking
from scheduling.work.steps import assess_now, locked_work, save_work

NOT_YOURS = "Only a planner can undo a replacement that someone else recorded."


def may_undo(author: Author, work: Work) -> bool:
    """People take back their own reports; a planner, anyone's."""
    if author is None or author.has_perm("scheduling.change_work"):
        return True
    return work.closed_by_id == author.pk and author.has_perm("scheduling.complete_work")


def undo_obstacle(work: Work) -> str:
    """The later fact that rests on this work, and what to do about it, or "" if there is none."""
    zone = work.installation.equipment.zone
    if new := work.new_installation:
        if new.removed:
            return f"The new bearing was itself removed on {spell(new.removed, zone)}. Undo that first."
        if day := new.work.planned().values_list("planned_for", flat=True).first():
            return f"The new bearing's own replacement is planned for {spell_day(day)}. Cancel that first."
    if (reading := _own_reading(work)) and reading.event:
        later = reading.equipment.readings.valid().filter(time__gt=reading.time).order_by("time").first()
        if later:
            return (
                f"The reading of {spell(later.time, zone)} counts on from the {reading.event.replace('_', ' ')} "
                "that was entered with this replacement. Void the later readings first."
            )
    return ""


@transaction.atomic
def undo_work(work: Work, *, note: str = "", author: Author, now: datetime) -> Work:
    """Put the old bearing back in service with its alerts and its plan, and take back the new one and the reading.

    The work stays on record as undone. Undoing twice does it once.
    """
    work = locked_work(work, *([work.reading.equipment_id] if work.reading else []))
    if not may_undo(author, work):
        raise PermissionDenied(NOT_YOURS)
    if work.state == WorkState.UNDONE:
        return work
    if work.state != WorkState.DONE:
        raise refusal(f"This work is {work.state}, so there is no replacement to undo.", code="not_done")
    if obstacle := undo_obstacle(work):
        raise refusal(obstacle, code="later_facts")

    old, new = work.installation, work.new_installation
    # A worker locks the machine's place in the queue before its assessments and alerts, so we do too.
    services.announce([old.equipment_id])
    work.state, work.undone_at, work.undone_by, work.undo_note = WorkState.UNDONE, now, author, note.strip()
    work.new_installation = None
    save_work(work)
    _refit(old, new, author, now)
    if reading := _own_reading(work):
        services.void_reading(reading, author=author, reason="The replacement was undone.", now=now)
    if booking := Booking.of(work):
        Work.objects.create(installation=old, planned_at=work.planned_at, planned_by=work.planned_by, **asdict(booking))
        close_overtaken([old.equipment_id], now)
    assess_now(old.equipment_id, now)
    return work


def _own_reading(work: Work) -> Reading | None:
    """Once someone has voided or corrected the reading, it is theirs."""
    return work.reading if work.reading and not work.reading.voided_at else None


def _refit(old: Installation, new: Installation | None, author: Author, now: datetime) -> None:
    if new:
        # Its cancelled and undone work stays on record, with the bearing that was in the position all along.
        new.work.update(installation=old)
    old.removed, old.reason, old.failure_mode = None, "", ""
    services.save_all([old], remove=[new] if new else [], author=author, now=now)
    # The same alerts reopen, so nobody is told again. A level may have ended this way before; its last alert counts.
    ended = {alert.level: alert.pk for alert in old.alerts.filter(resolution=Resolution.REPLACED).order_by("pk")}
    still_open = old.alerts.open().values_list("level", flat=True)
    old.alerts.filter(pk__in=ended.values()).exclude(level__in=list(still_open)).update(
        resolved_at=None, resolution="", resolution_note=""
    )
