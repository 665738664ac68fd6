import pytest
from axe_playwright_python.sync_playwright import Axe
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from playwright.sync_api import expect

from fleet import services
from fleet.models import Reading
from fleet.views import round_sheet
from tests import plant
from tests.fixtures.browser import sign_in
from tests.fleet.admin.typing_in import shown
from tests.plant import utc

ROUND = reverse("round")


@pytest.fixture
def technician(time_machine, signed_in):
    time_machine.move_to(utc("03-11 12:00"), tick=False)
    return signed_in("technician")


@pytest.fixture
def machines(technician):
    made = [plant.machine(tag, meter_rollover=10_000) for tag in ("A", "B", "C", "D")]
    for machine in made:
        plant.read(machine, utc("03-01"), 9900)
    return made


def sheet(client, hours, address=ROUND, **typed):
    """What the browser would send, with these machines' meters filled in."""
    page = client.get(address)
    listed = {"machine": [row.machine.pk for row in page.context["form"].rows]}
    return shown(page) | listed | {f"m{machine.pk}-hours": value for machine, value in hours.items()} | typed


def entered():
    return dict(Reading.objects.exclude(author=None).values_list("equipment__tag", "hours"))


def tags(client, query):
    return [row.machine.tag for row in client.get(f"{ROUND}?{query}").context["form"].rows]


def test_blank_rows_are_skipped_and_the_time_is_now(technician, machines):
    a, _, c, _ = machines
    page = technician.post(ROUND, sheet(technician, {a: 9950.5, c: 9900}), follow=True)
    assert entered() == {"A": 9950.5, "C": 9900}
    assert Reading.objects.latest("pk").time == utc("03-11 12:00")
    assert all(words in page.text for words in ("Saved 2 readings", "9,950.5", "11 Mar 2026 12:00"))


def test_a_typed_time_is_on_each_site_s_clock(technician):
    sites = [plant.site(zone, time_zone=zone) for zone in ("America/Chicago", "Europe/Paris")]
    hours = {plant.machine(site.name, site=site): 0 for site in sites}
    technician.post(ROUND, sheet(technician, hours, time_date="2026-03-01", time_time="08:00"))
    assert sorted(each.time for each in Reading.objects.all()) == [utc("03-01 07:00"), utc("03-01 14:00")]


def test_all_errors_show_at_once_and_nothing_is_saved_until_they_are_mended(technician, machines):
    a, b, c, d = machines
    typed = sheet(technician, {a: "9950", b: "12", c: "nan", d: "99500"})
    refused = technician.post(ROUND, typed)
    assert [row.machine for row in refused.context["form"].faulty_rows] == [b, c, d]
    assert all(words in refused.text for words in ("would go back", "Enter a number", "252 h have passed"))
    assert [shown(refused)[f"m{each.pk}-hours"] for each in machines] == ["9950", "12", "nan", "99500"]
    assert [row.machine for row in refused.context["form"].rows if row.shows_event] == [b]
    assert entered() == {}

    mended = {f"m{b.pk}-event": "rollover", f"m{c.pk}-hours": "", f"m{d.pk}-hours": 3, f"m{d.pk}-event": "new_meter"}
    technician.post(ROUND, typed | mended)
    assert entered() == {"A": 9950, "B": 12, "D": 3}


def test_one_unreadable_row_holds_back_the_sound_ones(technician, machines):
    technician.post(ROUND, sheet(technician, {machines[0]: 9950, machines[1]: "abc"}))
    assert entered() == {}


def test_a_time_in_the_future_is_one_error_at_the_time(technician, machines):
    form = technician.post(ROUND, sheet(technician, dict.fromkeys(machines, 9950), time_date="2026-04-01")).context[
        "form"
    ]
    assert (len(form.errors["time"]), form.faulty_rows) == (1, [])


@pytest.mark.parametrize("day", ["", "2026-03-10"])
def test_a_double_submit_does_it_once(technician, machines, time_machine, day):
    a, b, *_ = machines
    typed = sheet(technician, {a: 9950, b: 12}, time_date=day, **{f"m{b.pk}-event": "rollover"})
    for _ in range(2):
        time_machine.shift(3)
        assert technician.post(ROUND, typed).status_code == 302
    assert Reading.objects.exclude(author=None).count() == 2


def test_the_next_round_may_find_a_meter_where_it_was(technician, machines, time_machine):
    for _ in range(2):
        time_machine.shift(3600)
        technician.post(ROUND, sheet(technician, {machines[0]: 9950}))
    assert Reading.objects.filter(hours=9950).count() == 2


def test_a_typed_time_goes_on_to_the_next_page(technician, machines, monkeypatch):
    monkeypatch.setattr(round_sheet, "PAGE_SIZE", 3)
    typed = sheet(technician, {machines[2]: 9950}, time_date="2026-03-10", onward="")
    plant.machine("0 pushes C off the page")
    following = technician.post(ROUND, typed, follow=True)
    assert entered() == {"C": 9950}
    assert (following.context["page"].number, shown(following)["time_date"]) == (2, "2026-03-10")


def test_machines_are_chosen_by_site_parent_and_search(technician):
    line = plant.machine("Line")
    motor = plant.machine("Motor", parent=plant.machine("Set", parent=line))
    plant.machine("Pump", parent=line, hours_from=motor)
    fan = plant.machine("Fan", name="Roof extractor", site=plant.site("Annex"))
    services.retire(plant.machine("Old"), at=utc("01-01"), author=None)
    assert tags(technician, "") == ["Fan", "Motor", "Pump"]
    assert tags(technician, "parent=LINE") == ["Motor", "Pump"]
    assert tags(technician, f"site={fan.site_id}") == tags(technician, "q=roof") == ["Fan"]
    assert tags(technician, "parent=none") == tags(technician, "site=abc") == []
    assert "Takes its hours from" in technician.get(ROUND).text


def test_the_sheet_needs_no_query_per_machine(technician, machines):
    def queries(query):
        with CaptureQueriesContext(connection) as made:
            technician.get(f"{ROUND}?{query}")
        return len(made)

    assert queries("q=A") == queries("")


def test_a_viewer_can_print_the_sheet_but_not_fill_it(signed_in, machines):
    viewer = signed_in("viewer")
    assert f"m{machines[0].pk}-hours" not in shown(viewer.get(ROUND))
    assert viewer.post(ROUND, sheet(viewer, {machines[0]: 9950})).status_code == 403


def test_a_technician_with_a_phone_meets_a_replaced_meter(live_server, account, page):
    for tag in ("A", "B"):
        plant.read(plant.machine(tag), utc("2020-03-01"), 5000)
    page.set_viewport_size({"width": 390, "height": 800})
    sign_in(page, account("technician").username, live_server.url)
    page.goto(live_server.url + ROUND)
    page.get_by_label("Meter (h) of A").focus()
    with page.expect_navigation():
        page.keyboard.type("5100.5\n20\n")

    page.get_by_label("Since the reading before").select_option("new_meter")
    page.get_by_label("Old meter's last value").fill("5090")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    found = Axe().run(page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
    page.get_by_role("button", name="Save the round").click()
    expect(page.get_by_role("status")).to_have_text("Saved 2 readings.")
    assert entered() == {"A": 5100.5, "B": 20}
    assert Reading.objects.get(event="new_meter").old_hours == 5090
