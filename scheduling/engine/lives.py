"""The life of each setup under each duty. The loader gives equal ones as one object, so identity will do."""

from collections.abc import Callable, Sequence

from lifecalc.duty import DutyLife, rate_duties
from lifecalc.inputs import Setup
from scheduling.engine.facts import REMEMBERED, Duty, Machine

LifeOf = Callable[[Setup, Duty], DutyLife]

# Each entry holds on to its setup and duty, so that no other object can come to have their ids.
_rated: dict[tuple[int, int], tuple[DutyLife, Setup, Duty]] = {}


def rate_lives(machines: Sequence[Machine]) -> LifeOf:
    """Rates, in one pass, every pair of setup and duty that no earlier batch had."""
    global _rated
    if len(_rated) > REMEMBERED:
        _rated = {}  # Not cleared: another thread may be reading it.
    rated = _rated
    new = {
        key: (fitting.setup, duty)
        for machine in machines
        for fitting in machine.fittings
        for _, duty in fitting.duties
        if (key := (id(fitting.setup), id(duty))) not in rated and not duty.missing
    }
    lives = rate_duties([(setup, duty.steps) for setup, duty in new.values()])
    rated.update({key: (life, *case) for (key, case), life in zip(new.items(), lives, strict=True)})
    return lambda setup, duty: rated[id(setup), id(duty)][0]
