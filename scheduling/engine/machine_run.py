"""Assesses one machine: its history once, then each installation on it."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from lifecalc.cautions import UNCHECKED
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Caution
from lifecalc.targets import undersized
from scheduling.engine.damage import Wear, build_wear
from scheduling.engine.facts import DAY, Fitting, Machine
from scheduling.engine.history import History, build_history
from scheduling.engine.lives import LifeOf
from scheduling.engine.logged import Log, read_log
from scheduling.engine.projection import a1_of, local_day, project
from scheduling.engine.results import Explanation, Figures
from scheduling.engine.warnings import duty_warnings, hours_warnings
from scheduling.models import Status

UNKNOWN, REMOVED, RETIRED = Status.UNKNOWN.value, Status.REMOVED.value, Status.RETIRED.value


class MachineRun:
    def __init__(self, machine: Machine, at: float, life_of: LifeOf) -> None:
        self.machine, self.life_of = machine, life_of
        self.log: Log | None = read_log(machine) if machine.hours.logged and machine.fittings else None
        self.history: History | None = None
        self.problem: Caution | None = None
        try:
            self.history = build_history(machine.hours, self.log)
        except CannotCalculate as error:
            self.problem = error.caution
        self.last_fact = self.history.last_fact if self.history else None
        self.last_fact_on = None if self.last_fact is None else local_day(self.last_fact, machine.zone)
        # A reading from a clock that runs a little ahead counts in full at once.
        self.now = max(at, self.last_fact or at)
        self.today = local_day(self.now, machine.zone)
        retired = machine.retired is not None and machine.retired <= machine.hours.known_until
        self.retired = machine.retired if retired else None

    def explanations(self) -> Iterator[Explanation]:
        for fitting in self.machine.fittings:
            figures, wear, until = self.assess(fitting)
            yield Explanation(figures, self.machine, fitting, self.history, wear, until)

    def assess(self, fitting: Fitting) -> tuple[Figures, Wear | None, float]:
        status, end = self._service(fitting)
        until = max(self.now if status == UNKNOWN else end, fitting.installed)
        fields: dict[str, Any] = {"status": status, "last_fact_on": self.last_fact_on}
        warnings = [self.problem] if self.problem else []
        wear = None
        if history := self.history:
            try:
                fields["running_hours"] = history.hours(fitting.installed, until)
                fields["estimated_hours"] = history.hours_from("estimated", fitting.installed, until)
                wear = self._wear(fitting, history, end)
                used = wear.used_at(until)
                fields["life_used_percent"] = 100 * used
                fields["a1"] = a1_of(fitting.limits.reliability_percent)
                warnings += duty_warnings(wear, until)
                if status == UNKNOWN:
                    fields.update(project(self.machine, fitting, wear, used, until, self.today))
            except CannotCalculate as error:
                warnings.insert(0, error.caution)
            if status == UNKNOWN:
                heard = fitting.installed if self.last_fact is None else self.last_fact
                fields["stale_meter"] = stale = bool(history.rate) and until - heard > fitting.limits.stale_days * DAY
                warnings += hours_warnings(self.machine, fitting, history, self.last_fact_on, stale)
        warnings += self._add_lives(fields, fitting, wear, until)
        limits = fitting.limits
        figures = Figures(
            fitting.id,
            self.machine.id,
            self.machine.site_id,
            warn_percent=limits.warn_percent,
            replace_percent=limits.replace_percent,
            lead_days=limits.lead_days,
            warnings=tuple(warnings),
            **fields,
        )
        return figures, wear, until

    def _service(self, fitting: Fitting) -> tuple[str, float]:
        """The status that holds unless a projection replaces it, and when the bearing stopped ageing."""
        retired = math.inf if self.retired is None else self.retired
        if fitting.removed is not None:
            return REMOVED, min(fitting.removed, retired)
        return UNKNOWN if self.retired is None else RETIRED, retired

    def _wear(self, fitting: Fitting, history: History, end: float) -> Wear:
        logged = self.log.wear.get(fitting.id) if self.log else None
        return build_wear(fitting, history, logged, partial(self.life_of, fitting.setup), end)

    def _add_lives(self, fields: dict[str, Any], fitting: Fitting, wear: Wear | None, time: float) -> list[Caution]:
        """The lives under the present duty cycle, which are known even where the hours are not."""
        duty = (
            wear.stretch_at(time).duty if wear else next(duty for start, duty in fitting.duties[::-1] if start <= time)
        )
        warnings = [] if fitting.checked else [UNCHECKED]
        if not duty.missing:
            life = self.life_of(fitting.setup, duty)
            fields["basic_life_hours"] = basic = _finite(life.basic_life_hours)
            fields["adjusted_life_hours"] = _finite(life.adjusted_life_hours)
            if too_small := undersized(self.machine.machine_class, basic):
                warnings.append(too_small)
        elif wear and (damage := wear.stretch_at(time).damage_per_hour):
            fields["adjusted_life_hours"] = _finite(1 / damage)
        return warnings


def _finite(value: float | None) -> float | None:
    return value if value is not None and value < math.inf else None
