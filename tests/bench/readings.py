"""Importing the fleet's readings from a CSV file with `import_data`, against a COPY of rows that are ready made."""

import csv
import io
import time
from datetime import UTC, datetime

from django.core.management import call_command

from fleet.models import Reading
from tests.bench import seeded
from tests.bench.harness import against, bare_connection


def measure(bench):
    empty, count = bench.fleet(readings=False), bench.machines * seeded.READINGS_EACH
    path = write_file(bench, bench.machines)

    def on_a_copy(function, *arguments):
        url = bench.copy(empty)
        run = bench.run(function, url, *arguments)
        assert bench.run(stored, url).value == count
        bench.drop(url)
        return run

    bare, ours = bench.best(
        lambda: on_a_copy(bare_copy, bench.machines, bench.now.timestamp()).self_timed,
        lambda: on_a_copy(import_file, str(path)),
    )
    line = against(f"Import {count:,} readings, all checks on", ours.seconds, "Bare COPY", bare.seconds, 4)
    return [line._replace(measured=f"{line.measured}, {ours.peak_mb:,.0f} MB")]


def write_file(bench, machines):
    path = bench.folder / "readings.csv"
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["equipment", "time", "hours", "event", "old_hours"])
        rows = seeded.reading_rows(machines, bench.now)
        writer.writerows((seeded.tag_of(pk), moment.isoformat(), *rest) for pk, moment, *rest in rows)
    return path


def import_file(path):
    call_command("import_data", path, stdout=io.StringIO())


def stored():
    return Reading.objects.valid().count()


def bare_copy(machines, timestamp):
    now = datetime.fromtimestamp(timestamp, UTC)
    rows = [(*row, now) for row in seeded.reading_rows(machines, now)]
    columns = "equipment_id, time, hours, event, old_hours, entered_at"
    with bare_connection() as database:
        start = time.perf_counter()
        with database.cursor().copy(f"COPY fleet_reading ({columns}) FROM STDIN (FORMAT binary)") as copy:
            copy.set_types(["bigint", "timestamptz", "float8", "varchar", "float8", "timestamptz"])
            for row in rows:
                copy.write_row(row)
        database.commit()
        return time.perf_counter() - start
