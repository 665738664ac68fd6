"""Assesses a batch of machines. One whose facts break the calculation becomes `unknown`, and stops nothing."""

import logging
from collections.abc import Collection, Sequence
from datetime import datetime

from django.db import Error as DatabaseError

from fleet.models import Installation
from fleet.models.limits import DEFAULT_LIMITS
from lifecalc.inputs import Caution
from scheduling.engine.facts import Machine
from scheduling.engine.lives import rate_lives
from scheduling.engine.loading import load_machines
from scheduling.engine.machine_run import MachineRun
from scheduling.engine.results import Explanation, Figures
from scheduling.models import Status

logger = logging.getLogger(__name__)

FAILED = Caution("bad_data", "This machine's records could not be calculated. Check them; the server's log says more.")


def assess(machine_ids: Collection[int], at: datetime, *, hindsight: bool = False) -> list[Figures]:
    """The figures of every installation on these machines, past ones too. See `load_machines` for `hindsight`."""
    try:
        return assess_machines(load_machines(machine_ids, at, hindsight=hindsight), at)
    except DatabaseError:
        raise
    except Exception:
        ids = list(machine_ids)
        if len(ids) <= 1:
            logger.exception("Could not assess machine %s", ids)
            return _failed(ids, at)
    middle = len(ids) // 2
    return assess(ids[:middle], at, hindsight=hindsight) + assess(ids[middle:], at, hindsight=hindsight)


def assess_machines(machines: Sequence[Machine], at: datetime) -> list[Figures]:
    life_of, now = rate_lives(machines), at.timestamp()
    runs = (MachineRun(machine, now, life_of) for machine in machines)
    return [run.assess(fitting)[0] for run in runs for fitting in run.machine.fittings]


def explain(machine_id: int, at: datetime) -> dict[int, Explanation]:
    """The same figures for one machine's installations, by their ids, with the working behind them."""
    try:
        machines = load_machines([machine_id], at)
        runs = [MachineRun(machine, at.timestamp(), rate_lives(machines)) for machine in machines]
        return {each.figures.installation_id: each for run in runs for each in run.explanations()}
    except DatabaseError:
        raise
    except Exception:
        logger.exception("Could not assess machine %s", machine_id)
        return {figures.installation_id: Explanation(figures) for figures in _failed([machine_id], at)}


def _failed(machine_ids: list[int], at: datetime) -> list[Figures]:
    rows = Installation.objects.filter(equipment_id__in=machine_ids, installed__lte=at)
    limits = (DEFAULT_LIMITS.warn_percent, DEFAULT_LIMITS.replace_percent, DEFAULT_LIMITS.lead_days)
    return [
        Figures(pk, machine_id, site_id, _status(removed, retired, at), *limits, warnings=(FAILED,))
        for pk, machine_id, site_id, removed, retired in rows.values_list(
            "id", "equipment_id", "equipment__site_id", "removed", "equipment__retired"
        )
    ]


def _status(removed: datetime | None, retired: datetime | None, at: datetime) -> str:
    if removed and removed <= at:
        return Status.REMOVED.value
    return Status.RETIRED.value if retired and retired <= at else Status.UNKNOWN.value
