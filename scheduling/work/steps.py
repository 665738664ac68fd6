"""Steps that planning, completing and undoing share."""

from datetime import datetime

from fleet.clock import spell
from fleet.models import Installation
from fleet.rules.faults import reject
from fleet.services import Fault, lock_machines, refusal
from scheduling import engine
from scheduling.models import MachineState, Work
from scheduling.refresh import store

TEXTS = ("assignee", "work_order", "note", "closing_note", "undo_note")


def locked_installation(pk: int, *other_machines: int) -> Installation:
    """The installation as it is once no one else can write to its machine. That lock guards its work too."""
    rows = Installation.objects.filter(pk=pk).select_related("equipment__site", "bearing")
    lock_machines({*rows.values_list("equipment_id", flat=True), *other_machines})
    if installation := rows.first():
        return installation
    raise refusal("This bearing's record has been deleted in the meantime.", code="conflict")


def locked_work(work: Work, *other_machines: int) -> Work:
    locked_installation(work.installation_id, *other_machines)
    return Work.objects.with_names().get(pk=work.pk)


def out_of_service(installation: Installation, at: datetime) -> str:
    """Why a bearing cannot be replaced at that time, or "" if it can."""
    machine = installation.equipment
    if installation.removed:
        return f"The bearing in {installation} was removed on {spell(installation.removed, machine.zone)}."
    if machine.retired and machine.retired <= at:
        return f"{machine.tag} was retired on {spell(machine.retired, machine.zone)}."
    return ""


def save_work(work: Work) -> Work:
    faults = []
    for name in TEXTS:
        text, most = getattr(work, name), getattr(Work, name).field.max_length
        if "\x00" in text:
            faults.append(Fault(0, name, "Text cannot hold a null character."))
        elif len(text) > most:
            faults.append(Fault(0, name, f"This has {len(text):,} characters, and may have {most:,}.", "max_length"))
    reject(faults)
    work.save()
    return work


def assess_now(machine_id: int, now: datetime) -> None:
    """Bring a changed machine's figures and alerts up to date in this transaction, without waiting for a worker."""
    claimed = dict(MachineState.objects.filter(pk=machine_id).values_list("pk", "changes"))
    store(claimed, engine.assess(claimed, now), now)
