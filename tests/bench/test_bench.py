"""The benchmark at a tiny scale: that it measures what it says. Nothing here depends on how long anything takes."""

import os
import subprocess
import sys
from contextlib import ExitStack

import pytest
from django.db.models import F

from fleet.models import Installation, Reading
from scheduling.models import Assessment
from scheduling.refresh import refresh_all
from tests.bench import log, readings, samples, seeded, workers
from tests.bench.harness import Bench, against
from tests.fixtures.service import ROOT

MACHINES = 60


@pytest.fixture
def bench():
    with ExitStack() as cleanup:
        yield Bench(scale=0.001, repeats=1, cleanup=cleanup)


@pytest.mark.django_db
def test_the_seeded_readings_pass_every_check_of_the_import(bench):
    seeded.build(MACHINES, bench.now, readings=False)
    readings.import_file(readings.write_file(bench, MACHINES))
    stored = Reading.objects.order_by("equipment", "time").values_list(*seeded.READING_FIELDS[:-1])
    assert list(stored) == list(seeded.reading_rows(MACHINES, bench.now))
    assert len(stored) == 52 * MACHINES
    assert Installation.objects.filter(removed=None).count() == 4 * MACHINES


@pytest.mark.django_db
def test_a_stored_result_that_differs_is_counted(bench):
    seeded.build(MACHINES, bench.now)
    refresh_all(bench.now)
    assert {"ok", "warning", "overdue"} <= set(Assessment.objects.values_list("status", flat=True))
    assert workers.differences() == (Installation.objects.count(), 0)
    Assessment.objects.filter(pk=Installation.objects.first().pk).update(running_hours=F("running_hours") + 1e-6)
    assert workers.differences()[1] == 1


@pytest.mark.django_db
def test_the_log_and_its_baseline_read_the_same_rows(bench):
    seeded.build(1, bench.now)
    path = log.write_file(bench, 5000)
    assert log.import_file(path) == log.bare_read(path) == 5000


def test_a_line_says_whether_its_target_is_met(bench):
    assert against("Work", 10.0, "Bare", 2.0, 5)[1:] == ("10.0 s", "Bare: 2.0 s", "5.0 ×", "at most 5 ×", True)
    assert against("Work", 10.5, "Bare", 2.0, 5).met is False
    assert samples.measure(bench)[0].work == "ISO 281 on 10,000 logged samples"


def test_a_run_prints_its_table_and_leaves_nothing_behind(postgres, redis_server, bench):
    """The two servers are asked for only so that the test is skipped where they are not installed."""
    scratch = bench.folder
    scratch.chmod(0o755)  # PostgreSQL may run as another user.
    command = [sys.executable, "-m", "tests.bench", "reassess", "latency", "growth", "--scale", "0.001"]
    env = {**os.environ, "TMPDIR": str(scratch)}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert not list(scratch.iterdir())
    assert len(done.stdout.splitlines()) == 2 + 5
    assert "| Reassess ten times the fleet (250 machines) |" in done.stdout
