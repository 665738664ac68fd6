"""From entering a reading to its bearing's changed status, through Redis and one Celery worker."""

import time
from datetime import timedelta
from statistics import median

from django.utils import timezone

from scheduling.models import Assessment, Status
from tests import plant
from tests.bench.harness import Line, duration
from tests.bench.workers import start_sweep
from tests.fixtures.processes import wait_for

TRIES = 10
PAUSE_SECONDS = 0.1
MOST_SECONDS = 2


def measure(bench):
    url = bench.copy(bench.fleet())
    with bench.workers(url, 1) as env:
        idle, busy = bench.run(waits, url, **env).value
    bench.drop(url)
    return [
        _line("One new reading to a changed status, on Redis", idle, ""),
        _line("The same, while the whole fleet is reassessed", busy, f"Idle: {duration(median(idle))}"),
    ]


def _line(work, seconds, baseline):
    result = f"slowest of {len(seconds)}: {duration(max(seconds))}"
    met = max(seconds) < MOST_SECONDS
    return Line(work, duration(median(seconds)), baseline, result, f"under {MOST_SECONDS} s", met)


def waits():
    # Bearing B lasts 20,000 h. These are at 78 %, and 700 h in the last 30 days take them past the warning.
    month_ago = timezone.now() - timedelta(days=30)
    bearings = [plant.worn(15_500, month_ago, per_day=2, tag=f"Probe {number}") for number in range(2 * TRIES)]
    ready = Assessment.objects.filter(installation__in=bearings, status=Status.OK)
    wait_for(lambda: ready.count() == len(bearings), "the first assessments")
    idle = [_wait(bearing) for bearing in bearings[:TRIES]]
    finished, busy = start_sweep(), []
    for bearing in bearings[TRIES:]:
        if finished():
            finished = start_sweep()
        busy.append(_wait(bearing))
    return idle, busy


def _wait(bearing):
    time.sleep(PAUSE_SECONDS)
    start = time.perf_counter()
    plant.read(bearing.equipment, timezone.now(), 16_200)
    wait_for(Assessment.objects.filter(pk=bearing.pk, status=Status.WARNING).exists, "the warning", pause=0.02)
    return time.perf_counter() - start
