"""Each table as a resource."""

import json
from urllib.parse import quote

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from fleet.exchange.registry import tables
from fleet.exchange.spec import Form
from fleet.models import Bearing, DutyCycle, Equipment, Site
from tests import plant
from tests.fixtures.api import places
from tests.plant import utc

pytestmark = pytest.mark.django_db

STEP = {"duty_cycle": "Pumping", "rpm": 1440, "radial_kN": 2.5}
PLANT = {
    "sites": [{"name": "Chicago", "time_zone": "America/Chicago"}],
    "shutdowns": [{"site": "Chicago", "start": "2027-07-01", "end": "2027-07-09"}],
    "bearings": [{"designation": "62/22 E.2", "kind": "ball", "C_kN": 30, "Y0": 1.5}],
    "lubricants": [{"name": "VG 100", "viscosity_40": 100, "ep": True}],
    "duty_cycles": [
        STEP | {"step": "Day", "share_percent": 60, "temperature_C": 70},
        STEP | {"step": "Night", "share_percent": 40},
    ],
    "equipment": [
        {"tag": "P-101", "site": "Chicago", "parent": "Line 1", "duty_cycle": "Pumping"},
        {"tag": "Line 1", "site": "Chicago"},
    ],
    "duty_changes": [{"equipment": "P-101", "duty_cycle": "Pumping", "from": "2026-07-01T00:00:00-05:00"}],
    "installations": [
        {
            "equipment": "P-101",
            "position": "DE",
            "bearing": "62/22 E.2",
            "installed": "2026-01-01T00:00:00-06:00",
            "eC": 0.5,
        }
    ],
    "readings": [{"equipment": "P-101", "time": "2026-05-01T21:30:00-05:00", "hours": 10.4}],
    "runtime": [
        {"equipment": "P-101", "start": "2026-01-02T00:00:00-06:00", "end": "2026-01-03T00:00:00-06:00", "hours": 8}
    ],
    "load_models": [{"equipment": "P-101", "position": "DE", "radial_kN_per_unit": 0.1}],
    "subscriptions": [{"address": "ann@plant.example"}, {"address": "ann@plant.example", "site": "Chicago"}],
}


@pytest.fixture
def planner(api):
    caller = api("planner")
    for name, rows in PLANT.items():
        assert caller.post(f"{name}/", rows)["created"] == len(rows)
    return caller


def test_every_table_gives_back_what_it_was_sent_and_a_retry_changes_nothing(planner, tmp_path):
    assert PLANT.keys() == tables().keys()
    call_command("export_data", str(tmp_path / "out"))
    for name, sent in PLANT.items():
        stored = planner.rows(f"{name}/")
        assert all(any(row.items() <= each.items() for each in stored) for row in sent), stored
        header = (tmp_path / "out" / f"{name}.csv").read_text("utf-8-sig").splitlines()[0].split(",")
        assert list(stored[0])[1 : len(header) + 1] == header
        for again in (sent, [{column: row[column] for column in ("id", *header)} for row in stored]):
            assert planner.post(f"{name}/", again, 200)["unchanged"] == len(sent)
        assert planner.rows(f"{name}/") == stored
    assert Bearing.history.get().history_user.username == "planner"


def test_each_filter_finds_its_own_row(planner):
    for name, spec in tables().items():
        row = planner.rows(f"{name}/")[-1]
        query = "&".join(f"{column}={quote(str(row[column] or ''))}" for column in spec.key)
        assert planner.rows(f"{name}/?{query}") == [row]
    assert planner.rows("installations/?removed=true") == planner.rows("equipment/?criticality=low,high") == []
    assert [row["tag"] for row in planner.rows("equipment/?q=LINE&site=chicago&retired=false")] == ["Line 1"]
    plant.site("Elsewhere")
    for name in ("readings", "runtime", "status"):
        assert [len(planner.rows(f"{name}/?site={site}")) for site in ("chicago", "elsewhere")] == [1, 0]
    assert "Did you mean equipment?" in planner.get("readings/?equipmnet=P-101", 400)["detail"]


