"""`bearinglife serve` as a process: web server, Celery worker and beat in one."""

import sqlite3
from contextlib import closing
from pathlib import Path
from socket import gethostname

import pytest

from bearinglife.serving import adopt_address
from tests.fixtures.browser import sign_in
from tests.fixtures.processes import fetch, wait_for

OVERDUE = "from tests.plant import worn; from django.utils.timezone import now; worn(21_000, now())"


def test_from_an_empty_folder_to_the_first_admin_and_a_clean_stop(new_service, page):
    service = new_service(migrated=False).serve()
    link = service.printed(r"(http\S+token=\S+)")
    page.goto(service.url)
    assert "There is no admin yet" in page.content()
    page.goto(link)
    page.fill("[name=username]", "first")
    for name in ("password1", "password2"):
        page.fill(f"[name={name}]", "a-long-enough-password")
    page.get_by_role("button", name="Make the account").click()
    page.get_by_role("link", name="Account").click()
    page.get_by_text("manages accounts").wait_for()
    assert fetch(link).headers["Location"] == "/sign-in/"

    second = service.run("serve", "--port", service.port, check=False)
    assert second.returncode == 1
    assert second.stderr.count("\n") == 1 and f"Port {service.port} is in use" in second.stderr

    assert service.server.stop() == 0
    assert service.server.output.splitlines()[-2:] == ["Press Ctrl+C to stop.", "Stopped."]
    assert {path.name for path in service.folder.iterdir()} == {"home", "0.log"}
    assert "token" not in service.serve().server.output


def test_a_change_made_by_another_process_is_assessed_unasked(service):
    service.python(OVERDUE)
    with closing(sqlite3.connect(service.home / "bearinglife.sqlite3", timeout=30)) as database:
        found = wait_for(lambda: database.execute("SELECT status FROM scheduling_assessment").fetchall())
    assert found == [("overdue",)]
    assert service.python("from django.conf import settings; print(settings.BASE_URL)").strip() == service.url


def test_the_demo_leaves_the_real_database_alone_and_nothing_behind(new_service, page, tmp_path):
    real = tmp_path / "real.sqlite3"
    service = new_service(migrated=False, DATABASE_URL=f"sqlite:///{real}").serve("--demo")
    sign_in(page, service.printed(r"User name: (\S+)"), service.url, service.printed(r"Password: (\S+)"))
    assert page.locator("table").get_by_text("Overdue").count() > 0
    kept_in = Path(service.printed(r"kept in (\S+),"))
    assert kept_in.exists()
    assert service.server.stop() == 0
    assert not (kept_in.exists() or real.exists() or any(service.home.iterdir()))


def test_long_tasks_hold_up_no_other_kind(new_service):
    printed = new_service().python("""
import os, threading
from bearinglife.celery import app
from bearinglife.embedded import Background

done = threading.Event()

@app.task(name="endless")
def endless():
    threading.Event().wait()

@app.task(name="quick")
def quick():
    done.set()

Background().start()
for _ in range(100):
    endless.delay()
quick.delay()
print(done.wait(60), flush=True)
os._exit(0)
""")
    assert printed == "True\n"


@pytest.mark.parametrize(
    ("public", "host", "bound", "url", "answers_to"),
    [
        ("", "Planning-PC", "127.0.0.2", "http://planning-pc:81", ["planning-pc", "127.0.0.2"]),
        ("", "::1", "::1", "http://[::1]:81", ["[::1]", "::1"]),
        ("", "0.0.0.0", "0.0.0.0", f"http://{gethostname().lower()}:81", ["*"]),
        ("https://plant.example", "0.0.0.0", "0.0.0.0", "https://plant.example", [gethostname().lower(), "0.0.0.0"]),
    ],
)
def test_links_and_host_names_follow_the_host_option(settings, tmp_path, public, host, bound, url, answers_to):
    settings.PUBLIC_URL, settings.BASE_URL, settings.ALLOWED_HOSTS, settings.HOME = public, public, [], tmp_path
    assert adopt_address(host, bound, 81) == url
    assert answers_to == settings.ALLOWED_HOSTS
