"""Workers that die in the middle of their work, and one beat too many. Leases run out by the real clock."""

import re

from tests.faults.plant import ADDRESSES, RECOVERY_SECONDS, START, START_HOURS, TAGS
from tests.fixtures.processes import wait_for

# An import that never gets past its hundredth reading.
STALL = """
    CREATE TRIGGER stall AFTER INSERT ON fleet_reading WHEN (SELECT count(*) FROM fleet_reading) > 100 BEGIN
    SELECT count(*) FROM (WITH RECURSIVE ever(n) AS (SELECT 1 UNION ALL SELECT n FROM ever) SELECT n FROM ever);
    END"""


def upload_new_machine(plant):
    """N-01, with a bearing past its warning. Gives those of its readings that are after the start."""
    fitted = "2020-01-01"
    readings = [plant.reading("N-01") for _ in range(200)]
    past = [{"equipment": "N-01", "time": at, "hours": hours} for at, hours in ((fitted, 0), (START, START_HOURS))]
    folder = plant.files(
        equipment=[{"tag": "N-01", "site": "Works", "duty_cycle": "Steady"}],
        installations=[{"equipment": "N-01", "position": "Drive end", "bearing": "B", "installed": fitted}],
        readings=past + readings,
        runtime=[{"equipment": "N-01", "date": "2019-06-01", "hours": 1}],
    )
    plant.inside("upload", folder)
    return readings


def test_a_worker_is_killed_in_mid_import_mid_delivery_and_mid_batch(grown):
    """All three at one blow, so that their leases run out side by side."""
    uploaded = upload_new_machine(grown)
    grown.mail.hang()
    with grown.holding("fleet_runtime"):
        worker = grown.grow(concurrency=4)[0]
        assert grown.read("P-01", "P-02").status == 201
        grown.wait_until_blocked(1)
        assert grown.mail.caught.wait(RECOVERY_SECONDS)
        with grown.holding("scheduling_delivery"):  # The batch has then written its figures and its alerts.
            assert grown.read("P-03", "P-04").status == 201
            wait_for(lambda: grown.count("pg_stat_activity WHERE query LIKE 'COPY \"scheduling_delivery%'"))
            worker.kill()
    grown.mail.release()
    assert (grown.count("fleet_equipment"), grown.count("scheduling_alert")) == (len(TAGS), 2)
    assert (grown.count("scheduling_machinestate WHERE stale"), grown.mail.messages) == (2, [])

    grown.worker()
    grown.accept(uploaded)
    grown.check_recovery(alerted=["N-01", *TAGS[:4]])


def test_serve_is_killed_in_mid_import(alone):
    uploaded = upload_new_machine(alone)
    alone.sql(STALL)
    alone.serve()
    notes = lambda: [note.read_text() for note in alone.home.glob("import-*.progress")]  # noqa: E731
    alone.server.wait_for(lambda: "saving 202 readings" in "".join(notes()), "the import to reach its readings")
    alone.server.kill()
    assert alone.sql("PRAGMA integrity_check") == [("ok",)]
    assert (alone.count("fleet_equipment"), alone.count("fleet_reading")) == (len(TAGS), 2 * len(TAGS))

    alone.sql("DROP TRIGGER stall")
    alone.serve()
    assert alone.read("P-01").status == 201
    alone.accept(uploaded)
    alone.check_recovery(alerted=["N-01", "P-01"])
    assert alone.sql("SELECT state, attempts FROM fleet_importjob") == [("saved", 2)]
    assert notes() == []


def test_two_beats_and_two_workers_tell_nobody_twice(grown):
    grown.sql("UPDATE scheduling_subscription SET digest = 'daily', digest_hour = 0, changed_at = '2020-01-01'")
    grown.beat()
    workers = grown.grow(workers=2)
    for tag in TAGS:
        assert grown.read(tag).status == 201

    def runs(task):
        return sum(len(re.findall(rf"tasks\.{task}\S+ succeeded", worker.output)) for worker in workers)

    wait_for(lambda: runs("queue_notices") >= 2, "both beats to ask for the digests")
    grown.check_recovery(alerted=TAGS)
    # One digest for each day, should midnight fall within the test.
    days = len(grown.sql("SELECT DISTINCT period FROM scheduling_delivery WHERE topic = 'digest'"))
    for address in ADDRESSES:
        assert [grown.told(address, f"{tag} Drive end") for tag in TAGS] == [1] * len(TAGS)
        assert 1 <= sum(mail["Subject"].startswith("Digest") for mail in grown.mail.to(address)) <= days
    assert not any("Traceback" in worker.output for worker in workers)
