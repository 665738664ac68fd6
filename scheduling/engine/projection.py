"""From life used to dates and a status."""

import math
from datetime import date, datetime, tzinfo
from functools import cache
from typing import Any

from dateutil.relativedelta import relativedelta

from lifecalc.forecast.reliability import failure_chance
from lifecalc.iso281.life import a1
from scheduling.engine.damage import DUST, Wear
from scheduling.engine.facts import DAY, Fitting, Machine
from scheduling.models import Status

HORIZON = 100 * 365.25 * DAY
RISK_DAYS = 90
OVERDUE, DUE, WARNING, OK = Status.OVERDUE.value, Status.DUE.value, Status.WARNING.value, Status.OK.value


def local_day(time: float, zone: tzinfo) -> date:
    return datetime.fromtimestamp(time, zone).date()


def project(machine: Machine, fitting: Fitting, wear: Wear, used: float, now: float, today: date) -> dict[str, Any]:
    """The fields of `Figures` that look ahead, for a bearing in service that has `used` so much of its life."""
    limits, rate, zone = fitting.limits, wear.history.known_rate(), machine.zone
    factor = fitting.field_life.factor if fitting.field_life else 1.0
    level, warn_level = limits.replace_percent / 100 * factor, limits.warn_percent / 100 * factor
    aged_out = age_limit(fitting, zone)

    def day(time: float | None) -> date | None:
        time = aged_out if time is None else min(time, aged_out)
        return local_day(time, zone) if time - now <= HORIZON else None

    worn_out, earliest, latest = wear.times_at(level, (rate.per_day, rate.high, rate.low))
    replace_by = day(worn_out)
    if used >= level - DUST or now >= aged_out:
        status = OVERDUE
    elif replace_by and (replace_by - today).days <= limits.lead_days:
        status = DUE
    else:
        status = WARNING if used >= warn_level - DUST else OK

    ahead = [time for time in (worn_out, aged_out) if time is not None and time > now]
    if used < warn_level - DUST and (per_day := wear.stretch_at(now).damage_per_hour * rate.per_day):
        ahead.append(now + (warn_level - used) / per_day * DAY)
    coming = wear.stretches[-1].damage_per_hour * rate.per_day
    service_days = min(level / coming if coming else math.inf, (aged_out - fitting.installed) / DAY)
    fields = {
        "status": status,
        "hours_per_day": rate.per_day,
        "hours_per_day_low": rate.low,
        "hours_per_day_high": rate.high,
        "remaining_hours": _remaining_hours(wear, level - used, worn_out, now),
        "replace_by": replace_by,
        "replace_earliest": day(earliest),
        "replace_latest": day(latest),
        "age_limited": aged_out < (math.inf if worn_out is None else worn_out),
        "service_days": service_days if service_days * DAY <= HORIZON else None,
        "risk_90_days_percent": _risk_percent(fitting, wear, used, now + RISK_DAYS * DAY),
        "next_threshold": min(ahead, default=None),
    }
    if machine.next_shutdown:
        fields["risk_to_shutdown_percent"] = _risk_percent(fitting, wear, used, machine.next_shutdown)
    if fitting.field_life:
        fields["field_factor"] = factor
        fields["iso_replace_by"] = day(wear.times_at(level / factor, (rate.per_day,))[0])
    return fields


def age_limit(fitting: Fitting, zone: tzinfo) -> float:
    if fitting.max_age_months is None:
        return math.inf
    return (datetime.fromtimestamp(fitting.installed, zone) + relativedelta(months=fitting.max_age_months)).timestamp()


def _remaining_hours(wear: Wear, left: float, worn_out: float | None, now: float) -> float | None:
    if left <= DUST:
        return 0.0
    present = wear.stretch_at(now)
    if worn_out is not None and worn_out > present.end:
        return wear.history.hours(now, worn_out)
    return left / present.damage_per_hour if present.damage_per_hour > 1e-30 else None


def _risk_percent(fitting: Fitting, wear: Wear, used: float, until: float) -> float:
    reliability = a1_of(fitting.limits.reliability_percent)
    return 100 * failure_chance(used, wear.used_at(until), reliability, fitting.field_life)


@cache
def a1_of(reliability_percent: float) -> float:
    return float(a1(reliability_percent))
