"""Recording a replacement, planned or not, as one transaction."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from django.db import transaction

from fleet import services
from fleet.clock import instant, spell
from fleet.models import Equipment, FailureMode, Installation, Reading, Reason
from fleet.models.fields import tidy
from fleet.rules.faults import reject
from fleet.services import Author, Entry, Fault, Rejected, refusal
from scheduling.models import Work, WorkState
from scheduling.work.report import Report, meter_machine, moment_of
from scheduling.work.steps import assess_now, locked_installation, out_of_service, save_work

# The fields of readings and installations, as a report calls them.
REPORTED_AS = {"time": "replaced", "removed": "replaced", "installed": "replaced", "closing_note": "note"}


def complete_work(installation: Installation, report: Report, *, author: Author, now: datetime) -> Work:
    """Remove the old bearing, fit the new one, take the reading, close the planned work and resolve the alerts.

    The same report from the same person again, as by a double click, returns the first. Another is refused.
    """
    reject(_report_faults(report))
    if report.reason == Reason.FAILED and not report.failure_mode:
        report = replace(report, failure_mode=FailureMode.UNKNOWN.value)
    try:
        with transaction.atomic():
            return _complete(installation, report, author, now)
    except Rejected as error:
        faults = (replace(each, field=REPORTED_AS.get(each.field, each.field)) for each in error.faults)
        raise Rejected(faults) from error


def _report_faults(report: Report) -> Iterator[Fault]:
    if report.reason not in Reason.values:
        yield Fault(0, "reason", f"Say why the bearing was removed: {', '.join(Reason.values)}.")
    if report.failure_mode and report.failure_mode not in FailureMode.values:
        yield Fault(0, "failure_mode", f"Use one of these: {', '.join(FailureMode.values)}.")
    if report.hours is None and (report.event or report.old_hours is not None):
        yield Fault(0, "hours", "With a rollover or a new meter, enter what the dial shows too.", "required")


def _complete(installation: Installation, report: Report, author: Author, now: datetime) -> Work:
    meter = meter_machine(installation.equipment)
    old = locked_installation(installation.pk, meter.pk)
    if old.removed:
        return _first_report(old, report, meter, author)
    moment = moment_of(report, old, meter, now)
    if why := out_of_service(old, moment):
        raise refusal(why, code="out_of_service")

    work = old.work.planned().first() or Work(installation=old)
    work.reading = _take_reading(report, old, meter, moment, author, now)
    work.state, work.closed_at, work.closed_by, work.closing_note = WorkState.DONE, now, author, report.note.strip()
    work.replaced, work.reason, work.failure_mode = moment, report.reason, report.failure_mode
    work.new_designation = (report.bearing or old.bearing).designation
    work.work_order = tidy(report.work_order) or work.work_order
    # Saved before the removal, which would cancel work that is still planned.
    save_work(work)
    work.new_installation = services.replace_bearing(
        old,
        at=moment,
        reason=report.reason,
        failure_mode=report.failure_mode,
        bearing=report.bearing,
        author=author,
        now=now,
    )
    work.save(update_fields=["new_installation"])
    assess_now(old.equipment_id, now)
    return work


def _take_reading(
    report: Report, old: Installation, meter: Equipment, moment: datetime, author: Author, now: datetime
) -> Reading | None:
    """The reading that this work adds. One that was there already is not the work's to take back."""
    if report.hours is None:
        return None
    date_only = not isinstance(report.replaced, datetime) and moment == instant(report.replaced, old.equipment.zone)
    entry = Entry(meter.pk, moment, report.hours, report.event, report.old_hours, date_only)
    if services.add_readings([entry], author=author, now=now, revive=True).created:
        return meter.readings.valid().get(time=moment)
    return None


def _first_report(old: Installation, report: Report, meter: Equipment, author: Author) -> Work:
    work = old.work.done().select_related("closed_by").first()
    if work and work.closed_by == author and _repeats(report, work, meter):
        return work
    assert old.removed
    who = f" {work.closed_by.get_username()} recorded that." if work and work.closed_by else ""
    when = spell(old.removed, old.equipment.zone)
    raise refusal(f"This bearing was already removed on {when}.{who} Nothing more was saved.", code="removed")


def _repeats(report: Report, work: Work, meter: Equipment) -> bool:
    assert work.replaced
    zone = work.installation.equipment.zone
    if isinstance(report.replaced, datetime):
        same_time = instant(report.replaced, zone).replace(microsecond=0) == work.replaced
    else:
        same_time = report.replaced == work.replaced.astimezone(zone).date()
    designation = (report.bearing or work.installation.bearing).designation
    return (
        same_time
        and (report.reason, report.failure_mode, designation) == (work.reason, work.failure_mode, work.new_designation)
        and (report.hours is None or meter.readings.valid().filter(time=work.replaced, hours=report.hours).exists())
    )
