"""An installed bearing's date if something changed from now on. The past stays as the engine has it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime

import numpy as np

from fleet.logs.samples import stream_samples
from lifecalc.change import Change
from lifecalc.duty import DutyLife, rate_duties
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Caution, Step
from scheduling.engine import Explanation
from scheduling.engine.damage import Stretch, Wear
from scheduling.engine.facts import HOUR, Fitting, Machine
from scheduling.engine.logged import operating_points
from scheduling.engine.projection import local_day, project

POINTS_PER_BLOCK, MOST_POINTS = 500, 2000


@dataclass(frozen=True, slots=True)
class Outcome:
    """`gain` is the new life over the old under the present duty; None if either is endless."""

    change: Change
    problem: Caution | None = None
    status: str = ""
    replace_by: date | None = None
    age_limited: bool = False
    remaining_hours: float | None = None
    life_hours: float | None = None
    gain: float | None = None
    cautions: tuple[Caution, ...] = ()


class WhatIf:
    """Raises CannotCalculate for a bearing that has no date to compare with."""

    def __init__(self, explanation: Explanation, at: datetime) -> None:
        machine, fitting, wear = explanation.machine, explanation.fitting, explanation.wear
        figures = explanation.figures
        if figures.status in ("removed", "retired"):
            raise CannotCalculate("out_of_service", "This bearing is no longer in service.")
        if figures.status == "unknown" or not (machine and fitting and wear):
            raise CannotCalculate("unknown", figures.warnings[0].message)
        self.machine, self.fitting, self.wear = machine, fitting, wear
        self.now = max(at.timestamp(), wear.anchor)
        self.past = [each._replace(end=min(each.end, self.now)) for each in wear.stretches if each.start < self.now]
        self.ahead = [each._replace(start=max(each.start, self.now)) for each in wear.stretches if each.end > self.now]
        self.follows_log = any(each.life is None for each in self.ahead)
        logged = _logged_steps(machine, fitting, wear) if self.follows_log else ()
        self.steps = [each.duty.steps if each.life else logged for each in self.ahead]
        self.lives = self._lives(Change())

    def outcome(self, change: Change) -> Outcome:
        lives = self._lives(change)
        if problem := next((life.problem for life in lives if life.problem), None):
            return Outcome(change, problem)
        ahead = [_rerated(*each) for each in zip(self.ahead, self.lives, lives, strict=True)]
        fitting, wear = self.fitting, replace(self.wear, stretches=self.past + ahead)
        if change.bearing:
            fitting = fitting._replace(installed=self.now, prior_percent=0.0)
            wear = Wear(self.wear.history, ahead, 0.0, None)
        today = local_day(self.now, self.machine.zone)
        fields = project(self.machine, fitting, wear, wear.used_at(self.now), self.now, today)
        old, new = self.ahead[0].damage_per_hour, ahead[0].damage_per_hour
        return Outcome(
            change,
            status=fields["status"],
            replace_by=fields["replace_by"],
            age_limited=fields["age_limited"],
            remaining_hours=fields["remaining_hours"],
            life_hours=1 / new if new > 1e-30 else None,
            gain=old / new if min(old, new) > 1e-30 else None,
            cautions=lives[0].cautions,
        )

    def ranked(self, changes: Sequence[Change]) -> list[Outcome]:
        """By the life gained, not by the date: any new bearing would win on the date by starting afresh."""
        outcomes = [self.outcome(change) for change in changes]
        return sorted((each for each in outcomes if each.gain), key=lambda each: -(each.gain or 0))

    def _lives(self, change: Change) -> list[DutyLife]:
        return rate_duties([change.applied(self.fitting.setup, steps) for steps in self.steps])


def _rerated(stretch: Stretch, old: DutyLife, new: DutyLife) -> Stretch:
    """Scales the engine's own figure, so that no change gives exactly the dashboard's date."""
    old_hours, new_hours = old.adjusted_life_hours or math.inf, new.adjusted_life_hours or math.inf
    if old_hours == math.inf:
        return stretch._replace(damage_per_hour=1 / new_hours)
    return stretch._replace(damage_per_hour=stretch.damage_per_hour * (old_hours / new_hours))


def _logged_steps(machine: Machine, fitting: Fitting, wear: Wear) -> tuple[Step, ...]:
    """An even sample of the log's recent operating points, or of all of them if the machine has since stood still."""
    model, log = fitting.load_model, wear.log
    if not (model and log):
        return ()
    until, since = datetime.fromtimestamp(machine.hours.known_until, UTC), None
    if log.damage_per_hour(recent=True) is not None:
        since = datetime.fromtimestamp(log.recent_start, UTC)
    blocks = []
    for samples in stream_samples(machine.hours.source_id, until, since):
        rated, *points = operating_points(samples, model)
        hours = (samples.end - samples.start)[rated] / HOUR
        blocks.append(_thinned(np.array([hours, *points]).T, POINTS_PER_BLOCK))
    rows = _thinned(np.concatenate(blocks), MOST_POINTS).tolist() if blocks else []
    return tuple(
        Step(hours, rpm, radial, axial, temperature_c=model.temperature_c) for hours, rpm, radial, axial in rows
    )


def _thinned(rows: np.ndarray, most: int) -> np.ndarray:
    """Rows of hours, speed and loads, drawn evenly in time along the order of load, so that peaks keep their share."""
    if len(rows) <= most:
        return rows
    rows = rows[np.argsort(rows[:, 2] + rows[:, 3], kind="stable")]
    hours = np.cumsum(rows[:, 0])
    drawn = rows[np.searchsorted(hours, (np.arange(most) + 0.5) / most * hours[-1])]
    drawn[:, 0] = hours[-1] / most
    return drawn
