"""What every line of the benchmark shares: its servers and fleets, timing in a fresh process, and the table."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import psycopg
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from scheduling.refresh import refresh_all
from tests.bench import seeded
from tests.fixtures.servers import Postgres, Redis
from tests.fixtures.service import ROOT, Service

MACHINES = 25_000
SMALL_MACHINES = 25


class Line(NamedTuple):
    """One row of the table. `met` is None where there is no target."""

    work: str
    measured: str
    baseline: str
    result: str
    target: str
    met: bool | None


class Run(NamedTuple):
    """One call in a process of its own. The times leave the start-up out; the memory takes it in."""

    value: Any
    seconds: float
    cpu_seconds: float
    peak_mb: float

    @property
    def self_timed(self):
        """For a function that has things to prepare, and returns the seconds that count."""
        return self._replace(seconds=self.value)


@dataclass
class Bench:
    """`scale` multiplies every size. What is left on `cleanup` is undone when the run ends."""

    scale: float
    repeats: int
    cleanup: ExitStack

    def __post_init__(self):
        self.folder = Path(self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="bearinglife-bench-")))
        self.now = timezone.now()
        self._fleets = {}

    def scaled(self, size):
        return max(round(size * self.scale), 1)

    @property
    def machines(self):
        return self.scaled(MACHINES)

    def fleet(self, machines=None, *, readings=True):
        """The URL of a database with the seeded fleet, assessed. It is shared: `copy` it before changing facts."""
        key = machines or self.machines, readings
        if key not in self._fleets:
            self._fleets[key] = self.copy(self._migrated)
            self.run(build_fleet, self._fleets[key], key[0], self.now.timestamp(), readings)
        return self._fleets[key]

    def copy(self, url):
        copy = self._postgres.new_database()
        self.drop(copy)
        self._on_server(f"CREATE DATABASE {_name(copy)} TEMPLATE {_name(url)}", "CHECKPOINT")
        return copy

    def drop(self, url):
        self._on_server(f"DROP DATABASE {_name(url)} WITH (FORCE)")

    def settle(self, url):
        """Do the server's housekeeping now, so that it does not fall into the next measurement."""
        with psycopg.connect(url, autocommit=True) as server:
            server.execute("VACUUM ANALYZE")
            server.execute("CHECKPOINT")

    def service(self, url, **env):
        """A `Service` on this database, to start workers or a web server from. The caller stops them."""
        # A worker that is killed leaves its temporary files, so they go where this run removes them.
        service = Service(tempfile.mkdtemp(dir=self.folder), DATABASE_URL=url, TMPDIR=str(self.folder), **env)
        self.cleanup.callback(lambda: [process.kill() for process in service.processes])
        return service

    @contextmanager
    def workers(self, url, count):
        """Celery workers on a Redis of their own. Gives the environment that reaches them."""
        with ExitStack() as running:
            redis = Redis(tempfile.mkdtemp(dir=self.folder))
            running.callback(redis.kill)
            service = self.service(url, REDIS_URL=redis.start().url)
            for number in range(count):
                running.callback(service.worker(f"--hostname=bench{number}").kill)
            yield {"REDIS_URL": redis.url}

    def run(self, function, url, *arguments, **env):
        """Call a module's function in a new process that is set up on this database. Values travel as JSON."""
        command = [sys.executable, "-m", "tests.bench.child", function.__module__, function.__name__]
        env = self.service(url, **env).env
        done = subprocess.run([*command, json.dumps(arguments)], env=env, cwd=ROOT, stdout=subprocess.PIPE, check=True)
        return Run(*json.loads(done.stdout.splitlines()[-1]))

    def best(self, *measurements):
        """The quickest `Run` of each function, taken in turns so that a busy minute hits all alike."""
        rounds = [[measure() for measure in measurements] for _ in range(self.repeats)]
        return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]

    @cached_property
    def _postgres(self):
        cluster = Postgres(durable=True)
        self.cleanup.callback(cluster.remove)
        return cluster.start()

    @cached_property
    def _migrated(self):
        url = self._postgres.new_database()
        self.run(migrate, url)
        return url

    def _on_server(self, *statements):
        with psycopg.connect(self._postgres.url("postgres"), autocommit=True) as server:
            for statement in statements:
                server.execute(statement)


def migrate():
    call_command("migrate", verbosity=0)


def build_fleet(machines, timestamp, readings):
    seeded.build(machines, datetime.fromtimestamp(timestamp, UTC), readings=readings)
    refresh_all(timezone.now())
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")


def bare_connection():
    """psycopg alone, on this process's database."""
    return psycopg.connect(os.environ["DATABASE_URL"])


def against(work, seconds, baseline, baseline_seconds, most):
    """The line for a target of "at most so many times the baseline"."""
    ratio = seconds / baseline_seconds
    beside = f"{baseline}: {duration(baseline_seconds)}"
    return Line(work, duration(seconds), beside, f"{ratio:.1f} ×", f"at most {most:g} ×", ratio <= most)


def duration(seconds):
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def table(lines):
    rows = [("Work", "Measured", "Baseline", "Result", "Target", "Met"), ("---",) * 6]
    rows += [(*line[:-1], {True: "yes", False: "**no**", None: ""}[line.met]) for line in lines]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _name(url):
    return urlsplit(url).path[1:]
