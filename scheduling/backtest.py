"""Replays the plant's own running hours through the usage forecast."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np
from django.db.models import QuerySet

from fleet.batches import batches
from fleet.models import Equipment
from lifecalc.errors import CannotCalculate
from lifecalc.forecast.backtest import Trial, replay
from scheduling.engine import load_machines
from scheduling.engine.history import build_history
from scheduling.engine.logged import read_log
from scheduling.staleness import BATCH


def replay_machines(
    equipment: QuerySet[Equipment], at: datetime, *, every_days: int, min_history_days: int
) -> Iterator[tuple[str, list[Trial] | str]]:
    """Each machine's tag, with its trials or the reason why its hours cannot be read.

    A machine that takes its hours from another is left out, or that history would count twice.
    """
    for ids in batches(list(equipment.filter(hours_from=None).values_list("pk", flat=True)), BATCH):
        for machine in load_machines(ids, at):
            try:
                history = build_history(machine.hours, read_log(machine) if machine.hours.logged else None)
            except CannotCalculate as error:
                yield machine.tag, error.caution.message
                continue
            days, hours = history.known_days, history.known_hours
            origins = np.arange(days[0] + min_history_days, days[-1], every_days) if len(days) else np.empty(0)
            yield machine.tag, list(replay(days, hours, origins, min_history_days))
