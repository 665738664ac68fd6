"""What the command says when the machine, not the input, is at fault."""

import resource
import socket
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest


def refusal(service, *arguments, **options):
    done = service.run(*arguments, check=False, **options)
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    return done.stderr


def test_the_first_command_makes_a_private_sqlite_file(new_service):
    service = new_service(migrated=False)
    assert service.status() == []
    assert stat.S_IMODE((service.home / "bearinglife.sqlite3").stat().st_mode) == 0o600


def test_postgresql_is_never_migrated_unasked(new_service, postgres):
    service = new_service(migrated=False, DATABASE_URL=postgres.new_database())
    assert "bearinglife migrate" in refusal(service, "status")


def test_a_database_of_a_later_release_is_left_alone(new_service):
    service = new_service()
    with closing(sqlite3.connect(service.home / "bearinglife.sqlite3")) as database, database:
        database.execute("INSERT INTO django_migrations VALUES (NULL, 'fleet', '9999_later', '2030-01-01')")
    assert "later release" in refusal(service, "assess")


def test_a_database_that_does_not_answer(new_service):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgres://me:s3cret@127.0.0.1:{deaf.getsockname()[1]}/plant"
        words = refusal(new_service(migrated=False, DATABASE_URL=url), "migrate")
    assert "cannot be reached" in words
    assert "s3cret" not in words


def test_a_file_that_is_no_database(new_service):
    service = new_service(migrated=False)
    (service.home / "bearinglife.sqlite3").write_text("P-101;1234,5\n" * 100)
    assert "damaged" in refusal(service, "status")


def test_a_bad_setting(new_service):
    assert "EMAIL_URL cannot be read" in refusal(new_service(migrated=False, EMAIL_URL="mail server"), "status")


def test_a_database_that_cannot_grow_stays_whole(new_service):
    service = new_service()
    database = service.home / "bearinglife.sqlite3"
    size = database.stat().st_size
    (service.folder / "equipment.csv").write_text("tag\n" + "".join(f"P-{number}\n" for number in range(3000)))
    words = refusal(
        service,
        "import_data",
        "equipment.csv",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )
    assert "space" in words
    with closing(sqlite3.connect(database)) as whole:
        assert whole.execute("SELECT count(*) FROM fleet_equipment").fetchall() == [(0,)]
        assert whole.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no /dev/full")
def test_output_to_a_full_disk(new_service):
    with Path("/dev/full").open("w") as full:
        assert "disk is full" in refusal(new_service(), "status", "--format", "json", stdout=full)