def test_a_row_is_addressed_by_a_name_with_slashes_dots_and_spaces(planner):
    for address in ("62/22%20E.2", "62%2F22%20%20e.2"):
        assert planner.get(f"bearings/{address}/")["C_kN"] == 30
    changed = planner.patch("bearings/62/22%20E.2/", {"designation": "6222", "Y0": None})
    assert (changed["designation"], changed["Y0"], changed["C_kN"]) == ("6222", None, 30)
    assert planner.rows("installations/")[0]["bearing"] == "6222"
    for address in ("bearings/62/22%20E.2/", "bearings/%00/", f"installations/{10**30}/"):
        planner.get(address, 404)


def test_other_values_for_a_stored_key_are_refused_unless_asked_for(planner):
    row = {"designation": "62/22 e.2", "kind": "ball", "C_kN": 31}
    assert places(planner.post("bearings/", row, 400)) == [(None, "C_kN")]
    changed = planner.post("bearings/?update=true", row, 200)
    assert (changed["designation"], changed["C_kN"], changed["Y0"]) == ("62/22 E.2", 31, 1.5)
    twice = [row | {"designation": "New"}, row | {"designation": "NEW", "C_kN": 32}]
    assert places(planner.post("bearings/", twice, 400)) == [(2, "designation")]
    assert planner.post("bearings/", twice[:1] * 2)["created"] == 1


def test_a_duty_cycle_is_saved_whole_or_not_at_all(planner):
    lone = STEP | {"duty_cycle": "Half", "step": "Day", "share_percent": 50}
    assert "add up to 50 %" in planner.post("duty_cycles/", lone, 400)["detail"]
    assert not DutyCycle.objects.filter(name="Half").exists()
    planner.delete(f"duty_cycles/{planner.rows('duty_cycles/')[0]['id']}/", 400)
    planner.send("PUT", "duty_cycles/", [STEP | {"step": "Day", "share_percent": 100}], 200)
    steps = planner.rows("duty_cycles/")
    assert [(row["step"], row["share_percent"], row["temperature_C"]) for row in steps] == [("Day", 100, None)]


def test_a_list_with_one_bad_row_saves_nothing(api):
    rows = [{"tag": "A", "parent": "B"}, {"tag": "B"}, {"tag": "C", "warn_percent": 90, "replace_percent": 80}]
    planner = api("planner")
    assert places(planner.post("equipment/", rows, 400)) == [(3, "warn_percent")]
    assert places(planner.post("equipment/", [rows[1], {"tag": "C", "site": "Mars"}], 400)) == [(2, "site")]
    planner.post("equipment/", [{"tag": "A", "hours_from": "B"}, {"tag": "B", "hours_from": "A"}], 400)
    assert not Equipment.objects.exists() and not Site.objects.exists()
    assert planner.post("equipment/", rows[1])["site"] == "Default site"


def test_case_19_a_wrong_kind_or_date_says_what_is_allowed(planner):
    error = planner.post("bearings/", [{"designation": "X", "kind": "rollr", "C_kn": 30}], 400)
    assert sorted(places(error)) == [(1, "C_kN"), (1, "C_kn"), (1, "kind")]
    assert "ball, roller" in str(error) and "Did you mean C_kN?" in str(error)
    for day, cause in (("31/02/2026", "ISO 8601"), ("2026-02-31", "not on the calendar"), ("0001-01-01", "year")):
        error = planner.post("duty_changes/", PLANT["duty_changes"][0] | {"from": day}, 400)
        assert places(error) == [(None, "from")] and cause in error["detail"]


def test_case_20_a_pump_with_readings_is_retired_not_deleted(planner):
    assert "Retire it instead" in planner.delete("equipment/P-101/", 409)["detail"]
    assert "in use" in planner.send("DELETE", "bearings/62/22%20E.2/", b"{ a stray body", 409)["detail"]
    assert planner.patch("equipment/P-101/", {"retired": "2026-06-01"})["retired"] == "2026-06-01T00:00:00-05:00"
    assert planner.patch("equipment/P-101/", {"retired": True})["retired"] == "2026-06-01T00:00:00-05:00"
    planner.delete("lubricants/VG%20100/")
    assert planner.rows("lubricants/") == []


