"""Reassessing the whole fleet on two Celery workers, against one."""

from collections import defaultdict

from django.utils import timezone

from fleet.waking import wake
from scheduling import engine, staleness
from scheduling.models import Assessment, MachineState
from tests.bench.harness import Line, duration
from tests.fixtures.processes import wait_for

FIELDS = [field.attname for field in Assessment._meta.concrete_fields if field.name != "warnings"]


def measure(bench):
    url = bench.fleet()
    one, two = bench.best(lambda: _on_workers(bench, url, 1), lambda: _on_workers(bench, url, 2))
    compared, differing = bench.run(differences, url).value
    result = f"{two.seconds / one.seconds:.2f} ×; {differing:,} of {compared:,} results differ"
    met = two.seconds < one.seconds and not differing
    baseline = f"One worker: {duration(one.seconds)}"
    return [Line("The same, two workers", duration(two.seconds), baseline, result, "faster, and identical", met)]


def _on_workers(bench, url, count):
    bench.settle(url)
    with bench.workers(url, count) as env:
        return bench.run(sweep_and_wait, url, **env)


def start_sweep():
    """Queue the whole fleet. Returns a function that says whether the workers have finished it."""
    start = timezone.now()
    staleness.queue_all()
    wake("scheduling.tasks.refresh")
    return lambda: not MachineState.objects.filter(assessed_at__lt=start).exists()


def sweep_and_wait():
    wait_for(start_sweep(), "the workers", seconds=3600)


def differences():
    """Figures move with the clock, so each stored row is held against this process's own for the same moment."""
    machines = defaultdict(list)
    for pk, assessed_at in MachineState.objects.values_list("pk", "assessed_at"):
        machines[assessed_at].append(pk)
    compared = differing = 0
    for at, ids in machines.items():
        stored = {row[0]: row for row in Assessment.objects.filter(equipment__in=ids).values_list(*FIELDS, "warnings")}
        for figures in engine.assess(ids, at):
            warnings = [{"code": each.code, "message": each.message} for each in figures.warnings]
            compared += 1
            row = stored.pop(figures.installation_id, None)
            differing += row != (*(getattr(figures, name) for name in FIELDS), warnings)
        differing += len(stored)
    return compared, differing
