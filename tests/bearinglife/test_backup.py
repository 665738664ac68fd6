import json
import stat
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from django.db import connection

from bearinglife.backups import saving, tables
from tests import plant
from tests.fixtures.service import Service

# Rows of every awkward kind: bytes, microseconds, JSON, text that needs escaping, and a deleted row's id.
FILL = r"""
from django.contrib.auth.models import User
from bearinglife.roles import give_role
from fleet import services
from fleet.models import ImportJob
from scheduling.models import Subscription
from scheduling.refresh import refresh_all
from tests import plant

give_role(user := User.objects.create_user("planner", password="kept-as-it-is"), "planner")
Subscription.objects.create(address="planner@plant.example")
at = plant.utc("03-01 06:00:00.123456")
pump = plant.worn(21_000.1, at, name='Kühlwasser\t"1"\\N').equipment
services.delete(plant.machine("Gone"), author=user)
refresh_all(at)
job = ImportJob.objects.create(author=user, title="", created=at, options={"é": [None, 0.1, "\\"]})
job.files.create(name="plant.xlsx", data=bytes(range(256)))
"""
EVERYTHING = """
from django.apps import apps

for model in apps.get_models(include_auto_created=True):
    for row in sorted(model._base_manager.values_list()):
        print(model._meta.label, [bytes(cell) if isinstance(cell, memoryview) else cell for cell in row])
"""


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    service = Service(tmp_path_factory.mktemp("original"))
    service.run("migrate")
    service.python(FILL)
    service.file = service.folder / "plant.zip"
    service.run("backup", service.file)
    service.rows = service.python(EVERYTHING)
    return service


def rewritten(source, target, change):
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return target


def test_everything_goes_from_sqlite_to_postgresql_and_back(original, new_service, postgres):
    for expected in ("auth.User", "HistoricalEquipment", "scheduling.Alert", "Delivery", "123456", r"\xff"):
        assert expected in original.rows
    assert stat.S_IMODE(original.file.stat().st_mode) == 0o600
    grown = new_service(migrated=False, DATABASE_URL=postgres.new_database())
    grown.run("restore", original.file)
    assert grown.python(EVERYTHING) == original.rows
    grown.run("backup", "again.zip")
    alone = new_service()
    alone.run("restore", grown.folder / "again.zip")
    assert alone.python(EVERYTHING) == original.rows
    for service in (grown, alone):  # 1 is the pump's id, and 2 was the deleted machine's.
        assert service.python("from tests.plant import machine; print(machine('New').pk)") == "3\n"


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_data_is_replaced_only_when_told_and_never_by_a_damaged_file(original, new_service, request, database):
    env = {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if database == "postgresql" else {}
    service = new_service(**env)
    before = service.python(f"from tests.plant import machine; machine('Mine')\n{EVERYTHING}")
    cut = service.folder / "cut.zip"
    cut.write_bytes(original.file.read_bytes()[:-2000])
    # A sound archive with rows missing is found out only after the old tables are dropped.
    short = rewritten(
        original.file, service.folder / "short.zip", lambda name, data: b"" if "fleet.reading." in name else data
    )
    for arguments, words in [
        ([original.file], "--overwrite"),
        ([cut, "--overwrite"], "damaged"),
        ([short, "--overwrite"], "should have 2 rows"),
    ]:
        done = service.run("restore", *arguments, check=False)
        assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (1, True, False), done.stderr
    assert service.python(EVERYTHING) == before
    service.run("restore", original.file, "--overwrite")
    assert service.python(EVERYTHING) == original.rows


def test_a_backup_from_before_later_migrations_is_restored_and_upgraded(new_service, postgres):
    old = new_service(migrated=False)
    old.run("migrate", "auth", "0004")  # When a user's last_login was still required, and no plant existed.
    old.python("""
from django.db import connection
connection.cursor().execute('''INSERT INTO auth_user (password, is_superuser, username, first_name, last_name, email,
    is_staff, is_active, date_joined, last_login)
    VALUES ('', 0, 'early', '', '', '', 0, 1, '2026-01-01', '2026-01-02')
''')
""")
    old.run("backup", "old.zip")
    new = new_service(migrated=False, DATABASE_URL=postgres.new_database())
    new.run("restore", old.folder / "old.zip")
    assert new.status() == []
    assert (
        new.python("from django.contrib.auth.models import *; print(User.objects.get(), Group.objects.count())")
        == "early 4\n"
    )


def test_a_backup_from_a_later_release_is_refused(original, new_service):
    def later(name, data):
        if name != "manifest.json":
            return data
        manifest = json.loads(data)
        return json.dumps(manifest | {"release": "9.0", "migrations": [*manifest["migrations"], ["fleet", "9999_x"]]})

    service = new_service()
    done = service.run("restore", rewritten(original.file, service.folder / "later.zip", later), check=False)
    assert "release 9.0" in done.stderr


def test_a_backup_never_replaces_another_kind_of_file(original):
    done = original.run("backup", original.home / "bearinglife.sqlite3", check=False)
    assert (done.returncode, "is not a backup" in done.stderr) == (1, True)


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_of_one_moment_and_holds_up_no_writer(tmp_path, monkeypatch):
    def write():
        plant.worn(100, plant.utc("03-01"), tag="Meanwhile")
        connection.close()

    def dump_after_a_write(model, using, dump=tables.dump):
        if model._meta.label == "fleet.Reading":  # The machines are in the file by now.
            with ThreadPoolExecutor(1) as other:
                other.submit(write).result()
        return dump(model, using)

    plant.worn(100, plant.utc("03-01"))
    monkeypatch.setattr(tables, "dump", dump_after_a_write)
    manifest = saving.back_up(tmp_path / "plant.zip", plant.utc("03-02"))
    rows = {table.model: table.rows for table in manifest.tables}
    assert (rows["fleet.equipment"], rows["fleet.reading"], plant.Equipment.objects.count()) == (1, 2, 2)
