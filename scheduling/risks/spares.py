"""The failures to expect among the bearings in service, by designation, and the stock that covers them."""

from dataclasses import dataclass

import numpy as np
from django.db.models import Case, QuerySet, When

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
    rows = assessments.filter(status__in=IN_SERVICE).order_by()
    units = Case(When(installation__arrangement=Arrangement.SINGLE, then=1), default=2)
    found = rows.values_list("installation__bearing_id", "risk_90_days_percent", units)
    positions = np.fromiter(found, [("bearing", int), ("percent", float), ("units", int)])  # None becomes NaN.
    positions = positions[np.argsort(positions["bearing"], kind="stable")]
    ids, starts = np.unique(positions["bearing"], return_index=True)
    return dict(zip(ids.tolist(), map(_spares, np.split(positions, starts)[1:]), strict=True))


def _spares(positions: np.ndarray) -> Spares:
    known = positions[~np.isnan(positions["percent"])]
    covered = cover(known["percent"] / 100, known["units"])
    return Spares(covered.expected_failures, covered.stock, unknown=len(positions) - len(known))
