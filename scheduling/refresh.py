"""Keeps the stored assessments and alerts in step with the facts and the clock."""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from operator import attrgetter

from django.db import transaction

from fleet.bulk import Among, insert_rows
from fleet.clock import instant
from fleet.garbage import no_cycle_search
from fleet.models import Site
from lifecalc.inputs import Caution
from scheduling import engine, staleness
from scheduling.alerting import update_alerts
from scheduling.engine import Figures
from scheduling.models import Assessment, Heartbeat, MachineState

# Estimated hours grow with the clock, so figures are renewed this often even if nothing is entered.
RENEWAL = timedelta(hours=1)
SILENCE = timedelta(minutes=5)

FIELDS = [field.attname for field in Assessment._meta.concrete_fields if field.name != "warnings"]
_values = attrgetter(*FIELDS)


def refresh_batch(now: datetime, on_full_batch: Callable[[], None] | None = None) -> int:
    """Assess the next machines that are due. Returns how many there were."""
    claimed = staleness.claim(now)
    if on_full_batch and len(claimed) in (staleness.BATCH, staleness.SMALL_BATCH):
        on_full_batch()
    if claimed:
        with no_cycle_search():
            store(claimed, engine.assess(claimed, now), now)
    return len(claimed)


def refresh_all(now: datetime, *, everything: bool = False) -> int:
    """Assess every machine that is due, or every machine, in this process."""
    staleness.queue_newcomers()
    # A worker may hold a lease on a changed machine, or have died with it. Whoever asks here wants the figures now.
    staleness.queue_all(only_stale=not everything)
    total = 0
    while count := refresh_batch(now):
        total += count
    beat(now)
    return total


def beat(now: datetime) -> None:
    Heartbeat.objects.bulk_create(
        [Heartbeat(Heartbeat.SWEEP, now)], update_conflicts=True, update_fields=["at"], unique_fields=["name"]
    )


def last_sweep() -> datetime | None:
    return Heartbeat.objects.filter(name=Heartbeat.SWEEP).values_list("at", flat=True).first()


@transaction.atomic
def store(claimed: dict[int, int], figures: Sequence[Figures], now: datetime) -> None:
    """Store figures with their alerts, for the machines whose facts have not changed since they were claimed.

    A machine that has changed, or is being changed, is in the queue again already.
    """
    states = (
        MachineState.objects.filter(Among("pk", claimed))
        .order_by("pk")
        .select_for_update(no_key=True, skip_locked=True)
    )
    corrections = {}
    for pk, changes, stale, assessed_at, correction in states.values_list(
        "pk", "changes", "stale", "assessed_at", "correction"
    ):
        # A result stamped far ahead was made under a wrong clock, and must not shut out the right ones.
        overtaken = not stale and assessed_at and now < assessed_at < now + RENEWAL
        if changes == claimed[pk] and not overtaken:
            corrections[pk] = correction
    current = [each for each in figures if each.equipment_id in corrections]
    Assessment.objects.filter(Among("equipment_id", corrections)).delete()
    # An installation that was moved here from another machine may still have its old row.
    Assessment.objects.filter(Among("pk", [each.installation_id for each in current])).delete()
    rows = ((*_values(each), _json(each.warnings)) for each in current)
    insert_rows(Assessment, [*FIELDS, "warnings"], rows, binary=True)
    update_alerts(current, corrections, now)
    for due_at, ids in _next_times(corrections, current, now).items():
        MachineState.objects.filter(Among("pk", ids)).update(due_at=due_at, stale=False, correction="", assessed_at=now)


@lru_cache(maxsize=4096)
def _json(warnings: tuple[Caution, ...]) -> str:
    return json.dumps([{"code": each.code, "message": each.message} for each in warnings])


def _next_times(machine_ids: dict[int, str], figures: Sequence[Figures], now: datetime) -> dict[datetime, list[int]]:
    """Machines by when they are next due: at a threshold, at their site's midnight, or for renewal."""
    renewal = (now + RENEWAL).timestamp()
    midnights = {
        site.pk: _midnight(site, now) for site in Site.objects.filter(pk__in={each.site_id for each in figures})
    }
    times = dict.fromkeys(machine_ids, renewal)
    for each in figures:
        times[each.equipment_id] = min(
            times[each.equipment_id], midnights[each.site_id], each.next_threshold or renewal
        )
    machines = defaultdict(list)
    for pk, time in times.items():
        machines[datetime.fromtimestamp(int(time) + 1, UTC)].append(pk)
    return machines


def _midnight(site: Site, now: datetime) -> float:
    try:
        return instant(now.astimezone(site.zone).date() + timedelta(days=1), site.zone).timestamp()
    except (KeyError, ValueError):  # The zone has gone from the system's list; its machines are `unknown`.
        return (now + RENEWAL).timestamp()
