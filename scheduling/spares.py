"""The failures to expect among the bearings in service, by designation, and the stock that covers them."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import QuerySet

from lifecalc.stock import cover
from scheduling.models import IN_SERVICE, Assessment


@dataclass(frozen=True, slots=True)
class Spares:
    """`stock` is enough 95 times in 100. `unknown` bearings have no risk figure, and are in neither number."""

    expected_failures: float
    stock: int
    unknown: int


def spares_by_bearing(assessments: QuerySet[Assessment]) -> dict[int, Spares]:
    """For the next 90 days, by the id of the catalogue bearing. One query."""
    risks: dict[int, list[float | None]] = defaultdict(list)
    rows = assessments.filter(status__in=IN_SERVICE).order_by()
    for bearing_id, percent in rows.values_list("installation__bearing_id", "risk_90_days_percent"):
        risks[bearing_id].append(percent)
    return {bearing_id: _spares(percents) for bearing_id, percents in risks.items()}


def _spares(percents: list[float | None]) -> Spares:
    chances = [percent / 100 for percent in percents if percent is not None]
    covered = cover(chances)
    return Spares(covered.expected_failures, covered.stock, unknown=len(percents) - len(chances))
