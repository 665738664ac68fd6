"""Which bearings are in the plan, and on what day."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Count, F, FilteredRelation, Q, QuerySet
from django.db.models.functions import Coalesce, Least

from fleet.models import Site
from lifecalc.inputs import Arrangement
from scheduling.models import Assessment, Work, WorkState
from scheduling.plan.dates import DAY, Horizon, Proposal, days_late, propose, today_at, working_day

Rows = QuerySet[Any]  # Assessments, with what `bearings` adds to them.


def bearings() -> Rows:
    """Every bearing in service, with its planned work."""
    planned = FilteredRelation("installation__work", condition=Q(installation__work__state=WorkState.PLANNED))
    rows = Assessment.objects.in_service().filter(installation__removed=None).alias(job=planned)
    return rows.annotate(
        planned_for=F("job__planned_for"), assignee=F("job__assignee"), work_order=F("job__work_order")
    )


def with_names(rows: Rows) -> Rows:
    return rows.select_related("site", "equipment", "installation__bearing", "installation__equipment")


def quantity(arrangement: str) -> int:
    return 1 if arrangement == Arrangement.SINGLE else 2


@dataclass(frozen=True, slots=True)
class Line:
    """A bearing in the plan. `day` is the planned day, or else the proposed one."""

    row: Any
    proposal: Proposal | None
    day: date | None
    passed: bool
    days_late: int

    @classmethod
    def of(cls, row: Any, now: datetime) -> "Line":
        proposal = propose(row.replace_by, row.site, now)
        day = row.planned_for or (proposal.day if proposal else None)
        passed = day is not None and day < today_at(row.site, now)
        return cls(row, proposal, day, passed, days_late(row.planned_for, row.replace_by))


def lines(rows: Rows, now: datetime) -> Iterator[Line]:
    return (Line.of(row, now) for row in with_names(rows).iterator())


class Plan:
    """The coming twelve months of some sites. Each site keeps its own calendar and working days."""

    def __init__(self, rows: Rows, site: Site | None, now: datetime) -> None:
        self.sites = {each.pk: each for each in ([site] if site else Site.objects.all())}
        self.todays = {pk: today_at(each, now) for pk, each in self.sites.items()}
        self.weekdays = {pk: each.weekdays for pk, each in self.sites.items()}
        self.horizon = Horizon.starting(min(self.todays.values(), default=now.date()))
        self.in_service = rows.filter(site__in=self.sites)

    @property
    def rows(self) -> Rows:
        """Those whose calculated or planned date is not after the twelve months, soonest first."""
        last = self.horizon.last
        # Not by `planned_for`, which is known only once the whole fleet has been joined to its work.
        planned = Work.objects.planned().filter(planned_for__lte=last).values("installation")
        rows = self.in_service.filter(Q(replace_by__lte=last) | Q(pk__in=planned))
        soonest = Least(Coalesce("planned_for", "replace_by"), Coalesce("replace_by", "planned_for"))
        return rows.alias(soonest=soonest).order_by("soonest", "pk")

    def day_of(self, site_id: int, calculated: date, planned_for: date | None) -> date:
        return planned_for or working_day(calculated, self.weekdays[site_id])

    def month_of(self, site_id: int, day: date) -> date | None:
        """The month's first day, or None for a day that has passed."""
        return None if day < self.todays[site_id] else day.replace(day=1)

    def counts(self) -> Counter[date | None]:
        """How many replacements fall in each month, with None for those whose day has passed."""
        counts: Counter[date | None] = Counter()
        groups = self.rows.order_by().values_list("site_id", "replace_by", "planned_for").annotate(count=Count("*"))
        for site_id, calculated, planned_for, count in groups:
            counts[self.month_of(site_id, self.day_of(site_id, calculated, planned_for))] += count
        return counts

    def in_month(self, month: date | None) -> Rows:
        """The rows behind one of the `counts`."""
        if month is None:
            return self.rows.filter(_any(self._before(pk, today) for pk, today in self.todays.items()))
        following = month + relativedelta(months=1)
        return self.rows.filter(
            _any(self._from(pk, max(month, today)) & self._before(pk, following) for pk, today in self.todays.items())
        )

    # Work is proposed before a day exactly when it is calculated before the first working day from then on.
    def _before(self, site_id: int, day: date) -> Q:
        proposed = Q(planned_for=None, replace_by__lt=working_day(day, self.weekdays[site_id], DAY))
        return Q(site=site_id) & (Q(planned_for__lt=day) | proposed)

    def _from(self, site_id: int, day: date) -> Q:
        proposed = Q(planned_for=None, replace_by__gte=working_day(day, self.weekdays[site_id], DAY))
        return Q(planned_for__gte=day) | proposed


def _any(conditions: Iterable[Q]) -> Q:
    return Q(*conditions, _connector=Q.OR)
