"""The plan as an iCalendar file (RFC 5545)."""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any

from django.urls import reverse
from icalendar import Calendar, Event, vText

from fleet.clock import spell_day
from fleet.models import Shutdown
from lifecalc.figures import percent
from scheduling.models import CalendarFeed, Status
from scheduling.plan.coming import Line, Plan, bearings, lines, quantity
from scheduling.plan.dates import DAY, lateness

# Calendar programs fetch the whole file each time, and give up on large ones.
MOST_EVENTS = 1000
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")  # Text may not hold these, escaped or not.


def calendar_of(feed: CalendarFeed, root_url: str, now: datetime) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//bearinglife//Plan//EN")
    calendar.add("version", "2.0")
    # icalendar does not know this property, and would leave its commas and backslashes unescaped.
    calendar.add("x-wr-calname", vText(CONTROL.sub("", str(feed))))
    calendar.add("refresh-interval", timedelta(hours=1), parameters={"VALUE": "DURATION"})
    for event in _events(Plan(bearings(), feed.site, now), root_url, now):
        event.add("dtstamp", now.astimezone(UTC).replace(microsecond=0))
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _events(plan: Plan, root_url: str, now: datetime) -> Iterator[Event]:
    first, last = plan.horizon.first, plan.horizon.last
    # Planned work goes first, so that a backlog of proposals cannot crowd it out.
    chosen = list(lines(plan.rows.filter(planned_for__isnull=False)[:MOST_EVENTS], now))
    chosen += lines(plan.rows.filter(planned_for=None)[: MOST_EVENTS - len(chosen)], now)
    yield from (_replacement(line, root_url) for line in chosen)
    shutdowns = Shutdown.objects.filter(site__in=plan.sites, end__gte=first, start__lte=last).select_related("site")
    for each in shutdowns:
        summary, url = f"Shutdown: {each.name or each.site}", root_url + reverse("shutdown", args=[each.pk])
        yield _event(f"shutdown-{each.pk}", each.start, each.end, summary=summary, location=each.site.name, url=url)
    url = root_url + reverse("plan")
    if len(chosen) == MOST_EVENTS and (more := plan.rows.count() - MOST_EVENTS):
        yield _event(
            "more", first, first, summary=f"{more:,} more in the bearing plan than this calendar holds", url=url
        )
    # A calendar must hold at least one component.
    if not chosen and not shutdowns:
        yield _event("nothing", first, first, summary="No bearing has a date in the next twelve months", url=url)


def _replacement(line: Line, root_url: str) -> Event:
    row = line.row
    assert line.day
    kind = "Planned" if row.planned_for else "Overdue" if row.status == Status.OVERDUE else "Proposed"
    # The id is the bearing's, so the event moves with its date and stays the same one when work is planned.
    return _event(
        f"bearing-{row.pk}",
        line.day,
        line.day,
        summary=f"{kind}: replace {row.installation} ({row.installation.bearing})",
        description="\n".join(_description(row)),
        location=row.site.name,
        status="CONFIRMED" if row.planned_for else "TENTATIVE",
        url=root_url + row.installation.get_absolute_url(),
    )


def _description(row: Any) -> Iterator[str]:
    yield f"{row.equipment}, {row.installation.position}"
    yield f"Bearings: {quantity(row.installation.arrangement)} of {row.installation.bearing}"
    yield f"Status: {row.get_status_display()}. Life used: {percent(row.deciding_percent)}"
    if row.replace_by:
        yield f"Replace by: {spell_day(row.replace_by)}"
    if row.replace_earliest and row.replace_earliest != row.replace_latest:
        end = f"to {spell_day(row.replace_latest)}" if row.replace_latest else "or later"
        yield f"80 % band: {spell_day(row.replace_earliest)} {end}"
    if late := lateness(row.planned_for, row.replace_by):
        yield late
    if row.assignee:
        yield f"Assignee: {row.assignee}"
    if row.work_order:
        yield f"Work order: {row.work_order}"


def _event(name: str, first: date, last: date, **texts: str) -> Event:
    event = Event()
    event.add("uid", f"{name}@bearinglife")
    event.add("dtstart", first)
    event.add("dtend", last + DAY)
    event.add("transp", "TRANSPARENT")
    for key, text in texts.items():
        event.add(key, CONTROL.sub("", text))
    return event
