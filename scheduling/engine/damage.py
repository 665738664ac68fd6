"""One installation's life used over time: Miner's sum over its history, running on into the future."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from lifecalc.duty import DutyLife
from lifecalc.errors import CannotCalculate
from scheduling.engine.facts import DAY, Duty, Fitting
from scheduling.engine.history import History, total_at
from scheduling.engine.logged import RECENT_DAYS, LoggedWear

# Arithmetic's dust must not keep a bearing at exactly its limit from having reached it.
DUST = 1e-11


class Stretch(NamedTuple):
    """A time under one duty. `life` is None where the log's mean damage stands in for a duty cycle."""

    start: float
    end: float
    damage_per_hour: float
    duty: Duty
    life: DutyLife | None
    follows_log: bool = False


@dataclass(frozen=True, slots=True)
class Wear:
    """Life used is a fraction here. The first stretch starts at the fitting, and the last runs on for ever."""

    history: History
    stretches: list[Stretch]
    prior: float
    log: LoggedWear | None

    @property
    def anchor(self) -> float:
        """Where the projection starts: at the last fact, so that an unread meter does not make a date slide."""
        return max(self.history.last_fact or -math.inf, self.stretches[0].start)

    def used_at(self, time: float, per_day: float | None = None) -> float:
        used = self.prior
        for stretch in self.stretches:
            if stretch.start >= time:
                break
            used += self.used_in(stretch, min(stretch.end, time), per_day)
        return used

    def used_in(self, stretch: Stretch, until: float, per_day: float | None = None) -> float:
        hours = self.history.hours(stretch.start, until, per_day)
        if self.log is None:
            return hours * stretch.damage_per_hour
        rated, logged = self.logged_in(stretch.start, until)
        return logged + max(hours - rated, 0.0) * stretch.damage_per_hour

    def logged_in(self, start: float, end: float) -> tuple[float, float]:
        """The hours that the load model rated between two times, and their damage."""
        if (log := self.log) is None:
            return 0.0, 0.0
        hours, damage = (
            total_at(log.edges, each, end) - total_at(log.edges, each, start) for each in (log.hours, log.damage)
        )
        return hours, damage

    def stretch_at(self, time: float) -> Stretch:
        for stretch in self.stretches:
            if time < stretch.end:
                return stretch
        return self.stretches[-1]

    def times_at(self, level: float, rates: tuple[float, ...]) -> list[float | None]:
        """When life used reaches a level, at each of several future rates in hours a day. None is never."""
        anchor = self.anchor
        used = self.used_at(anchor)
        if used >= level - DUST:
            return [self._time_in_history(level, anchor)] * len(rates)
        return [self._time_ahead(level - used, anchor, per_day) for per_day in rates]

    def knots(self, until: float) -> list[float]:
        """The times at which the curve may bend, from the fitting to `until`."""
        edges, installed = self.history.edges, self.stretches[0].start
        starts = (stretch.start for stretch in self.stretches if stretch.start < until)
        return sorted({*starts, *edges[bisect_right(edges, installed) : bisect_left(edges, until)], until})

    def _time_in_history(self, level: float, anchor: float) -> float:
        knots = self.knots(anchor)
        index = bisect_left(knots, level - DUST, key=self.used_at)
        if index == 0:
            return knots[0]
        before, after = knots[index - 1], knots[index]
        low, high = self.used_at(before), self.used_at(after)
        return round(before + (after - before) * min((level - low) / (high - low), 1.0))

    def _time_ahead(self, left: float, anchor: float, per_day: float) -> float | None:
        for stretch in self.stretches:
            per_second = stretch.damage_per_hour * per_day / DAY
            if stretch.end <= anchor or per_second < 1e-30:
                continue
            start = max(stretch.start, anchor)
            if left <= per_second * (stretch.end - start):
                return round(start + left / per_second)
            left -= per_second * (stretch.end - start)
        return None


def build_wear(
    fitting: Fitting, history: History, log: LoggedWear | None, life_of: Callable[[Duty], DutyLife], end: float
) -> Wear:
    """`end` is when the bearing left service, or infinity: duties after that have no say."""
    if log and log.problem:
        raise CannotCalculate(log.problem.code, f"In the operating log: {log.problem.message}")
    stretches = []
    duties = fitting.duties
    for index, (start, duty) in enumerate(duties):
        until = duties[index + 1][0] if index + 1 < len(duties) else math.inf
        if until > fitting.installed and (start < end or start <= fitting.installed):
            stretches.append(_stretch(max(start, fitting.installed), until, duty, log, life_of))
    if log:
        stretches = _following_log(stretches, history, log, fitting)
    return Wear(history, stretches, fitting.prior_percent / 100, log)


def _stretch(
    start: float, end: float, duty: Duty, log: LoggedWear | None, life_of: Callable[[Duty], DutyLife]
) -> Stretch:
    if duty.missing:
        mean = log.damage_per_hour() if log else None
        if mean is None:
            raise CannotCalculate(duty.missing.code, duty.missing.message)
        return Stretch(start, end, mean, duty, None)
    life = life_of(duty)
    if life.problem:
        raise CannotCalculate(life.problem.code, f"In the duty cycle “{duty.name}”: {life.problem.message}")
    return Stretch(start, end, 1 / (life.adjusted_life_hours or math.inf), duty, life)


def _following_log(stretches: list[Stretch], history: History, log: LoggedWear, fitting: Fitting) -> list[Stretch]:
    """After the last fact the recent logged duty holds, until a duty change that is dated after the log's end."""
    recent, log_end = log.damage_per_hour(recent=True), log.edges[-1]
    last_fact = history.edges[-1]
    changed = min((start for start, _ in fitting.duties if start >= log_end), default=math.inf)
    if recent is None or last_fact - log_end > RECENT_DAYS * DAY:
        return stretches
    followed = []
    for stretch in stretches:
        if stretch.end <= last_fact or stretch.start >= changed:
            followed.append(stretch)
            continue
        if stretch.start < last_fact:
            followed.append(stretch._replace(end=last_fact))
        followed.append(
            stretch._replace(start=max(stretch.start, last_fact), damage_per_hour=recent, life=None, follows_log=True)
        )
    return followed
