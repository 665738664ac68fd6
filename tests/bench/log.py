"""Importing an operating log with `import_log`, against `csv.reader` with a float and a time parsed in each row."""

import csv
import io
from datetime import datetime
from pathlib import Path

import numpy as np
from django.core.management import call_command
from django.db.models import Sum

from fleet.models import LogBlock
from tests.bench import seeded
from tests.bench.harness import SMALL_MACHINES, Line, against

ROWS = 5_000_000
SPACING_SECONDS = 10
PIECE = 100_000
# Memory is flat if five times the rows take no more than this much of it.
MOST_GROWTH = 1.2


def measure(bench):
    count = bench.scaled(ROWS)
    fifth = max(count // 5, 2)
    path = write_file(bench, count)
    bare, ours = bench.best(lambda: bench.run(bare_read, "", str(path)), lambda: _imported(bench, path, count))
    shorter = _imported(bench, write_file(bench, fifth), fifth)
    assert bare.value == count
    growth = ours.peak_mb / shorter.peak_mb
    memory = (f"{ours.peak_mb:.0f} MB", f"A fifth of the rows: {shorter.peak_mb:.0f} MB", f"{growth:.2f} ×")
    return [
        against(f"Import a log of {count:,} rows", ours.seconds, "`csv.reader`", bare.seconds, 3),
        Line("Its peak memory", *memory, "flat", growth <= MOST_GROWTH),
    ]


def write_file(bench, count):
    """A drive's speed and power. It stands still for one hour in eight."""
    path, rng = bench.folder / f"log-{count}.csv", np.random.default_rng(seeded.SEED)
    start = int(bench.now.timestamp()) - count * SPACING_SECONDS
    with path.open("w") as file:
        file.write("time,speed,power\n")
        for first in range(0, count, PIECE):
            seconds = start + SPACING_SECONDS * np.arange(first, min(first + PIECE, count))
            times = np.datetime_as_string(seconds.astype("datetime64[s]"), timezone="UTC")
            running = seconds // 3600 % 8 > 0
            speed, power = (rng.normal(mean, mean / 20, len(seconds)) * running for mean in (1400, 55))
            file.writelines(map("{},{:.1f},{:.2f}\n".format, times.tolist(), speed.tolist(), power.tolist()))
    return path


def _imported(bench, path, count):
    url = bench.copy(bench.fleet(SMALL_MACHINES))
    run = bench.run(import_file, url, str(path))
    bench.drop(url)
    assert run.value == count
    return run


def import_file(path):
    columns = {"time": "time", "speed": "speed", "signal": "power"}
    call_command("import_log", path, equipment=seeded.tag_of(1), stdout=io.StringIO(), stderr=io.StringIO(), **columns)
    return LogBlock.objects.aggregate(rows=Sum("rows"))["rows"]


def bare_read(path):
    with Path(path).open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for row in rows:
            datetime.fromisoformat(row[0])
            float(row[1])
        return rows.line_num - 1
