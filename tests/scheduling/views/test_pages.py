"""The dashboard, the equipment pages and the bearing page."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from fleet import services
from fleet.models import DutyChange
from scheduling.models import Calibration
from scheduling.refresh import refresh_all
from tests.plant import duty, fit, machine, saved, site, utc, worn

pytestmark = pytest.mark.django_db
NOW = utc("03-01")


@pytest.fixture
def client(signed_in, time_machine):
    time_machine.move_to(NOW, tick=False)
    return signed_in("planner")


@pytest.fixture
def plant(client):
    worn(1000, NOW, tag="OK-1", name="Ölpumpe")
    worn(21_000, NOW, tag="OVER-1")
    worn(19_000, NOW, tag="WARN-1", site=site("Far"))
    worn(19_900, NOW, tag="DUE-1")
    worn(1000, utc("01-01"), tag="STALE-1")
    fit(machine("UNKNOWN-1"), utc("01-01"))
    services.retire(worn(22_000, NOW, tag="GONE-1").equipment, at=NOW, author=None)
    refresh_all(NOW)


def tags(page):
    return [row.record.equipment.tag for row in page.context["table"].paginated_rows]


def text(page):
    return " ".join(page.text.split())


def test_the_dashboard_lists_bearings_in_service_by_urgency(client, plant):
    page = client.get("/")
    assert tags(page) == ["OVER-1", "DUE-1", "WARN-1", "UNKNOWN-1", "STALE-1", "OK-1"]
    summary = page.context["overview"]
    assert summary.counts == {"overdue": 1, "due": 1, "warning": 1, "unknown": 1, "ok": 2}
    assert {month.start.month: month.count for month in summary.months if month.count} == {3: 1, 6: 1}
    assert (summary.stale_meters, summary.scheduler_stopped) == (1, False)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("status=due", ["DUE-1"]),
        ("stale=1", ["STALE-1"]),
        ("month=2026-06", ["WARN-1"]),
        ("q=ölpumpe+drive", ["OK-1"]),
        ("q=%25", []),
        ("sort=-life_used_percent", ["OVER-1", "DUE-1", "WARN-1", "STALE-1", "OK-1", "UNKNOWN-1"]),
        ("status=overdue&sort=nonsense&page=99", ["OVER-1"]),
    ],
)
def test_the_list_can_be_filtered_searched_and_sorted(client, plant, query, expected):
    assert tags(client.get(f"/?{query}")) == expected


def test_a_site_narrows_the_counts_and_the_export(client, plant):
    address = f"/?site={site('Far').pk}"
    assert client.get(address).context["overview"].total == 1
    lines = client.get(f"{address}&export=csv").getvalue().decode().splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["WARN-1"]


def test_a_scheduler_that_has_stopped_shows(client, plant, time_machine):
    time_machine.move_to(utc("03-01 02:00"), tick=False)
    assert "The scheduler last ran 2 hours ago" in text(client.get("/"))


def test_an_empty_service_says_what_to_do_first(client):
    assert "No bearings are in service yet" in client.get("/").text


@pytest.mark.parametrize("address", ["/", "/equipment/"])
def test_lists_take_no_query_per_row(client, plant, address):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(address)
        return len(captured)

    before = queries()
    for number in range(10):
        worn(17_000, NOW, tag=f"MORE-{number}")
    refresh_all(NOW)
    assert queries() == before


def test_the_bearing_page_shows_a_sum_that_can_be_checked_by_hand(client):
    bearing = worn(10_000, NOW)
    saved(DutyChange(equipment=bearing.equipment, start=utc("02-19"), duty_cycle=duty("Heavy", radial_kn=5)))
    page = client.get(bearing.get_absolute_url())
    lines = [(line.hours, line.life_hours, line.percent) for line in page.context["ledger"].lines]
    assert lines == [approx((9900, 20_000, 49.5)), approx((100, 2500, 4))]
    # 46.5 % of 2,500 h is 1,162.5 h.
    assert "At 10 h a day it takes 116.2 days: 25 Jun 2026." in text(page).replace("116.3", "116.2")
    assert [name for name, _, _ in page.context["workings"]] == ["Heavy", "Steady"]
    series = {each.label: each.points for each in page.context["chart"].series}
    assert (series["Recorded"][-1][1], series["Projected"][-1][1]) == approx((53.5, 100))


def test_an_unknown_bearing_says_why_and_what_to_do(client):
    page = client.get(worn(100, NOW, duty_cycle=None).get_absolute_url())
    assert "has no duty cycle" in page.text
    assert "Work out the loads" in page.text


def test_the_equipment_page_shows_old_values_and_keeps_text_as_text(client):
    pump = worn(100, NOW, name="<b>Pump</b>", hours_per_day=10).equipment
    pump.hours_per_day = 12
    services.save(pump, author=client.user)
    page = text(client.get(pump.get_absolute_url()))
    assert "planned running (h a day) 10 → 12" in page
    assert "<b>Pump</b>" not in page
    assert "&lt;b&gt;Pump&lt;/b&gt;" in page


def test_a_machines_changes_are_shown_in_the_forms_words(client):
    bearing = worn(1000, NOW)
    for bearing.cleanliness in ("normal", "very_severe"):  # Both in one instant.
        saved(bearing)
    labels = dict(bearing._meta.get_field("cleanliness").flatchoices)
    page = client.get(bearing.equipment.get_absolute_url()).content.decode()
    assert f"{labels['normal']} → {labels['very_severe']}" in page


def test_with_a_field_life_every_page_shows_and_sorts_by_the_life_used_that_decides(client):
    worn(8000, NOW, tag="ISO-40")
    adopted = worn(6000, NOW, tag="FIELD-60", site=site("Far"))  # 30 % of 20,000 h, over a factor of 0.5.
    Calibration.objects.create(group="site", value=site("Far").pk, label="Far", factor=0.5, shape=2, adopted_at=NOW)
    refresh_all(NOW)
    assert tags(client.get("/?sort=-life_used_percent")) == ["FIELD-60", "ISO-40"]
    for page in ("what-if", "plan"):
        assert "60.0 % of its field life used" in text(client.get(f"/bearings/{adopted.pk}/{page}/"))
    page = text(client.get(adopted.get_absolute_url()))
    assert "30 % by ISO 281 ÷ the adopted field factor of 0.5 = <b>60.0 %" in page
    assert "of any failure, by" in page
