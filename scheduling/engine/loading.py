"""Reads a batch of machines' facts, in a number of queries that does not grow with the batch."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db.models import Min, Q

from fleet import models
from fleet.bulk import Among
from fleet.clock import SKEW, instant
from fleet.models.limits import DEFAULT_LIMITS, Limits
from lifecalc.forecast.reliability import FieldLife
from lifecalc.inputs import Arrangement, Cleanliness, Clearance, Setup
from scheduling.engine.facts import REMEMBERED, Fitting, LoadModel, Machine
from scheduling.engine.loading_duty import Duties
from scheduling.engine.loading_hours import Seconds, load_hours
from scheduling.models import Calibration, Group

MACHINE = ("id", "tag", "site_id", "machine_class", "retired", "duty_cycle_id")
SETUP = ("bearing_id", "lubricant_id", "cleanliness", "ec", "clearance", "arrangement", "load_factor", "life_factor")
FITTING = ("id", "equipment_id", "position", "position_key", "fitted", "taken_out", "prior_percent", "max_age_months")
_FIT, _LIMITS = len(FITTING), len(FITTING) + len(SETUP)


def load_machines(machine_ids: Collection[int], at: datetime, *, hindsight: bool = False) -> list[Machine]:
    """The facts dated up to `at`.

    Looking at the present, facts from a clock that runs a little ahead count too. With `hindsight` they do not.
    """
    until = at if hindsight else at + SKEW
    rows = list(models.Equipment.objects.filter(Among("pk", machine_ids)).values_list(*MACHINE, *Limits._fields))
    sites = models.Site.objects.in_bulk({row[2] for row in rows})
    site_limits = {pk: DEFAULT_LIMITS.overridden(site.own_limits) for pk, site in sites.items()}
    shutdowns = _next_shutdowns(sites, at)
    hours = load_hours([row[0] for row in rows], at, until)
    fittings = _Fittings({row[0]: row[5] for row in rows}, until)
    machines = []
    for pk, tag, site_id, machine_class, retired, _, *own in rows:
        limits = site_limits[site_id].overridden(tuple(own))
        machines.append(
            Machine(
                id=pk,
                tag=tag,
                site_id=site_id,
                zone=sites[site_id].zone,
                machine_class=machine_class,
                retired=retired.timestamp() if retired else None,
                next_shutdown=shutdowns.get(site_id),
                hours=hours[pk],
                fittings=fittings.of(pk, site_id, machine_class, limits),
            )
        )
    return machines


def _next_shutdowns(sites: dict[int, models.Site], at: datetime) -> dict[int, float]:
    coming = Q(pk__in=[])
    for site in sites.values():
        coming |= Q(site=site, start__gt=at.astimezone(site.zone).date())
    firsts = models.Shutdown.objects.filter(coming).order_by().values_list("site_id").annotate(first=Min("start"))
    return {site_id: instant(first, sites[site_id].zone).timestamp() for site_id, first in firsts}


class _Listed:
    """A catalogue row as it stands now. Unlike a model instance, it is equal to no earlier state of the row."""

    def __init__(self, model: type[Any], values: tuple[Any, ...]) -> None:
        self.row = model(*values)
        self.input = self.row.as_input()


_listed = lru_cache(maxsize=REMEMBERED)(_Listed)


def _catalogue(model: Any, ids: set[int]) -> dict[int, _Listed]:
    rows = model.objects.filter(Among("pk", ids)).order_by().values_list()
    return {values[0]: _listed(model, values) for values in rows}


@lru_cache(maxsize=REMEMBERED)
def _setup(bearing: _Listed, lubricant: _Listed | None, fit: tuple[Any, ...], reliability_percent: float) -> Setup:
    _, _, cleanliness, ec, clearance, arrangement, load_factor, life_factor = fit
    return Setup(
        bearing=bearing.input,
        lubricant=lubricant.input if lubricant else None,
        cleanliness=Cleanliness(cleanliness) if cleanliness else None,
        ec=ec,
        clearance=Clearance(clearance),
        arrangement=Arrangement(arrangement),
        load_factor=load_factor,
        life_factor=life_factor,
        reliability_percent=reliability_percent,
    )


class _Fittings:
    """A batch's installations. Those fitted alike share one `Setup`, so that their life is worked out once."""

    def __init__(self, duty_cycles: dict[int, int | None], until: datetime) -> None:
        installations = models.Installation.objects.filter(Among("equipment_id", duty_cycles), installed__lte=until)
        timed = installations.annotate(fitted=Seconds("installed"), taken_out=Seconds("removed")).order_by()
        rows = list(timed.values_list(*FITTING, *SETUP, *Limits._fields))
        self.rows: dict[int, list[tuple[Any, ...]]] = defaultdict(list)
        for row in rows:
            self.rows[row[1]].append(row)
        self.until = until.timestamp()
        self.bearings = _catalogue(models.Bearing, {row[_FIT] for row in rows})
        self.lubricants = _catalogue(models.Lubricant, {row[_FIT + 1] for row in rows} - {None})
        self.duties = Duties(duty_cycles)
        self.load_models = _load_models(duty_cycles)
        self.field_lives = _field_lives(until)

    def of(self, machine_id: int, site_id: int, machine_class: str, machine_limits: Limits) -> list[Fitting]:
        fittings = []
        for row in self.rows[machine_id]:
            pk, _, position, key, installed, removed, prior_percent, max_age_months = row[:_FIT]
            fit, limits = row[_FIT:_LIMITS], machine_limits.overridden(row[_LIMITS:])
            bearing = self.bearings[fit[0]]
            fittings.append(
                Fitting(
                    pk,
                    position,
                    bearing.row.designation,
                    _setup(bearing, self.lubricants[fit[1]] if fit[1] else None, fit, limits.reliability_percent),
                    self.duties.of(machine_id, position, key),
                    installed,
                    removed if removed is not None and removed <= self.until else None,
                    prior_percent,
                    max_age_months,
                    limits,
                    bearing.row.checked,
                    self.load_models.get((machine_id, key)),
                    self._field_life(bearing.row, site_id, machine_class) if self.field_lives else None,
                )
            )
        return fittings

    def _field_life(self, bearing: models.Bearing, site_id: int, machine_class: str) -> FieldLife | None:
        values = {
            Group.DESIGNATION: str(bearing.pk),
            Group.MACHINE_CLASS: machine_class,
            Group.KIND: bearing.kind,
            Group.SITE: str(site_id),
        }
        return next((life for group in Group if (life := self.field_lives.get((group.value, values[group])))), None)


def _load_models(machine_ids: Collection[int]) -> dict[tuple[int, str], LoadModel]:
    rows = models.LoadModel.objects.filter(Among("equipment_id", machine_ids))
    return {
        (machine_id, key): LoadModel._make([*(figure or 0.0 for figure in figures), temperature_c])
        for machine_id, key, *figures, temperature_c in rows.values_list(
            "equipment_id", "position_key", *LoadModel._fields
        )
    }


def _field_lives(at: datetime) -> dict[tuple[str, str], FieldLife]:
    in_force = Calibration.objects.filter(Q(withdrawn_at=None) | Q(withdrawn_at__gt=at), adopted_at__lte=at)
    return {(each.group, each.value): FieldLife(each.shape, each.factor) for each in in_force}
