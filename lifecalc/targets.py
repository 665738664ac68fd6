"""The usual L10h for each class of machine. These are planning targets, and no guarantee."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from lifecalc.inputs import Caution


class MachineClass(StrEnum):
    HOUSEHOLD = "household"
    INTERMITTENT = "intermittent"
    EIGHT_HOURS = "eight_hours"
    CONTINUOUS = "continuous"
    CRITICAL = "critical"
    SAFETY_CRITICAL = "safety_critical"


@dataclass(frozen=True, slots=True)
class Target:
    label: str
    low_hours: int
    high_hours: int | None


TARGETS: dict[MachineClass, Target] = {
    MachineClass.HOUSEHOLD: Target("Household", 300, 3_000),
    MachineClass.INTERMITTENT: Target("Intermittent use", 3_000, 8_000),
    MachineClass.EIGHT_HOURS: Target("Eight hours a day", 8_000, 12_000),
    MachineClass.CONTINUOUS: Target("Continuous", 12_000, 30_000),
    MachineClass.CRITICAL: Target("Critical", 40_000, 60_000),
    MachineClass.SAFETY_CRITICAL: Target("Safety-critical", 100_000, None),
}


def reaches(basic_life_hours: float, target: Target) -> bool:
    # A bearing sized for exactly the target must not miss it by a rounding error.
    return basic_life_hours >= target.low_hours * (1 - 1e-9)


def highest_class_met(basic_life_hours: float) -> MachineClass | None:
    met = [machine_class for machine_class, target in TARGETS.items() if reaches(basic_life_hours, target)]
    return met[-1] if met else None


@lru_cache(maxsize=8192)
def undersized(machine_class: MachineClass | str | None, basic_life_hours: float | None) -> Caution | None:
    """A warning if L10h falls short of the least that is usual for the class."""
    if not machine_class or basic_life_hours is None:
        return None
    target = TARGETS[MachineClass(machine_class)]
    if reaches(basic_life_hours, target):
        return None
    return Caution(
        "undersized",
        f"Undersized: L10h is {int(basic_life_hours):,} h, short of the {target.low_hours:,} h "
        f"that is usual for the class “{target.label}”.",
    )
