"""Puts one step's loads into a duty cycle, and makes room for its share."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction

from fleet.models import DutyCycle, DutyStep, Equipment
from fleet.models.fields import key_of
from fleet.rules.faults import refusal
from fleet.services.changes import Author, machines_of
from fleet.services.records import save, save_all
from lifecalc.shaft import BearingLoad


@dataclass(frozen=True, slots=True)
class StepLoads:
    name: str
    share_percent: float
    rpm: float
    by_position: Mapping[str, BearingLoad]
    temperature_c: float | None = None
    assumed: str = ""


@transaction.atomic
def save_step(
    cycle_name: str, step: StepLoads, *, machine: Equipment | None, corrects_past: bool, author: Author
) -> DutyCycle:
    """A cycle that machines already run on is changed only with `corrects_past`. A `machine` without one gets it."""
    cycle = DutyCycle.objects.filter(key=key_of(cycle_name)).first()
    if cycle is None:
        cycle = save(DutyCycle(name=cycle_name), author=author)
    elif (count := len(machines_of([cycle]))) and not corrects_past:
        raise refusal(
            f"“{cycle}” is in use on {count} machine{'s' * (count > 1)}, and editing it changes the life used so far. "
            "Tick this to do so. For a change from a date on, save under a new name and add a duty change.",
            "corrects_past",
        )
    save_all(_rows_with(cycle, step), author=author)
    if machine and machine.duty_cycle_id is None:
        machine.duty_cycle = cycle
        save(machine, author=author)
    elif machine and machine.pk not in machines_of([cycle]):
        raise refusal(
            f"{machine.tag} runs on “{machine.duty_cycle}”, so these loads would not count for it. "
            "Clear the duty cycle to correct that one, or clear the machine and add a duty change afterwards.",
            "equipment",
        )
    return cycle


def _rows_with(cycle: DutyCycle, step: StepLoads) -> list[DutyStep]:
    rows, step_key = list(cycle.steps.all()), key_of(step.name)
    others = [row for row in rows if row.step_key != step_key]
    _make_room(others, step.share_percent)
    own = {row.position_key: row for row in rows if row.step_key == step_key}
    for position, load in step.by_position.items():
        row = own.setdefault(key_of(position), DutyStep(duty_cycle=cycle, step=step.name, position=position))
        row.rpm, row.equivalent_kn, row.assumed = step.rpm, None, step.assumed
        row.radial_kn, row.axial_kn = (float(f"{kn:.4g}") for kn in (load.radial_kn, load.axial_kn))
        if step.temperature_c is not None:
            row.temperature_c = step.temperature_c
    for row in own.values():
        row.share_percent = step.share_percent
    return [*others, *own.values()]


def _make_room(others: list[DutyStep], share_percent: float) -> None:
    total = sum({row.step_key: row.share_percent for row in others}.values())
    if not total:
        return
    if share_percent == 100:
        raise refusal("The cycle has other steps, which this share would leave no time for.", "share_percent")
    for row in others:
        row.share_percent = round(row.share_percent * (100 - share_percent) / total, 4)
