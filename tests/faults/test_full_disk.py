"""The disk fills under a running service: a small tmpfs where one can be mounted, else a limit on a file's size."""

import resource
import shutil
import subprocess
from contextlib import contextmanager

import psycopg
import pytest

from bearinglife.outages import FULL, UNWRITABLE
from tests.faults.plant import TAGS

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="these need Linux")


@contextmanager
def small_disk(folder):
    """Mounts one on the folder. Gives False where that is not allowed."""
    command = ["mount", "-t", "tmpfs", "-o", "size=32m,mode=700", "tmpfs", folder]
    mounted = bool(shutil.which("mount")) and subprocess.run(command, capture_output=True).returncode == 0
    try:
        yield mounted
    finally:
        if mounted:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(folder, free_kb):
    ballast = folder / "ballast"
    with ballast.open("wb", buffering=0) as file:
        file.write(bytes(shutil.disk_usage(folder).free - free_kb * 1024))
    yield {}
    ballast.unlink()


@contextmanager
def limited(plant):
    """No file of the server may grow beyond the database's size. Gives the options that limit a command so."""
    limit = ((plant.home / "bearinglife.sqlite3").stat().st_size, resource.RLIM_INFINITY)
    before = resource.prlimit(plant.server.popen.pid, resource.RLIMIT_FSIZE, limit)
    yield {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit)}
    resource.prlimit(plant.server.popen.pid, resource.RLIMIT_FSIZE, before)


def refuses_and_recovers(plant, no_room, words):
    assert plant.read("P-01").status == 201
    plant.wait_for_figures()
    readings = [plant.reading("P-02") for _ in range(9_000)]
    folder = plant.files(equipment=[{"tag": "P-02", "name": "Pump"}], readings=readings)
    with no_room as options:
        command = plant.run("import_data", folder, "--decimal", "point", check=False, **options)
        assert (command.returncode, command.stdout, command.stderr.count("\n")) == (1, "", 1), command.stderr
        assert command.stderr.startswith(words)
        response = plant.call("POST", "readings/", readings)
        assert (response.status, response.json["detail"]) == (503, words)
        assert len(plant.must("GET", "status/")["results"]) == len(TAGS)
    assert plant.count("fleet_equipment WHERE name = 'Pump'") == 0
    assert plant.count("fleet_reading") == 2 * len(TAGS) + 1

    plant.must("POST", "readings/", readings)
    plant.accept(readings)
    plant.check_recovery(alerted=["P-01", "P-02"])
    assert not any("Traceback" in process.output for process in plant.processes)


def test_on_sqlite(alone):
    database = alone.home / "bearinglife.sqlite3"
    content = database.read_bytes()
    with small_disk(alone.home) as mounted:
        database.write_bytes(content)
        alone.serve()
        if mounted:
            refuses_and_recovers(alone, filled(alone.home, free_kb=200), FULL)
        else:
            refuses_and_recovers(alone, limited(alone), UNWRITABLE)
        assert alone.sql("PRAGMA integrity_check") == [("ok",)]


def test_on_postgresql(grown):
    """The tables' disk. Where its write-ahead log cannot grow PostgreSQL stops, which is a restart."""
    postgres = grown.cluster
    folder, name = postgres.folder / "small", grown.env["DATABASE_URL"].rpartition("/")[2]
    folder.mkdir()
    with small_disk(folder) as mounted, psycopg.connect(postgres.url("postgres"), autocommit=True) as cluster:
        if not mounted:
            pytest.skip("a tmpfs cannot be mounted here")
        shutil.chown(folder, postgres.folder.stat().st_uid)
        cluster.execute(f"CREATE TABLESPACE small LOCATION '{folder}'")
        try:
            cluster.execute(f"ALTER DATABASE {name} SET TABLESPACE small")
            grown.grow()
            refuses_and_recovers(grown, filled(folder, free_kb=200), FULL)
        finally:
            cluster.execute(f"DROP DATABASE {name} WITH (FORCE)")
            cluster.execute("DROP TABLESPACE small")
