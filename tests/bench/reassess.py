"""Reassessing the whole fleet in one process, against only reading its rows and copying its results."""

import time

from django.utils import timezone

from scheduling.models import Assessment
from scheduling.refresh import refresh_all
from tests.bench.harness import Line, against, bare_connection

MOST_MB = 500
READS = (
    "SELECT equipment_id, array_agg(date_part('epoch', time)), array_agg(hours) FROM fleet_reading"
    " WHERE voided_at IS NULL GROUP BY equipment_id",
    "SELECT * FROM fleet_equipment",
    "SELECT * FROM fleet_installation",
)


def measure(bench):
    url = bench.fleet()
    bare, ours = bench.best(lambda: bench.run(read_and_copy, url).self_timed, lambda: reassessed(bench, url))
    assert ours.value == bench.machines
    memory = f"{ours.peak_mb:.0f} MB"
    return [
        against("Reassess the whole fleet, one worker", ours.seconds, "Bare read and COPY", bare.seconds, 5),
        Line("Its peak memory", memory, "", memory, f"under {MOST_MB} MB", ours.peak_mb < MOST_MB),
    ]


def reassessed(bench, url):
    bench.settle(url)
    return bench.run(reassess, url)


def reassess():
    return refresh_all(timezone.now(), everything=True)


def read_and_copy():
    table = Assessment._meta.db_table
    with bare_connection() as database, database.cursor(binary=True) as cursor:
        results = cursor.execute(f"SELECT * FROM {table}").fetchall()
        types = [column.type_code for column in cursor.description]
        cursor.execute(f"CREATE TABLE results (LIKE {table} INCLUDING ALL)")
        database.commit()
        start = time.perf_counter()
        for query in READS:
            for _ in cursor.execute(query):
                pass
        with cursor.copy("COPY results FROM STDIN (FORMAT binary)") as copy:
            copy.set_types(types)
            for row in results:
                copy.write_row(row)
        database.commit()
        seconds = time.perf_counter() - start
        cursor.execute("DROP TABLE results")
    return seconds
