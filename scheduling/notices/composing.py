"""What each kind of message says. The figures are those at the time of sending."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, datetime

from django.db.models import Count, Q, QuerySet
from django.template.defaultfilters import pluralize

from fleet.batches import batches
from fleet.clock import spell_day
from fleet.models import Installation, Site
from lifecalc.figures import percent
from scheduling.alerting import why
from scheduling.models import Alert, Assessment, Delivery, Level, Outcome, Status, Topic
from scheduling.notices.notice import Item, Notice, Section, link
from scheduling.notices.periods import FRESH
from scheduling.notices.recipients import Recipient

LISTED = 20  # Bearings to a section. The rest are counted, and a link leads to them.


def compose(topic: str, rows: QuerySet[Delivery], recipient: Recipient, now: datetime) -> Notice | None:
    """The one message for these rows, or None if there is nothing left to say."""
    if topic == Topic.ALERT:
        return _news(rows.values_list("alert", flat=True))
    sites = list(Site.objects.filter(pk__in=set(rows.values_list("site", flat=True))))
    if not sites:
        return None
    return _digest(sites, now) if topic == Topic.DIGEST else _reminder(sites, recipient, now)


def trial() -> Notice:
    return Notice("Test from bearinglife", f"This is a test. Alerts will arrive here, and wait at {link('alerts')}")


def _news(alert_ids: Iterable[int]) -> Notice | None:
    sections = _alert_sections(alert_ids)
    total = sum(section.count for section in sections)
    if not total:
        return None
    if total == 1:
        item = sections[0].items[0]
        lead = "A bearing needs attention. Follow the link to acknowledge the alert or to plan the replacement."
        return Notice(f"{sections[0].title}: {item.name}, {item.figures}", lead, sections)
    lead = f"{total:,} bearings need attention. Follow a link to acknowledge an alert or to plan the replacement."
    return Notice(f"{total:,} bearings need attention: {_counts(sections)}", lead, sections)


def _reminder(sites: Collection[Site], recipient: Recipient, now: datetime) -> Notice | None:
    fresh = Q(outcome=Outcome.WAITING) | Q(outcome=Outcome.SENT, finished_at__gt=now - FRESH)
    just_told = set(Delivery.objects.filter(fresh, recipient=recipient.key).values_list("alert", flat=True))
    alerts = Alert.objects.to_repeat(now).filter(installation__equipment__site__in=sites)
    if not (sections := _alert_sections(set(alerts.values_list("pk", flat=True)) - just_told)):
        return None
    count = sections[0].count
    what = f"{sections[0].items[0].name} is" if count == 1 else f"{count:,} bearings are"
    lead = f"{what} still overdue. This is repeated each morning until someone acknowledges or snoozes the alert."
    return Notice(f"Reminder: {what} still overdue", lead, sections)


def _digest(sites: list[Site], now: datetime) -> Notice:
    rows = Assessment.objects.in_service().filter(site__in=sites).exclude(equipment__retired__lte=now)
    rows = rows.exclude(installation__removed__lte=now).order_by("urgency", "pk")
    rows = rows.select_related("installation__equipment__site", "installation__bearing")
    site = sites[0].pk if len(sites) == 1 else None
    counts = dict(rows.order_by().values_list("status").annotate(Count("pk")))
    sections = [
        Section(
            title,
            status,
            counts[status],
            tuple(map(_assessed_item, rows.filter(status=status)[:LISTED])),
            link("dashboard", status=status, site=site),
        )
        for status, title in ((Status.OVERDUE, "Overdue"), (Status.DUE, "Due"), (Status.UNKNOWN, "Not calculated"))
        if status in counts
    ]
    if stale := _stale_section(rows, site):
        sections.append(stale)
    place = sites[0].name if site else f"{len(sites)} sites"
    summary = _counts(sections) or "nothing is overdue, due or stale"
    total, day = sum(counts.values()), spell_day(now.astimezone(sites[0].zone))
    lead = f"{total:,} bearing{pluralize(total)} in service at {place} on {day}: {summary}."
    return Notice(f"Digest for {place}: {summary}", lead, tuple(sections))


def _stale_section(rows: QuerySet[Assessment], site: int | None) -> Section | None:
    machines = rows.filter(stale_meter=True).order_by("last_fact_on", "equipment")
    machines_read = machines.values_list("equipment", "equipment__tag", "site__name", "last_fact_on").distinct()
    items = tuple(
        Item(
            tag,
            site_name,
            f"Last hours on {spell_day(day)}" if day else "No hours recorded",
            "",
            link("equipment", pk),
        )
        for pk, tag, site_name, day in machines_read[:LISTED]
    )
    if not items:
        return None
    return Section("Stale meters", "unknown", machines_read.count(), items, link("dashboard", stale=1, site=site))


def _alert_sections(alert_ids: Iterable[int]) -> tuple[Section, ...]:
    ranked = defaultdict(list)
    for batch in batches(alert_ids):
        rows = Alert.objects.filter(pk__in=batch).values_list("pk", "level", "installation__assessment__urgency")
        for pk, level, urgency in rows:
            ranked[Level(level)].append((urgency is None, urgency, pk))
    return tuple(_alert_section(level, [pk for *_, pk in sorted(ranked[level])]) for level in sorted(ranked)[::-1])


def _alert_section(level: Level, ids: list[int]) -> Section:
    links = ("installation__equipment__site", "installation__bearing", "installation__assessment")
    alerts = Alert.objects.select_related(*links).in_bulk(ids[:LISTED])
    items, status = tuple(_alert_item(alerts[pk]) for pk in ids[:LISTED]), level.name.lower()
    return Section(str(level.label), status, len(ids), items, link("alerts", level=status))


def _alert_item(alert: Alert) -> Item:
    assessment = getattr(alert.installation, "assessment", None)
    if assessment and assessment.status == alert.status:
        return _assessed_item(assessment)
    # The figure has since moved off the threshold, or cannot be calculated. The alert's own are given, with their day.
    figures = f"{_figures(alert.life_used_percent, alert.replace_by)} (as of {spell_day(alert.raised_on)})"
    return _item(alert.installation, figures, alert.why)


def _assessed_item(assessment: Assessment) -> Item:
    known = assessment.status != Status.UNKNOWN
    figures = _figures(assessment.deciding_percent, assessment.replace_by) if known else ""
    return _item(assessment.installation, figures, why(assessment))


def _item(installation: Installation, figures: str, reason: str) -> Item:
    machine = installation.equipment
    about = ", ".join(filter(None, [machine.name, machine.site.name, f"bearing {installation.bearing.designation}"]))
    return Item(str(installation), about, figures, reason, link("bearing", installation.pk))


def _figures(life_used_percent: float | None, replace_by: date | None) -> str:
    when = f"replace by {spell_day(replace_by)}" if replace_by else "no date"
    return f"{percent(life_used_percent)} life used, {when}"


def _counts(sections: Collection[Section]) -> str:
    """As in `3 overdue, 1 stale meter`."""
    return ", ".join(
        f"{each.count:,} {each.title.lower().removesuffix('s' if each.count == 1 else '')}" for each in sections
    )
