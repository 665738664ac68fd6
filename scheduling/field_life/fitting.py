"""Fits a group's lives. An age is ISO life used times a1: a fraction of L10m, whatever reliability or factor is set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import F, IntegerField, QuerySet
from django.db.models.functions import Cast

from fleet.bulk import read_numbers
from fleet.models import Installation
from lifecalc.figures import significant
from lifecalc.forecast.weibull import Fit, Lives, NoFit, fit_weibull
from scheduling.field_life.groups import FAILED, Tally, numbered

MIN_FAILURES = 5
# An age this close to the one at fitting is rounding: the bearing never ran under load.
_DUST = 1e-12


@dataclass(frozen=True, slots=True)
class GroupFit:
    """Without a `fit`, `problem` says why. `lives` is None where the failures are too few to be worth reading."""

    tally: Tally
    lives: Lives | None
    fit: Fit | None
    problem: str = ""

    @property
    def factor_text(self) -> str:
        if self.fit is None:
            return ""
        b10 = self.fit.b10
        return f"{significant(b10.value, 2)} ({significant(b10.low, 2)} to {significant(b10.high, 2)})"

    @property
    def sentence(self) -> str:
        if self.fit is None:
            return self.problem
        factor, bounds = self.factor_text.split(" ", 1)
        return f"These reach {factor} {'times' if self.fit.b10.value > 1 else 'of'} their rated life {bounds}."

    @property
    def failures_left_out(self) -> int:
        return self.tally.failed - self.lives.failures if self.lives else 0

    @property
    def others_left_out(self) -> int:
        return self.tally.removed + self.tally.not_removed - self.lives.censored if self.lives else 0


def with_ages(installations: QuerySet[Installation]) -> QuerySet[Any]:
    """Those that are known to have aged, each with `age`, `entry` (its age when fitted) and `failed`."""
    return installations.annotate(
        age=F("assessment__life_used_percent") * F("assessment__a1") / 100,
        entry=F("prior_percent") * F("assessment__a1") / 100,
        failed=FAILED,
    ).filter(age__gt=F("entry") + _DUST)


def fit_groups(tallies: Sequence[Tally]) -> list[GroupFit]:
    """The fits of groups of one sort, in the order given."""
    if not tallies:
        return []
    installations, numbers = numbered(tallies[0].group, [each.value for each in tallies if each.failed >= MIN_FAILURES])
    rows = read_numbers(with_ages(installations), "number", "age", Cast("failed", IntegerField()), "entry")
    return [
        _fit(tally, rows[1:, rows[0] == numbers[tally.value]])
        if tally.value in numbers
        else GroupFit(tally, None, None, _too_few(str(tally.failed)))
        for tally in tallies
    ]


def _fit(tally: Tally, columns: np.ndarray) -> GroupFit:
    age, failed, entry = columns
    lives = Lives.of(age, failed, entry=entry)
    if lives.failures < MIN_FAILURES:
        return GroupFit(tally, lives, None, _too_few(f"{lives.failures} with a known life used"))
    try:
        return GroupFit(tally, lives, fit_weibull(lives))
    except NoFit as error:
        return GroupFit(tally, lives, None, str(error))


def _too_few(count: str) -> str:
    return f"Too few failures for a fit: {count}, where at least {MIN_FAILURES} are needed."
