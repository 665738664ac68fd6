"""The failures to expect among the bearings in service, by designation, and the stock that covers them."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import QuerySet

from lifecalc.forecast.stock import cover
from lifecalc.inputs import Arrangement
from scheduling.models import IN_SERVICE, Assessment


@dataclass(frozen=True, slots=True)
class Spares:
    """`stock` is enough 95 times in 100. `unknown` bearings have no risk figure, and are in neither number."""

    expected_failures: float
    stock: int
    unknown: int


def spares_by_bearing(assessments: QuerySet[Assessment]) -> dict[int, Spares]:
    """For the next 90 days, by the id of the catalogue bearing. A pair counts as two. One query."""
    risks: dict[int, list[tuple[float | None, int]]] = defaultdict(list)
    rows = assessments.filter(status__in=IN_SERVICE).order_by()
    columns = ("installation__bearing_id", "risk_90_days_percent", "installation__arrangement")
    for bearing_id, percent, arrangement in rows.values_list(*columns):
        risks[bearing_id].append((percent, 1 if arrangement == Arrangement.SINGLE else 2))
    return {bearing_id: _spares(positions) for bearing_id, positions in risks.items()}


def _spares(positions: list[tuple[float | None, int]]) -> Spares:
    known = [(percent / 100, units) for percent, units in positions if percent is not None]
    covered = cover([chance for chance, _ in known], [units for _, units in known])
    return Spares(covered.expected_failures, covered.stock, unknown=len(positions) - len(known))
