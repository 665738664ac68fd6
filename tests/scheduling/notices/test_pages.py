import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Alert
from scheduling.refresh import refresh_all
from tests import plant
from tests.plant import utc
from tests.scheduling.notices.telling import NOW, subscribe

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def alert():
    with time_machine.travel(NOW, tick=False):
        subscribe()
        plant.worn(21_000, NOW, site=plant.site("Chicago", time_zone="America/Chicago"))
        plant.worn(17_000, NOW, tag="F-7")
        refresh_all(NOW)
        yield Alert.objects.get(level=3)


def test_acknowledging_keeps_who_when_and_the_note_and_a_double_click_does_it_once(alert, signed_in):
    client = signed_in("technician")
    for _ in range(2):
        page = client.post(f"/alerts/{alert.pk}/", {"action": "acknowledge", "note": "<i>Ordered</i>"}, follow=True)
    alert.refresh_from_db()
    assert (alert.acknowledged_by, alert.acknowledged_at) == (client.user, NOW)
    assert alert.note == "technician: <i>Ordered</i>"
    assert "&lt;i&gt;Ordered" in page.text
    assert "P-101" not in client.get("/alerts/?state=unanswered").text

    signed_in("planner").post(f"/alerts/{alert.pk}/", {"action": "take-back", "note": "Wrong pump"})
    alert.refresh_from_db()
    assert (alert.acknowledged_at, alert.note) == (None, "technician: <i>Ordered</i>\nplanner: Wrong pump")


def test_a_snooze_ends_when_its_day_starts_at_the_site(alert, signed_in):
    client = signed_in("technician")
    client.post("/alerts/", {"action": "snooze", "alert": alert.pk, "until": "2026-03-05"})
    alert.refresh_from_db()
    assert alert.snoozed_until == utc("03-05 06:00")  # Chicago is at UTC-6.
    assert "Snoozed until 5 Mar 2026" in client.get("/alerts/?state=snoozed").text


@pytest.mark.parametrize(
    ("sent", "error"),
    [
        ({"action": "snooze"}, "Choose the day"),
        ({"action": "snooze", "until": "2026-03-02"}, "after today"),
        ({"action": "snooze", "until": "9999-12-31"}, "within a year"),
        ({"action": "acknowledge", "until": "2026-03-09"}, "press Snooze"),
        ({"action": "acknowledge", "alert": "x"}, "Tick the alerts"),
    ],
)
def test_a_wrong_answer_changes_nothing_and_keeps_the_note(alert, signed_in, sent, error):
    page = signed_in("technician").post("/alerts/", {"alert": alert.pk, "note": "Spare is late", **sent})
    assert error in page.text
    assert 'value="Spare is late"' in page.text
    assert Alert.objects.unanswered(NOW).count() == 2


def test_answering_all_takes_what_the_list_showed_and_nothing_raised_since(alert, signed_in):
    client = signed_in("technician")
    newest = client.get("/alerts/?level=overdue").context["newest"]
    plant.worn(21_000, NOW, tag="P-103")
    refresh_all(NOW)
    client.post("/alerts/?level=overdue&state=unanswered", {"action": "acknowledge", "all": newest, "note": "Seen"})
    assert list(Alert.objects.filter(note="technician: Seen").exclude(acknowledged_at=None)) == [alert]
    assert Alert.objects.unanswered(NOW).count() == 2


@pytest.mark.parametrize("path", ["/alerts/", "/deliveries/"])
def test_a_list_is_searched_sorted_and_exported_with_no_query_per_row(path, signed_in):
    client = signed_in("planner")
    for column in client.get(path).context["table"].columns:
        assert client.get(path, {"sort": f"-{column.name}"}).status_code == 200
    exported = client.get(path, {"q": "p-101", "export": "csv"}).getvalue().decode().splitlines()
    assert len(exported) == 2
    assert "2026-03-02T04:00:00-06:00" in exported[1]

    with CaptureQueriesContext(connection) as few:
        client.get(path)
    count = len(few)
    for number in range(3):
        plant.worn(21_000, NOW, tag=f"M-{number}")
    refresh_all(NOW)
    with CaptureQueriesContext(connection) as more:
        client.get(path)
    assert len(more) == count
