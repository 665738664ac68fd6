"""Bearings and machines, ranked by their chance of failure and by how much it would hurt."""

from typing import Any

from django.db.models import Case, Count, F, Q, QuerySet, Sum, Value, When
from django.db.models.functions import Exp, Greatest, Ln
from django.db.models.lookups import GreaterThan

from fleet.models import Equipment
from lifecalc.figures import significant
from lifecalc.forecast.reliability import past_standard
from scheduling.engine import Figures
from scheduling.models import IN_SERVICE, Assessment

Criticality = Equipment.Criticality
WEIGHTS: dict[str, int] = {Criticality.LOW: 1, Criticality.MEDIUM: 2, Criticality.HIGH: 5, Criticality.CRITICAL: 10}
# Each horizon's stored chance.
HORIZONS = {"soon": "risk_90_days_percent", "shutdown": "risk_to_shutdown_percent"}


def ranked_bearings(assessments: QuerySet[Assessment], horizon: str) -> QuerySet[Any]:
    """Those in service with a known risk, each with the chances `soon` and `shutdown` in percent, and a `weight`."""
    known = assessments.filter(status__in=IN_SERVICE, risk_90_days_percent__isnull=False)
    return _ranked(known.annotate(**{name: F(field) for name, field in HORIZONS.items()}), horizon, "pk")


def ranked_machines(assessments: QuerySet[Assessment], horizon: str) -> QuerySet[Any, Any]:
    """The same for machines, as dictionaries: the chance that any of the bearings with a known risk fails."""
    machines = assessments.filter(status__in=IN_SERVICE).values(
        "equipment_id", tag=F("equipment__tag"), name=F("equipment__name"), criticality=F("equipment__criticality")
    )
    counted = machines.annotate(
        bearings=Count("pk"),
        known=Count("risk_90_days_percent"),
        **{name: _any_fails(field) for name, field in HORIZONS.items()},
    )
    return _ranked(counted.filter(known__gt=0), horizon, "equipment_id")


def _any_fails(field: str) -> Case:
    # SQL has no product, so logarithms are summed. The floors keep PostgreSQL from ln(0) and from underflow.
    log_survival = Sum(Ln(Greatest(1 - F(field) / 100, 1e-12)), filter=Q(**{f"{field}__isnull": False}))
    return Case(When(GreaterThan(Count(field), 0), then=100 * (1 - Exp(Greatest(log_survival, -100.0)))))


def _ranked(rows: QuerySet[Any, Any], horizon: str, last: str) -> QuerySet[Any, Any]:
    weight = Case(*(When(equipment__criticality=name, then=Value(each)) for name, each in WEIGHTS.items()))
    # Sites with no shutdown planned come last, in the order of the next 90 days.
    scores = [(F(name) * F("weight")).desc(nulls_last=True) for name in dict.fromkeys([horizon, "soon"])]
    return rows.annotate(weight=weight).order_by(*scores, "-weight", last)


def is_extrapolated(assessment: Assessment | Figures, horizon: str) -> bool:
    percent, used, a1 = getattr(assessment, HORIZONS[horizon]), assessment.life_used_percent, assessment.a1
    if assessment.field_factor is not None or percent is None or used is None or a1 is None:
        return False
    return past_standard(used / 100, percent / 100, a1)


def model_name(assessment: Assessment) -> str:
    return "ISO 281" if assessment.field_factor is None else f"Field life {significant(assessment.field_factor, 2)}"
