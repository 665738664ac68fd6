"""The failures to expect among the bearings in service, by designation, and the stock that covers them."""

from dataclasses import dataclass

import numpy as np
from django.db.models import Case, QuerySet, When
from django.db.models.functions import Coalesce

from fleet.bulk import read_numbers
from lifecalc.forecast.stock import cover
from lifecalc.inputs import Arrangement
from scheduling.models import IN_SERVICE, Assessment

_UNKNOWN = -1.0


@dataclass(frozen=True, slots=True)
class Spares:
    """`stock` is enough 95 times in 100. `unknown` bearings have no risk figure, and are in neither number."""

    expected_failures: float
    stock: int
    unknown: int


def spares_by_bearing(assessments: QuerySet[Assessment]) -> dict[int, Spares]:
    """For the next 90 days, by the id of the catalogue bearing. A pair counts as two. One query."""
    rows = assessments.filter(status__in=IN_SERVICE)
    pairs = Case(When(installation__arrangement=Arrangement.SINGLE, then=1), default=2)
    ids, percent, units = read_numbers(
        rows, "installation__bearing_id", Coalesce("risk_90_days_percent", _UNKNOWN), pairs
    )
    order = np.argsort(ids)
    groups = np.split(order, np.unique(ids[order], return_index=True)[1])[1:]
    return {int(ids[group[0]]): _spares(percent[group], units[group]) for group in groups}


def _spares(percent: np.ndarray, units: np.ndarray) -> Spares:
    known = percent != _UNKNOWN
    covered = cover(percent[known] / 100, units[known])
    return Spares(covered.expected_failures, covered.stock, unknown=int(np.count_nonzero(~known)))
