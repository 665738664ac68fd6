"""When a status becomes an alert, and when an alert ends."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from fleet.bulk import Among
from fleet.clock import spell_day
from lifecalc.cautions import ASSUMED_LOADS
from lifecalc.figures import percent
from scheduling.engine import Figures
from scheduling.models import Alert, Assessment, Level, Resolution, Status
from scheduling.models.alerts import LEVELS
from scheduling.signals import alerts_raised

ENDINGS = {
    Status.REMOVED.value: (Resolution.REPLACED, "The bearing was removed."),
    Status.RETIRED.value: (Resolution.RETIRED, "The machine was retired."),
}

# Without a correction, an alert ends only when its figure is this far from the threshold. If the figure comes back
# within the quiet time, the same alert reopens and nobody is told again.
CLEAR_PERCENT = 5
CLEAR_DAYS = 60
QUIET = timedelta(days=90)


def update_alerts(figures: Sequence[Figures], corrections: dict[int, str], now: datetime) -> None:
    """Raise, reopen and resolve alerts. `corrections` says for each of these machines what was just put right."""
    known = defaultdict(list)
    for alert in Alert.objects.filter(Among("installation_id", [each.installation_id for each in figures])).order_by(
        "pk"
    ):
        known[alert.installation_id].append(alert)
    changed, raised = [], []
    for each in figures:
        alerts, level = known.get(each.installation_id, []), LEVELS.get(each.status, 0)
        for alert in alerts:
            if not alert.resolved_at and (ending := _ending(alert, each, corrections[each.equipment_id], now)):
                alert.resolved_at, (alert.resolution, alert.resolution_note) = now, ending
                changed.append(alert)
        if not level or any(alert.level >= level and not alert.resolved_at for alert in alerts):
            continue
        last = next((alert for alert in reversed(alerts) if alert.level == level), None)
        if last and _reopens(last, now):
            last.resolved_at, last.resolution, last.resolution_note = None, "", ""
            changed.append(last)
        else:
            raised.append(_alert(each, level, now))
    Alert.objects.bulk_update(changed, ["resolved_at", "resolution", "resolution_note"], batch_size=200)
    if raised:
        alerts_raised.send(Alert, alerts=Alert.objects.bulk_create(raised), now=now)


def _ending(alert: Alert, figures: Figures, correction: str, now: datetime) -> tuple[Resolution, str] | None:
    if figures.status in ENDINGS:
        return ENDINGS[figures.status]
    # Not knowing a bearing's state is no reason to think that it has improved.
    if figures.status == Status.UNKNOWN or LEVELS.get(figures.status, 0) >= alert.level:
        return None
    if correction:
        return Resolution.CORRECTED, correction
    if _well_clear(alert.level, figures, now):
        return Resolution.RECEDED, "The machine has run less than was estimated."
    return None


def _well_clear(level: int, figures: Figures, now: datetime) -> bool:
    if level == Level.DUE:
        return figures.replace_by is None or (figures.replace_by - now.date()).days > figures.lead_days + CLEAR_DAYS
    threshold = figures.replace_percent if level == Level.OVERDUE else figures.warn_percent
    return (figures.deciding_percent or 0) < threshold - CLEAR_PERCENT


def _reopens(alert: Alert, now: datetime) -> bool:
    """A replacement or a retirement that is undone brings its alert back. After a correction, passing is news."""
    if alert.resolution == Resolution.RECEDED:
        return alert.resolved_at is not None and now - alert.resolved_at < QUIET
    return alert.resolution != Resolution.CORRECTED


def _alert(figures: Figures, level: int, now: datetime) -> Alert:
    return Alert(
        installation_id=figures.installation_id,
        level=level,
        raised_at=now,
        life_used_percent=figures.deciding_percent,
        replace_by=figures.replace_by,
        why=why(figures),
    )


def why(figures: Figures | Assessment) -> str:
    """How a bearing came by its status, and if that rests on assumed loads. Empty for one that is out of service."""
    reason = _reason(figures)
    codes = (each["code"] if isinstance(each, dict) else each.code for each in figures.warnings)
    return f"{reason} The loads are assumed, not checked." if reason and ASSUMED_LOADS in codes else reason


def _reason(figures: Figures | Assessment) -> str:
    day = spell_day(figures.replace_by) if figures.replace_by else ""
    used, limit = percent(figures.deciding_percent), f"{figures.replace_percent:g} %"
    subject = "Life used"
    if figures.field_factor:
        subject += f", against the adopted field life of {figures.field_factor:.2g} times the rating,"
    match figures.status:
        case Status.OVERDUE if figures.age_limited:
            return f"The bearing reached its age limit on {day}."
        case Status.DUE if figures.age_limited:
            return f"The bearing reaches its age limit on {day}, within the lead time of {figures.lead_days} days."
        case Status.OVERDUE:
            return f"{subject} is {used}. It reached the limit of {limit} on {day}."
        case Status.DUE:
            return (
                f"{subject} is {used}, and reaches {limit} on {day}, within the lead time of {figures.lead_days} days."
            )
        case Status.WARNING:
            return f"{subject} is {used}, past the warning at {figures.warn_percent:g} %."
        case Status.OK:
            return f"{subject} is {used}, below the warning at {figures.warn_percent:g} %."
        case Status.UNKNOWN:
            first = figures.warnings[0]
            return first["message"] if isinstance(first, dict) else first.message
    return ""