def test_a_runtime_date_is_the_sites_day_and_a_technician_only_adds(planner, api):
    technician, day = api("technician"), {"equipment": "P-101", "date": "2026-03-08", "hours": 20}
    row = technician.post("runtime/", day)
    # Chicago's clocks go forward on 8 March 2026.
    assert (row["start"], row["end"]) == ("2026-03-08T00:00:00-06:00", "2026-03-09T00:00:00-05:00")
    technician.post("runtime/?update=true", day | {"hours": 21}, 403)
    assert places(technician.post("runtime/", {"equipment": "P-101", "hours": 1}, 400)) == [(None, "date")]


def test_queries_do_not_grow_with_the_rows(planner):
    def queries(call, *arguments):
        with CaptureQueriesContext(connection) as captured:
            call(*arguments)
        return len(captured)

    def add(tags):
        fitted = {"position": "DE", "bearing": "62/22 E.2", "installed": "2026-01-01", "lubricant": "VG 100"}
        planner.post("equipment/", [{"tag": tag, "site": "Chicago", "parent": "Line 1"} for tag in tags])
        planner.post("installations/", [{"equipment": tag, **fitted} for tag in tags])
        planner.post("readings/", [{"equipment": tag, "time": "2026-02-01", "hours": 1} for tag in tags])

    assert queries(add, ["A"]) == queries(add, [f"M-{number}" for number in range(20)])
    # One for the token and one for the page; readings take one more for their machines.
    counts = {name: queries(planner.get, f"{name}/") for name in (*tables(), "status", "alerts", "work")}
    assert counts == dict.fromkeys(counts, 2) | {"readings": 3}


def test_paging_misses_and_repeats_no_row_while_rows_are_added(api):
    machines = [plant.machine(tag) for tag in "AB"]
    for day in (2, 3, 4):
        for machine in machines:
            plant.read(machine, utc(f"03-0{day}"), day)
    viewer = api("viewer")
    first = viewer.get("readings/?page_size=2")
    plant.read(machines[0], utc("03-01"), 1)
    rows = first["results"] + viewer.rows(first["next"])
    assert [(row["equipment"], row["hours"]) for row in rows] == [(tag, day) for tag in "AB" for day in (2, 3, 4)]
    for cursor in ("x", "1", f"1_{10**18}_1", f"{10**30}_1_1"):
        assert places(viewer.get(f"readings/?cursor={cursor}", 400)) == [(None, "cursor")]


EDGES = {
    Form.TEXT: [None, "\u200b", "ß" * 60],
    Form.LINK: [None, "", "P-101"],
    Form.NUMBER: [None, 0],
    Form.TIME: [None, "1950-01-01T00:00+23:59", "2200-12-31T23:59-23:59", "2026-03-08T02:30"],
    Form.TIME_OR_FLAG: [False, "1950-01-01", "2200-12-31"],
    Form.DAY: [None, "1950-01-01", "2200-12-31"],
}


def test_edge_values_in_sound_rows_are_saved_or_refused(planner):
    """Generated requests seldom name rows that exist, so few of them get as far as the rules and the database."""
    statuses = set()
    for name, spec in tables().items():
        stored = planner.rows(f"{name}/")[-1]
        address = f"{name}/{quote(str(stored[spec.key[0] if len(spec.key) == 1 else 'id']))}/"
        for change in ({column.name: value} for column in spec.columns for value in EDGES.get(column.form, [None])):
            for method, path, body in (("PATCH", address, change), ("POST", f"{name}/", PLANT[name][0] | change)):
                with transaction.atomic():
                    response = planner.client.generic(method, f"/api/v1/{path}", json.dumps(body), "application/json")
                    transaction.set_rollback(True)
                statuses.add(response.status_code)
    assert statuses == {200, 201, 400}
