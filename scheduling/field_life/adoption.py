"""Adopting a group's fitted life for its dates and risks, and going back on it. Nothing is ever overwritten."""

import math
from datetime import datetime

from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from fleet.rules.faults import refusal
from fleet.services import Author
from lifecalc.figures import significant
from scheduling.field_life.fitting import fit_groups
from scheduling.field_life.groups import members, tally_of
from scheduling.models import Calibration
from scheduling.staleness import mark_stale

# Outside this, the loads or the ratings are wrong, and a factor would only hide it.
FACTORS = (0.01, 50.0)
# Bearings in service age while a page is open, so the fit always moves a little.
SAME_FACTOR = 0.02


def in_force(group: str) -> QuerySet[Calibration]:
    return Calibration.objects.filter(group=group, withdrawn_at=None)


def adopt(*, group: str, value: str, user: Author, now: datetime, seen: float | None = None) -> Calibration:
    """Adopt the group's present fit, in place of any earlier one. `seen` is the factor that the user was shown."""
    tally = tally_of(group, value)
    if tally is None:
        raise refusal("There is no such group of bearings.")
    (result,) = fit_groups([tally])
    if result.fit is None:
        raise refusal(result.problem)
    factor = result.fit.b10
    if seen is not None and not math.isclose(seen, factor.value, rel_tol=SAME_FACTOR):
        raise refusal("The fit has changed since the page was opened. Look at the new one, then decide again.")
    if not FACTORS[0] <= factor.value <= FACTORS[1]:
        raise refusal("This factor is too far from the rating to adopt. Check the group's loads, ratings and hours.")
    adopted = Calibration(
        group=group,
        value=tally.value,
        label=tally.label,
        factor=factor.value,
        factor_low=factor.low,
        factor_high=factor.high,
        shape=result.fit.shape.value,
        failures=tally.failed - result.failures_left_out,
        adopted_at=now,
        adopted_by=user,
    )
    try:
        with transaction.atomic():
            in_force(group).filter(value=tally.value).update(withdrawn_at=now, withdrawn_by=user)
            adopted.save()
            _reassess(adopted, "adopted")
    except IntegrityError:
        raise refusal("Someone else has just adopted a factor for this group.") from None
    return adopted


@transaction.atomic
def withdraw(calibration: Calibration, *, user: Author, now: datetime) -> None:
    if not in_force(calibration.group).filter(pk=calibration.pk).update(withdrawn_at=now, withdrawn_by=user):
        raise refusal("That factor has already been withdrawn or replaced.")
    _reassess(calibration, "withdrawn")


def _reassess(calibration: Calibration, what: str) -> None:
    installations = members(calibration.group, calibration.value).order_by()
    reason = f"The field life factor of {significant(calibration.factor, 2)} for {calibration.label} was {what}."
    mark_stale(set(installations.values_list("equipment_id", flat=True)), reason)
