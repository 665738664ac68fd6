import csv
import io
import json
import re

import pytest
from django.core.management import CommandError, call_command
from pytest import approx

from fleet import services
from scheduling.models import Assessment
from tests.plant import site, utc, worn

pytestmark = pytest.mark.django_db


def run(*arguments):
    out = io.StringIO()
    call_command(*arguments, stdout=out, stderr=io.StringIO())
    return out.getvalue()


def status(as_of):
    return json.loads(run("status", "--as-of", as_of, "--format", "json"))


def test_la_haute_borne_gives_its_published_table(shared):
    plant = shared / "plants" / "haute-borne"
    lines = re.findall(r"^\| (R8.*) \|$", (plant / "README.md").read_text(), re.MULTILINE)
    expected = {
        (tag, position): list(map(float, rest)) for tag, position, *rest in (line.split(" | ") for line in lines)
    }
    run("import_data", str(plant))
    names = ("running_hours", "basic_life_hours", "adjusted_life_hours", "life_used_percent")
    found = {
        (row["equipment"], row["position"]): [row[name] for name in names] for row in status("2016-01-01T00:00:00Z")
    }
    assert len(expected) == 12
    assert found == {key: approx(figures, rel=0.001) for key, figures in expected.items()}


def test_status_gives_the_documented_fields_and_stores_nothing():
    worn(19_000, utc("03-01"), site=site("Chicago", time_zone="America/Chicago"))
    [row] = status("2026-03-01T00:00:00Z")
    assert row == {
        **row,
        "equipment": "P-101",
        "position": "Drive end",
        "bearing": "B",
        "installed": "2020-12-16T18:00:00-06:00",
        "running_hours": 19_000,
        "estimated_hours": 0,
        "basic_life_hours": 20_000,
        "adjusted_life_hours": 20_000,
        "life_used_percent": 95,
        "hours_per_day": 10,
        "remaining_hours": 1000,
        "replace_by": "2026-06-08",
        "status": "warning",
    }
    assert row["hours_per_day_low"] <= 10 <= row["hours_per_day_high"]
    assert row["replace_earliest"] <= row["replace_by"] <= row["replace_latest"]
    assert [each["code"] for each in row["warnings"]] == ["basic_life_only"]
    assert not Assessment.objects.exists()


def test_status_shows_the_bearing_that_was_in_service_at_that_time():
    services.replace_bearing(worn(17_000, utc("03-01")), at=utc("03-02"), reason="planned", author=None)
    assert [row["life_used_percent"] for row in status("2026-03-01") + status("2026-03-02")] == [85, 0]


def test_status_as_csv_and_as_a_table():
    worn(17_000, utc("03-01"), tag="=1+1")
    [row] = csv.DictReader(io.StringIO(run("status", "--as-of", "2026-03-01", "--format", "csv")))
    assert (row["equipment"], row["life_used_percent"], row["warnings"]) == ("'=1+1", "85", "basic_life_only")
    assert re.search(r"=1\+1 +Drive end +B +warning +85.0 % +17,000 h", run("status", "--as-of", "2026-03-01"))


@pytest.mark.parametrize("text", ["yesterday", "2026-02-31", "0001-01-01"])
def test_a_bad_time_is_named(text):
    with pytest.raises(CommandError, match="--as-of"):
        run("status", "--as-of", text)


def test_assess_does_what_is_stale_or_everything(time_machine):
    time_machine.move_to(utc("03-01"))
    worn(17_000, utc("03-01"))
    assert run("assess") == "Machines assessed: 1. Alerts raised: 1.\n"
    assert run("assess") == "Machines assessed: 0. Alerts raised: 0.\n"
    assert run("assess", "--all") == "Machines assessed: 1. Alerts raised: 0.\n"
