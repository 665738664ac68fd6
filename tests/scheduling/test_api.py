"""Status, alerts and work through the API. Bearing B uses 1 % of its life in 200 h."""

import io
import json

import pytest
from django.core.management import call_command

from scheduling.refresh import refresh_all
from tests import plant
from tests.fixtures.api import places
from tests.plant import utc

pytestmark = pytest.mark.django_db
NOW = utc("03-01 12:00")
REPORT = {"replaced": "2026-03-01", "reason": "planned"}


@pytest.fixture(autouse=True)
def worn(db, time_machine):
    time_machine.move_to(NOW, tick=False)
    installation = plant.worn(17_000, NOW)
    plant.worn(21_000, NOW, tag="P-102")
    refresh_all(NOW)
    return installation


def tags(caller, query):
    return [row["equipment"] for row in caller.rows(f"status/?page_size=1&{query}")]


def test_status_rows_are_those_of_the_command(api):
    out = io.StringIO()
    call_command("status", "--format", "json", stdout=out)
    rows = api("viewer").rows("status/")
    assert [(row["life_used_percent"], row["pending"]) for row in rows] == [(85, False), (105, False)]
    for printed, served in zip(json.loads(out.getvalue()), rows, strict=True):
        assert printed.items() <= served.items()


def test_status_is_filtered_and_ordered(api):
    viewer = api("viewer")
    assert tags(viewer, "order=urgency") == ["P-102", "P-101"]
    assert tags(viewer, "status=due,overdue") == tags(viewer, "replace_before=2026-03-01") == ["P-102"]
    assert tags(viewer, "equipment=p-101&position=drive+end&site=works&bearing=b&stale_meter=false") == ["P-101"]
    assert "overdue" in viewer.get("status/?status=late", 400)["detail"]


def test_status_follows_the_facts_before_the_next_assessment(api):
    plant.fit(plant.machine("New"), utc("02-01"))
    planner = api("planner")
    planner.patch("equipment/P-102/", {"retired": True})
    assert tags(planner, "") == ["P-101", "New"]
    assert tags(planner, "pending=true") == tags(planner, "status=unknown") == ["New"]
    assert tags(planner, "pending=false") == ["P-101"]
    (new,) = planner.rows("status/?equipment=New")
    assert (new["life_used_percent"], new["warnings"][0]["code"]) == (None, "not_assessed")


def test_an_alert_is_acknowledged_snoozed_and_taken_back(api):
    technician = api("technician")
    (alert,) = technician.rows("alerts/?open=true&level=overdue")
    address = f"alerts/{alert['id']}"
    seen = technician.post(f"{address}/acknowledge/", {"note": "Ordered"}, 200)
    assert (seen["acknowledged_by"], seen["note"]) == ("technician", "technician: Ordered")
    assert technician.rows("alerts/?acknowledged=true") == [seen]
    assert places(technician.post(f"{address}/snooze/", {"until": "2026-03-01"}, 400)) == [(None, "until")]
    snoozed = technician.post(f"{address}/snooze/", {"until": "2026-03-09"}, 200)
    assert snoozed["snoozed_until"] == "2026-03-09T00:00:00+00:00"
    assert technician.post(f"{address}/take_back/", None, 200)["snoozed_until"] is None


def test_work_is_planned_changed_completed_and_undone(api):
    planner, technician = api("planner"), api("technician")
    plan = {"equipment": "P-101", "position": "drive end", "planned_for": "2026-03-09", "assignee": "Crew A"}
    work = planner.post("work/", plan)
    assert planner.post("work/", plan, 200) == work
    address = f"work/{work['id']}"
    moved = planner.patch(f"{address}/", {"planned_for": "2026-03-10"})
    assert (moved["planned_for"], moved["assignee"]) == ("2026-03-10", "Crew A")
    done = technician.post(f"{address}/complete/", REPORT | {"hours": 17_000}, 200)
    assert technician.post(f"{address}/complete/", REPORT | {"hours": 17_000}, 200) == done
    (new,) = technician.rows("status/?equipment=P-101")
    assert (new["installation"], new["status"], done["closed_by"]) == (done["new_installation"], "ok", "technician")
    (alert,) = technician.rows("alerts/?equipment=P-101")
    assert "resolved" in technician.post(f"alerts/{alert['id']}/acknowledge/", {}, 400)["detail"]
    api("technician", "colleague").post(f"{address}/undo/", {}, 403)
    assert technician.post(f"{address}/undo/", {}, 200)["state"] == "undone"
    assert technician.rows("status/?equipment=P-101")[0]["life_used_percent"] == 85


def test_cancelled_work_is_not_completed_but_a_failure_can_be_recorded(api, worn):
    planner = api("planner")
    assert places(planner.post("work/", {"planned_for": "2026-03-09"}, 400)) == [(None, "installation")]
    work = planner.post("work/", {"installation": worn.pk, "planned_for": "2026-03-09"})
    assert planner.post(f"work/{work['id']}/cancel/", {"note": "Not yet"}, 200)["state"] == "cancelled"
    planner.post(f"work/{work['id']}/complete/", REPORT, 400)
    address = f"installations/{worn.pk}/replace/"
    assert places(planner.post(address, REPORT | {"bearing": "None such"}, 400)) == [(None, "bearing")]
    done = planner.post(address, REPORT | {"reason": "failed"}, 200)
    assert planner.rows("work/?state=done") == [done]
    planner.patch(f"work/{done['id']}/", {"note": "Late"}, 400)
