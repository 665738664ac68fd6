"""The bearings to order, by designation and month."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from fleet.models import Bearing
from scheduling.plan.coming import Plan, quantity
from scheduling.plan.dates import DAY, working_day
from scheduling.risks.spares import Spares, spares_by_bearing

NO_SPARES = Spares(0.0, 0, 0)
COLUMNS = (
    "site_id",
    "installation__bearing_id",
    "installation__arrangement",
    "replace_by",
    "planned_for",
    "service_days",
)


@dataclass(frozen=True, slots=True)
class Part:
    """`needed` counts bearings by the first day of their month, with None for changes whose day has passed."""

    designation: str
    manufacturer: str
    needed: Counter[date | None]
    spares: Spares

    @property
    def total(self) -> int:
        return self.needed.total()


def later_changes(fitted: date, service_days: float | None, weekdays: Collection[int], last: date) -> Iterator[date]:
    """The days up to `last` that will be proposed for a position's next bearings, at most one a working day."""
    if service_days is None:
        return
    day, life = fitted, int(round(service_days, 3)) * DAY
    while (day := max(working_day(day + life, weekdays), working_day(day + DAY, weekdays, DAY))) <= last:
        yield day


def parts_list(plan: Plan) -> list[Part]:
    """Every designation that is needed in the twelve months, or in stock against failures."""
    needed, spares = _needed(plan), spares_by_bearing(plan.in_service)
    wanted = needed.keys() | {pk for pk, each in spares.items() if each.stock}
    return [
        Part(designation, manufacturer, needed.get(pk, Counter()), spares.get(pk, NO_SPARES))
        for pk, designation, manufacturer in Bearing.objects.values_list("pk", "designation", "manufacturer")
        if pk in wanted
    ]


def _needed(plan: Plan) -> dict[int, Counter[date | None]]:
    needed: dict[int, Counter[date | None]] = defaultdict(Counter)
    last = plan.horizon.last
    for site_id, bearing_id, arrangement, calculated, planned_for, service_days in plan.rows.order_by().values_list(
        *COLUMNS
    ):
        first = plan.day_of(site_id, calculated, planned_for)
        if first > last:
            continue
        later = later_changes(max(first, plan.todays[site_id]), service_days, plan.weekdays[site_id], last)
        months, count = needed[bearing_id], quantity(arrangement)
        for day in (first, *later):
            months[plan.month_of(site_id, day)] += count
    return needed
