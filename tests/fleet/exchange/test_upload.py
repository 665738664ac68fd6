import io
import zipfile
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from fleet.exchange import jobs
from fleet.exchange.registry import tables
from fleet.models import Bearing, Equipment, ImportFile, ImportJob, Reading

READINGS = "equipment,time,hours\nP-101,2026-03-01,10\n"


def work(after=timedelta()):
    jobs.run_pending(timezone.now() + after)


def upload(client, name, text, **fields):
    data = text.encode() if isinstance(text, str) else text
    response = client.post(reverse("import"), {"files": SimpleUploadedFile(name, data), **fields})
    work()
    return response.url


def send(client, url, **changes):
    """Posts the page's form as a browser would, with some fields changed."""
    form = client.get(url).context["form"]
    client.post(url, {field.name: "" if field.value() is None else field.value() for field in form} | changes)


@pytest.fixture
def planner(signed_in, pump):
    return signed_in("planner")


def test_nothing_is_saved_until_the_preview_is_confirmed(planner):
    url = upload(planner, "readings.csv", READINGS)
    assert "P-101, 1 Mar 2026: 10 h" in planner.get(url).text
    assert not Reading.objects.exists()
    send(planner, url, save="")
    assert "Waiting for a worker" in planner.get(url).text
    work()
    assert Reading.objects.get().author == planner.user
    assert "What changed" in planner.get(url).text
    assert not ImportFile.objects.exists()


def test_choosing_a_table_matching_columns_and_answering_a_question(planner):
    url = upload(planner, "list.csv", "Nr;Rating\n<b>6205</b>;1,234\n")
    assert "does not say which table" in planner.get(url).text
    for changes in ({"s0-table": "bearings"}, {"s0-c0": "designation", "s0-c1": "C_kN", "s0-=kind": "ball"}):
        send(planner, url, **changes)
        work()
    page = planner.get(url).text
    assert "Decimal comma: it is 1.234" in page
    assert "<b>6205" not in page
    for changes in ({"s0-decimal": "comma"}, {"save": ""}):
        send(planner, url, **changes)
        work()
    assert Bearing.objects.values_list("designation", "kind", "c_kn").get() == ("<b>6205</b>", "ball", 1.234)


def test_choices_that_were_not_previewed_are_checked_rather_than_saved(planner):
    url = upload(planner, "readings.csv", READINGS)
    send(planner, url, save="", **{"s0-decimal": "comma"})
    work()
    assert ImportJob.objects.get().state == "ready"
    send(planner, url, save="", turn=0)
    work()
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"PK\x03\x04", "damaged"), (READINGS.encode() + b"x" * 5000 + b"\0,2026-03-01,1\n", "null char")],
)
def test_a_bad_file_shows_its_cause(planner, data, cause):
    assert cause in planner.get(upload(planner, "readings.csv", data)).text


def test_a_job_whose_worker_died_is_taken_up_when_its_lease_ends(planner, monkeypatch):
    url = upload(planner, "readings.csv", READINGS)
    send(planner, url, save="")
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(jobs, "_finish", lambda job, report: exit(1))
        work()
    work()
    assert not Reading.objects.exists()
    work(after=jobs.LEASE + timedelta(seconds=1))
    assert (ImportJob.objects.get().state, Reading.objects.count()) == ("saved", 1)


def test_a_job_that_keeps_killing_its_worker_is_given_up_and_old_jobs_go(planner):
    url = upload(planner, "readings.csv", READINGS)
    ImportJob.objects.update(state="saving", attempts=jobs.MOST_ATTEMPTS)
    work()
    assert "cut short 3 times" in planner.get(url).text
    work(after=jobs.KEPT_FOR)
    assert not ImportFile.objects.exists()


def test_each_role_imports_only_what_it_may_change(planner, signed_in):
    technician = signed_in("technician")
    assert "Your role may not change equipment" in technician.get(upload(technician, "equipment.csv", "tag\nX\n")).text
    url = upload(planner, "readings.csv", READINGS)
    assert technician.get(url).status_code == 404
    send(planner, url, save="")
    work()
    changed = upload(technician, "readings.csv", READINGS.replace(",10", ",11"))
    assert "Only a planner can void or correct" in technician.get(changed).text
    assert signed_in("viewer").get(reverse("import")).status_code == 403


def test_a_technician_adds_runtime_rows_but_changes_none(signed_in, pump):
    technician, text = signed_in("technician"), "equipment,date,hours\nP-101,2026-03-01,10\n"
    send(technician, upload(technician, "runtime.csv", text), save="")
    work()
    assert ImportJob.objects.get().state == "saved"
    assert "may add" in technician.get(upload(technician, "runtime.csv", text.replace(",10", ",11"))).text


def test_discarding(planner):
    upload(planner, "readings.csv", READINGS)
    planner.post(reverse("import-discard", args=[ImportJob.objects.get().pk]))
    assert not ImportFile.objects.exists()


@pytest.mark.parametrize("route", ["import-templates", "export-workbook"])
def test_a_downloaded_workbook_uploads_without_a_fault_or_a_change(planner, route):
    url = upload(planner, "plant.xlsx", b"".join(planner.get(reverse(route)).streaming_content))
    assert "Nothing would change" in planner.get(url).text
    assert len(ImportJob.objects.get().report["outcomes"]) == len(tables())


def test_csv_downloads(planner):
    archive = zipfile.ZipFile(io.BytesIO(b"".join(planner.get(reverse("export-archive")).streaming_content)))
    single = b"".join(planner.get(reverse("export-table", args=["equipment"])).streaming_content)
    assert single == archive.read("equipment.csv")
    assert len(single.splitlines()) == 1 + Equipment.objects.count()
    assert planner.get(reverse("import-template", args=["runtime"])).text == "\ufeffequipment,date,start,end,hours\r\n"


def test_the_starter_catalogue_button(planner):
    assert "were added" in planner.post(reverse("starter-catalogue"), follow=True).text
    assert Bearing.history.filter(designation="6205", history_user=planner.user).exists()
    assert "Starter catalogue" not in planner.get(reverse("import")).text
