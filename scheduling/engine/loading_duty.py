"""Which speeds and loads each position has felt, and will."""

import math
from collections import defaultdict
from typing import Any

from fleet.models import DutyChange, DutyCycle, DutyStep
from lifecalc.inputs import Caution, Step
from scheduling.engine.facts import Duty

NO_CYCLE = Duty("", missing=Caution("no_duty_cycle", "The machine has no duty cycle, so its loads are not known."))
NO_CYCLE_AT_FIRST = Duty(
    "", missing=Caution("no_duty_cycle", "The machine has no duty cycle for the time before its first duty change.")
)
FIGURES = ("share_percent", "rpm", "radial_kn", "axial_kn", "equivalent_kn", "temperature_c", "step")


class Duties:
    """The duty cycles of a batch of machines, given each machine's first."""

    def __init__(self, first_cycles: dict[int, int | None]) -> None:
        self.cycles = {pk: [(-math.inf, cycle)] for pk, cycle in first_cycles.items()}
        changes = DutyChange.objects.filter(equipment_id__in=first_cycles).order_by("start")
        for pk, start, cycle in changes.values_list("equipment_id", "start", "duty_cycle_id"):
            self.cycles[pk].append((start.timestamp(), cycle))
        used = {cycle for cycles in self.cycles.values() for _, cycle in cycles if cycle}
        self.names = dict(DutyCycle.objects.filter(pk__in=used).order_by().values_list("id", "name"))
        self.rows: dict[int, dict[str, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
        steps = DutyStep.objects.filter(duty_cycle_id__in=used)
        for cycle, step, position, *figures in steps.values_list("duty_cycle_id", "step_key", "position_key", *FIGURES):
            self.rows[cycle][step][position] = figures
        self.made: dict[tuple[int, str, str], Duty] = {}

    def of(self, machine_id: int, position: str, key: str) -> tuple[tuple[float, Duty], ...]:
        cycles = self.cycles[machine_id]
        none = NO_CYCLE if len(cycles) == 1 else NO_CYCLE_AT_FIRST
        return tuple([(start, self._duty(cycle, position, key) if cycle else none) for start, cycle in cycles])

    def _duty(self, cycle: int, position: str, key: str) -> Duty:
        duty = self.made.get((cycle, position, key))
        if duty is None:
            duty = self.made[cycle, position, key] = _for_position(self.names[cycle], self.rows[cycle], position, key)
        return duty


def _for_position(name: str, rows: dict[str, dict[str, Any]], position: str, key: str) -> Duty:
    def missing(code: str, what: str) -> Duty:
        return Duty(name, missing=Caution(code, f"The duty cycle “{name}” {what}."))

    if not rows:
        return missing("no_steps", "has no steps")
    steps, turning, loaded = [], False, False
    for by_position in rows.values():
        row = by_position.get(key) or by_position.get("")
        if row is None:
            return missing(
                "no_steps", f"has no row for {position} in its step “{next(iter(by_position.values()))[-1]}”"
            )
        share, rpm, radial, axial, equivalent, temperature, step = row
        if share and rpm:
            turning = True
            loaded = loaded or (radial, axial, equivalent) != (None, None, None)
        steps.append(Step(share, rpm, radial or 0.0, axial or 0.0, equivalent, temperature, name=step))
    if turning and not loaded:
        # A load of 0 is a statement. A blank everywhere means that nobody has worked the loads out yet.
        return missing("no_load", f"gives no load for {position}")
    return Duty(name, tuple(steps))
