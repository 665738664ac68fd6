"""Which speeds and loads each position has felt, and will."""

import math
from collections import defaultdict
from functools import lru_cache
from typing import Any

from fleet.bulk import Among
from fleet.models import DutyChange, DutyCycle, DutyStep
from lifecalc.cautions import ASSUMED_LOADS
from lifecalc.inputs import Caution, Step
from scheduling.engine.facts import REMEMBERED, Duty

NO_CYCLE = Duty("", missing=Caution("no_duty_cycle", "The machine has no duty cycle, so its loads are not known."))
NO_CYCLE_AT_FIRST = Duty(
    "", missing=Caution("no_duty_cycle", "The machine has no duty cycle for the time before its first duty change.")
)
FIGURES = ("share_percent", "rpm", "radial_kn", "axial_kn", "equivalent_kn", "temperature_c", "assumed", "step")


class Duties:
    """The duty cycles of a batch of machines, given each machine's first."""

    def __init__(self, first_cycles: dict[int, int | None]) -> None:
        self.starts = {pk: [(-math.inf, cycle)] for pk, cycle in first_cycles.items()}
        changes = DutyChange.objects.filter(Among("equipment_id", first_cycles)).order_by("start")
        for pk, start, cycle in changes.values_list("equipment_id", "start", "duty_cycle_id"):
            self.starts[pk].append((start.timestamp(), cycle))
        used = {cycle for starts in self.starts.values() for _, cycle in starts if cycle}
        rows = defaultdict(list)
        steps = DutyStep.objects.filter(Among("duty_cycle_id", used))
        for row in steps.values_list("duty_cycle_id", "step_key", "position_key", *FIGURES):
            rows[row[0]].append(row)
        names = DutyCycle.objects.filter(Among("pk", used)).order_by().values_list("id", "name")
        self.cycles = {pk: _cycle(name, tuple(rows[pk])) for pk, name in names}

    def of(self, machine_id: int, position: str, key: str) -> tuple[tuple[float, Duty], ...]:
        starts = self.starts[machine_id]
        none = NO_CYCLE if len(starts) == 1 else NO_CYCLE_AT_FIRST
        return tuple([(start, self.cycles[cycle][position, key] if cycle else none) for start, cycle in starts])


class _Cycle(dict[tuple[str, str], Duty]):
    """One cycle's duty for each position's name and key, made when it is first asked for."""

    def __init__(self, name: str, rows: tuple[tuple[Any, ...], ...]) -> None:
        self.name = name
        self.rows: dict[str, dict[str, Any]] = defaultdict(dict)
        for _, step, position, *figures in rows:
            self.rows[step][position] = figures

    def __missing__(self, position: tuple[str, str]) -> Duty:
        duty = self[position] = _for_position(self.name, self.rows, *position)
        return duty


_cycle = lru_cache(maxsize=REMEMBERED // 4)(_Cycle)


def _for_position(name: str, rows: dict[str, dict[str, Any]], position: str, key: str) -> Duty:
    def missing(code: str, what: str) -> Duty:
        return Duty(name, missing=Caution(code, f"The duty cycle “{name}” {what}."))

    if not rows:
        return missing("no_steps", "has no steps")
    steps, turning, loaded = [], False, False
    assumptions: dict[str, None] = {}
    for by_position in rows.values():
        row = by_position.get(key) or by_position.get("")
        if row is None:
            return missing(
                "no_steps", f"has no row for {position} in its step “{next(iter(by_position.values()))[-1]}”"
            )
        share, rpm, radial, axial, equivalent, temperature, assumed, step = row
        if share and assumed:
            assumptions[assumed.rstrip(".")] = None
        if share and rpm:
            turning = True
            loaded = loaded or (radial, axial, equivalent) != (None, None, None)
        steps.append(Step(share, rpm, radial or 0.0, axial or 0.0, equivalent, temperature, name=step))
    if turning and not loaded:
        # A load of 0 is a statement. A blank everywhere means that nobody has worked the loads out yet.
        return missing("no_load", f"gives no load for {position}")
    doubt = f"The loads of “{name}” have not been checked. Assumed: {'; '.join(assumptions)}."
    return Duty(name, tuple(steps), assumed=Caution(ASSUMED_LOADS, doubt) if assumptions else None)
