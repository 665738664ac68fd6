"""A running plant as its users and its database see it, and what must be true of it after any fault.

Each machine has bearing B (20,000 h), and read 15,970 h two days ago after 10 h a day: about 15,990 h now, just short
of the warning at 16,000 h. The readings that tests send say that it has run without a stop since. The first of them,
15,995 h with 23 h of the clock still to come, takes it past the warning.
"""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import psycopg

from tests.fixtures.processes import PATIENCE_SECONDS, wait_for
from tests.fixtures.service import Service

TAGS = [f"P-{number:02}" for number in range(1, 10)]
ADDRESSES = ["ann@plant.example", "bob@plant.example"]
START, START_HOURS = datetime.now(UTC).replace(microsecond=0) - timedelta(days=2), 15_970
FIRST_SECOND = 25 * 3600
# The longest lease, the longest wait for a lull, and as much again for a busy machine.
RECOVERY_SECONDS = 250

CURRENT_ALERTS = """
    SELECT alert.id, tag || ' ' || position FROM scheduling_alert alert
    JOIN fleet_installation fitted ON fitted.id = installation_id
    JOIN fleet_equipment machine ON machine.id = equipment_id
    WHERE resolved_at IS NULL"""
STORED_READINGS = """
    SELECT tag, hours FROM fleet_reading JOIN fleet_equipment machine ON machine.id = equipment_id
    WHERE voided_at IS NULL AND hours > 15970"""


class Plant(Service):
    def __init__(self, folder, token, mail, **env):
        super().__init__(folder, EMAIL_URL=mail.url, BEARINGLIFE_API_RATE="0", WEB_CONCURRENCY="1", **env)
        self.token, self.mail, self.accepted = token, mail, set()
        self.threads, self._seconds = ThreadPoolExecutor(12), count(FIRST_SECOND)

    def close(self):
        super().close()
        self.threads.shutdown(cancel_futures=True)

    def grow(self, workers=1, concurrency=1, web_threads=4):
        """Start gunicorn as `.site`, beat as `.clock`, and workers, side by side. Gives the workers."""
        self.clock = self.beat()
        command = ["celery", "-A", "bearinglife", "worker", f"--concurrency={concurrency}", "--loglevel=INFO"]
        started = [self.start(*command, f"--hostname={number}") for number in range(workers)]
        self.site = self.web(f"--threads={web_threads}")
        for worker in started:
            worker.wait_for(lambda worker=worker: " ready." in worker.output)
        return started

    def inside(self, function, *arguments):
        return self.python(f"from tests.faults.inside import {function}; {function}(*{list(map(str, arguments))})")

    def call(self, method, path, body=None):
        """An API request's response, with its body as `.json`."""
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as client:
            client.request(method, f"/api/v1/{path}", None if body is None else json.dumps(body), headers)
            response = client.getresponse()
            response.text = response.read().decode()
        response.json = json.loads(response.text or "null")
        return response

    def must(self, method, path, body=None):
        response = self.call(method, path, body)
        assert response.status < 300, response.text
        return response.json

    def reading(self, tag):
        """A new reading, which fits all others in any order."""
        second = next(self._seconds)
        time, hours = START + timedelta(seconds=second), round(START_HOURS + second / 3600, 5)
        return {"equipment": tag, "time": time.isoformat(), "hours": hours}

    def read(self, *tags):
        """Send a reading for each, in one request. Gives the response."""
        readings = [self.reading(tag) for tag in tags]
        response = self.call("POST", "readings/", readings)
        if response.status == 201:
            self.accept(readings)
        return response

    def accept(self, readings):
        self.accepted.update([(each["equipment"], each["hours"]) for each in readings])

    def files(self, **tables):
        """A folder with a CSV file for each list of rows."""
        folder = Path(mkdtemp(dir=self.folder))
        for name, rows in tables.items():
            lines = [rows[0].keys(), *(row.values() for row in rows)]
            (folder / f"{name}.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
        return folder

    def import_data(self, **tables):
        self.run("import_data", self.files(**tables), "--decimal", "point")
        self.accept(tables.get("readings", ()))

    def connect(self):
        if url := self.env.get("DATABASE_URL"):
            return psycopg.connect(url, autocommit=True)
        return sqlite3.connect(self.home / "bearinglife.sqlite3", timeout=60, isolation_level=None)

    def sql(self, query):
        with closing(self.connect()) as database:
            cursor = database.execute(query)
            return cursor.fetchall() if cursor.description else None

    def count(self, rows):
        return self.sql(f"SELECT count(*) FROM {rows}")[0][0]

    @contextmanager
    def holding(self, table):
        """On PostgreSQL, whoever writes to this table stops there, in the middle of a transaction, until the end."""
        with closing(self.connect()) as database:
            database.execute(f"BEGIN; LOCK {table} IN SHARE MODE")
            yield

    def wait_until_blocked(self, sessions, *writes):
        """Should one of these futures fail instead, its error is the one to show."""

        def stuck():
            for write in writes:
                if write.done():
                    write.result()
            return self.count(blocked) >= sessions

        blocked = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
        wait_for(stuck, f"{sessions} sessions to wait for a lock")

    def deadlocks(self):
        return self.cluster.log.read_bytes()[self.log_start :].count(b"deadlock detected")

    def wait_for_figures(self):
        def settled():
            return not self.count("fleet_importjob WHERE state = 'saving'") and not self.count(stale)

        stale = "scheduling_machinestate WHERE stale"
        wait_for(settled, "every machine to be assessed", RECOVERY_SECONDS, pause=0.25)

    def check_figures(self):
        """Every reading that was accepted is stored, once, and no other. The figures are those of a rebuild."""
        self.wait_for_figures()
        assert sorted(self.sql(STORED_READINGS)) == sorted(self.accepted)
        self.inside("compare_with_rebuild")

    def check_recovery(self, alerted):
        """Also: these machines' drive ends have one alert each, and it has reached everyone's mailbox."""
        self.check_figures()
        alerts = self.sql(CURRENT_ALERTS)
        assert sorted(name for _, name in alerts) == [f"{tag} Drive end" for tag in sorted(alerted)]
        waiting = "scheduling_delivery WHERE outcome = 'waiting'"
        wait_for(lambda: not self.count(waiting), "every delivery", RECOVERY_SECONDS, pause=0.25)
        sent = set(self.sql("SELECT alert_id, name FROM scheduling_delivery WHERE outcome = 'sent'"))
        for address in ADDRESSES:
            for pk, name in alerts:
                assert (pk, address) in sent and self.told(address, name), f"{address} was not told of {name}"

    def told(self, address, name):
        """In how many mails."""
        return sum(name in mail.text for mail in self.mail.to(address))
