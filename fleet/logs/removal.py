"""Takes a wrongly imported period out of a log."""

from datetime import datetime

from django.db import transaction

from fleet.logs import blocks
from fleet.logs.rows import to_ms
from fleet.models import Equipment, LogChange
from fleet.models.fields import tidy
from fleet.rules.faults import reject, time_faults
from fleet.services import Author, announce, lock_machines, refusal


def remove_period(
    equipment: Equipment, start: datetime, end: datetime, reason: str, *, author: Author, now: datetime
) -> LogChange:
    """Removes the rows from `start` up to, but not including, `end`. Who did it and why stays on record."""
    reject([*time_faults(0, "start", start, None), *time_faults(0, "end", end, None)])
    if end <= start:
        raise refusal("The period must end after it starts.", "end")
    if not 0 < len(reason := tidy(reason)) <= 300:
        raise refusal("Say why, in at most 300 characters.", "reason")
    with transaction.atomic():
        lock_machines([equipment.pk])
        rows = blocks.cut(equipment.pk, to_ms(start), to_ms(end))
        if not rows:
            raise refusal(f"The log of {equipment.tag} has no rows in this period.")
        announce([equipment.pk], "A period was taken out of the operating log.")
        return LogChange.objects.create(
            equipment=equipment,
            action=LogChange.Action.REMOVED,
            start=start,
            end=end,
            rows=rows,
            note=reason,
            author=author,
            made_at=now,
        )
