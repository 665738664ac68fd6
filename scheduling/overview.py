"""The fleet at a glance: counts by status and by month, and what cannot be trusted."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime

from dateutil.relativedelta import relativedelta
from django.db.models import Count

from fleet.models import Site
from scheduling.models import IN_SERVICE, Assessment, MachineState, Status
from scheduling.refresh import SILENCE, last_sweep

MONTHS = 12


@dataclass(frozen=True, slots=True)
class Month:
    start: date
    count: int
    height: int  # Of its bar, in percent of the highest.


@dataclass(frozen=True, slots=True)
class Overview:
    counts: dict[str, int]
    months: list[Month]
    stale_meters: int  # Bearings, not machines: the count links to a list of them.
    updating: int
    last_sweep: datetime | None
    scheduler_stopped: bool

    @property
    def total(self) -> int:
        return sum(self.counts.values())


def overview(site: Site | None, now: datetime) -> Overview:
    rows = Assessment.objects.in_service()
    states = MachineState.objects.filter(stale=True)
    if site:
        rows, states = rows.filter(site=site), states.filter(equipment__site=site)
    first = (now.astimezone(site.zone) if site else now).date().replace(day=1)
    counts, stale_meters = dict.fromkeys(map(str, IN_SERVICE), 0), 0
    for status, stale, count in rows.values_list("status", "stale_meter").annotate(count=Count("*")):
        counts[status] += count
        stale_meters += count * stale
    coming = rows.exclude(status=Status.OVERDUE).filter(replace_by__lt=first + relativedelta(months=MONTHS))
    by_month: Counter[date] = Counter()
    for day, count in coming.values_list("replace_by").annotate(count=Count("*")):
        by_month[max(day.replace(day=1), first)] += count
    highest = max(by_month.values(), default=1)
    starts = [first + relativedelta(months=ahead) for ahead in range(MONTHS)]
    months = [Month(start, by_month[start], -(-100 * by_month[start] // highest)) for start in starts]
    swept = last_sweep()
    return Overview(counts, months, stale_meters, states.count(), swept, swept is None or now - swept > SILENCE)
