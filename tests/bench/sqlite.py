"""How far SQLite serves: it has one writer at a time, so what counts is how long the large jobs take."""

from tests.bench import readings, seeded
from tests.bench.harness import Line, build_fleet, duration, migrate
from tests.bench.reassess import reassess


def measure(bench):
    return [_line(bench, bench.scaled(machines)) for machines in (250, 2_500, 25_000)]


def _line(bench, machines):
    path = bench.folder / f"fleet-{machines}.sqlite3"
    url = f"sqlite:///{path}"
    bench.run(migrate, url)
    bench.run(build_fleet, url, machines, bench.now.timestamp(), False)
    imported = bench.run(readings.import_file, url, str(readings.write_file(bench, machines)))
    assert bench.run(readings.stored, url).value == machines * seeded.READINGS_EACH
    assessed = bench.run(reassess, url)
    measured = f"reassess {duration(assessed.seconds)}; import all readings {duration(imported.seconds)}"
    return Line(f"SQLite, {4 * machines:,} bearings", measured, "", f"{path.stat().st_size / 1e6:,.0f} MB", "", None)
