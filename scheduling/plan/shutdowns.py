"""What to change in a shutdown."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from dateutil.relativedelta import relativedelta
from django.db.models import Case, Count, F, IntegerChoices, Q, Value, When

from fleet.batches import batches
from fleet.models import Shutdown
from scheduling.engine.facts import DAY as SECONDS_A_DAY
from scheduling.engine.loading_hours import Seconds
from scheduling.plan.coming import Rows, bearings
from scheduling.plan.dates import today_at

# Changing a bearing early throws its remaining life away. Up to this share, that is taken to cost less than opening
# the machine again.
SHARE_LEFT = 0.25
EPOCH = date(1970, 1, 1)


class Advice(IntegerChoices):
    """The first that fits is given."""

    BEFORE = 1, "Will not last until this one"
    CHANGE = 2, "Will not last until the next"
    AGAIN = 3, "Due again"
    ALONG = 4, "Worth changing with them"
    MAYBE = 5, "May not last until the next"


@dataclass(frozen=True, slots=True)
class Window:
    """A shutdown that has not ended. `follows` says that another comes first, and takes what is due before this one."""

    shutdown: Shutdown
    following: Shutdown | None
    follows: bool
    today: date

    @property
    def until(self) -> date:
        """The day that a bearing has to reach if it is left in."""
        return self.following.start if self.following else self.shutdown.end + relativedelta(months=12)

    @property
    def since(self) -> date:
        return self.shutdown.start if self.follows else date.min

    @property
    def at_site(self) -> Q:
        return Q(site=self.shutdown.site_id)

    @property
    def wont_last(self) -> Q:
        return Q(replace_by__gte=self.since, replace_by__lt=self.until)


def windows(now: datetime, site_id: int | None = None) -> list[Window]:
    rows = Shutdown.objects.filter(end__gte=now.date() - timedelta(days=1)).select_related("site")
    by_site = defaultdict(list)
    for shutdown in rows.filter(site=site_id) if site_id else rows:
        if shutdown.end >= today_at(shutdown.site, now):
            by_site[shutdown.site_id].append(shutdown)
    found = [
        Window(
            shutdown,
            following=next((each for each in coming if each.start > shutdown.end), None),
            follows=any(each.end < shutdown.start for each in coming),
            today=today_at(shutdown.site, now),
        )
        for coming in by_site.values()
        for shutdown in coming
    ]
    return sorted(found, key=lambda window: (window.shutdown.start, window.shutdown.pk))


def not_lasting(coming: list[Window]) -> dict[int, int]:
    """By shutdown, how many bearings will not last until the next: the BEFORE and CHANGE of `advised`."""
    found: dict[int, int] = {}
    for batch in batches(coming, 500):  # Each is a column of the result.
        sites, until = {each.shutdown.site_id for each in batch}, max(each.until for each in batch)
        counts = {str(each.shutdown.pk): Count("pk", filter=each.at_site & each.wont_last) for each in batch}
        counted = bearings().filter(site__in=sites, replace_by__lt=until).aggregate(**counts)
        found |= {int(pk): count for pk, count in counted.items()}
    return found


def advised(window: Window, rows: Rows) -> Rows:
    """Those of the rows that call for a decision at this shutdown, each with its `advice`."""
    start, until = window.shutdown.start, window.until
    at_site, wont_last = window.at_site, window.wont_last
    # Its successor is fitted today at the soonest.
    again = Q(replace_by__lt=window.since, service_days__lt=(until - window.today).days)
    lasts = Q(replace_by__gte=until)
    opened = Q(equipment__in=bearings().filter(at_site & wont_last).values("equipment_id"))
    little_left = Q(days_left__lte=F("service_days") * SHARE_LEFT)
    advice = Case(
        When(wont_last & Q(replace_by__lt=start), then=Value(Advice.BEFORE)),
        When(wont_last, then=Value(Advice.CHANGE)),
        When(again, then=Value(Advice.AGAIN)),
        When(lasts & little_left & opened, then=Value(Advice.ALONG)),
        When((lasts | Q(replace_by=None)) & Q(replace_earliest__lt=until), then=Value(Advice.MAYBE)),
    )
    days_left = Seconds("replace_by") / SECONDS_A_DAY - (start - EPOCH).days
    found = rows.filter(at_site).alias(days_left=days_left).annotate(advice=advice).filter(advice__isnull=False)
    return found.order_by("equipment__key", "advice", "installation__position_key")
