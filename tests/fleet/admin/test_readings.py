"""The field cases on hours, by way of the admin."""

import pytest
from django.contrib.auth.models import Permission

from fleet.models import Reading, Runtime
from tests import plant
from tests.fleet.admin.typing_in import act, errors, send, shown, url
from tests.plant import utc


def enter(client, machine, day, hours, **typed):
    return send(client, url("reading", "add"), equipment=machine.pk, time_date=f"2026-{day}", hours=hours, **typed)


@pytest.fixture
def fitted(db):
    return plant.fit(plant.machine(meter_rollover=10_000), utc("03-01"))


def test_case_1_a_lower_value_needs_its_mark(planner, fitted):
    enter(planner, fitted.equipment, "03-01", 9998)
    refused = enter(planner, fitted.equipment, "03-02", 12)
    assert "rollover or a new meter" in errors(refused)["hours"]
    assert '<details class="fold" open><summary>Rollover or new meter' in refused.text
    enter(planner, fitted.equipment, "03-02", 12, event="rollover")
    assert plant.figures(fitted, utc("03-02")).running_hours == pytest.approx(14)


def test_case_2_a_new_meter(planner, fitted):
    enter(planner, fitted.equipment, "03-01", 5000)
    enter(planner, fitted.equipment, "03-11", 20, event="new_meter", old_hours=5100)
    enter(planner, fitted.equipment, "03-21", 170)
    assert plant.figures(fitted, utc("03-21")).life_used_percent == pytest.approx(1.25)


def test_case_3_a_late_entry_must_fit_both_neighbours(planner, fitted):
    enter(planner, fitted.equipment, "03-01", 100)
    enter(planner, fitted.equipment, "03-21", 300)
    assert "would go back" in errors(enter(planner, fitted.equipment, "03-11", 310))["hours"]
    assert enter(planner, fitted.equipment, "03-11", 220).status_code == 302
    assert plant.figures(fitted, utc("03-21")).running_hours == pytest.approx(200)


def test_case_4_editing_is_a_correction_that_keeps_the_old_value(planner, fitted):
    days = {"03-01": 1000, "03-11": 1210, "03-21": 1300}
    _, wrong, _ = (plant.read(fitted.equipment, utc(day), hours) for day, hours in days.items())
    address = url("reading", "change", wrong.pk)
    assert "240 h have passed" in errors(send(planner, address, hours=1310))["hours"]
    assert Reading.objects.valid().count() == Reading.objects.count() == 3

    typed = shown(planner.get(address)) | {"hours": 1120, "reason": "Digits swapped"}
    assert [planner.post(address, typed).status_code for _ in range(2)] == [302, 302]
    assert plant.figures(fitted, utc("03-11")).running_hours == pytest.approx(120)
    wrong.refresh_from_db()
    assert (wrong.hours, wrong.voided_by, Reading.objects.count()) == (1210, planner.user, 4)
    for page in (planner.get(address), planner.get(url("reading", "history", wrong.pk), follow=True)):
        assert "1,210" in page.text
        assert "Corrected to 1,120 h: Digits swapped" in page.text


@pytest.mark.parametrize("date_only", [False, True])
def test_saving_a_reading_as_it_is_corrects_nothing(planner, fitted, date_only):
    reading = plant.read(fitted.equipment, utc("03-01"), 10.4, date_only=date_only)
    assert send(planner, url("reading", "change", reading.pk)).status_code == 302
    assert Reading.objects.count() == 1


def test_case_5_no_more_hours_than_the_clock(planner, fitted):
    enter(planner, fitted.equipment, "03-01", 1200)
    assert "only 24 h have passed" in errors(enter(planner, fitted.equipment, "03-02", 12100))["hours"]
    assert enter(planner, fitted.equipment, "03-02", 1224).status_code == 302


def test_case_16_times_are_typed_and_shown_in_the_site_s_zone(planner):
    machine = plant.machine(site=plant.site("Chicago", time_zone="America/Chicago"))
    enter(planner, machine, "05-01", 10, time_time="21:30")
    reading = Reading.objects.get()
    assert (reading.time, reading.date_only) == (utc("05-02 02:30"), False)
    assert "1 May 2026 21:30" in planner.get(url("reading", "changelist")).text
    form = shown(planner.get(url("reading", "change", reading.pk)))
    assert (form["time_date"], form["time_time"]) == ("2026-05-01", "21:30")


def test_a_reading_with_no_time_is_of_now(planner, fitted, time_machine):
    time_machine.move_to(utc("06-01 10:15:42"), tick=False)
    send(planner, url("reading", "add"), equipment=fitted.equipment_id, hours=5)
    assert Reading.objects.get().time == utc("06-01 10:15")


def test_readings_are_voided_all_or_none_and_never_deleted(planner, fitted):
    first = plant.read(fitted.equipment, utc("03-01"), 9998)
    turn = plant.read(fitted.equipment, utc("03-02"), 12, event="rollover")
    after = plant.read(fitted.equipment, utc("03-03"), 20)
    other = plant.read(plant.machine("P-102"), utc("04-01"), 1)
    assert planner.post(url("reading", "delete", first.pk), {"post": "yes"}).status_code == 403
    act(planner, "reading", "delete", [first], post="yes")
    assert "do not fit without it" in act(planner, "reading", "void", [turn, other], post="yes").text
    assert Reading.objects.valid().count() == 4

    act(planner, "reading", "void", [turn, after], post="yes")
    send(planner, url("reading", "void", other.pk), reason="Wrong machine")
    assert list(Reading.objects.valid()) == [first]
    assert Reading.objects.get(pk=other.pk).void_reason == "Wrong machine"


@pytest.mark.parametrize("role", ["technician", "viewer"])
@pytest.mark.parametrize("is_staff", [False, True])
def test_case_21_only_a_planner_voids_a_colleague_s_reading_or_edits_c(signed_in, account, fitted, role, is_staff):
    reading = plant.read(fitted.equipment, utc("03-01"), 10, author=account("technician", "colleague"))
    client = signed_in(role)
    client.user.is_staff = is_staff
    client.user.save()
    assert client.post(url("reading", "void", reading.pk), {"post": "yes"}).status_code == 403
    assert client.post(url("reading", "change", reading.pk), {"hours": 5}).status_code == 403
    assert client.post(url("bearing", "change", fitted.bearing_id), {"c_kn": 99}).status_code == 403
    typed = {"equipment": fitted.equipment_id, "time_date": "2026-03-02", "hours": 20}
    allowed = is_staff and role == "technician"
    assert client.post(url("reading", "add"), typed).status_code == (302 if allowed else 403)
    assert Reading.objects.filter(author=client.user).exists() == allowed


def test_the_list_s_action_obeys_the_rule_on_colleagues_readings(signed_in, fitted):
    client = signed_in("technician")
    client.user.is_staff = True
    client.user.save()
    client.user.user_permissions.add(Permission.objects.get(codename="change_reading"))
    assert (
        act(client, "reading", "void", [plant.read(fitted.equipment, utc("03-01"), 10)], post="yes").status_code == 403
    )


def test_a_runtime_row_with_no_end_is_the_site_s_whole_day(planner):
    machine = plant.machine(site=plant.site("Chicago", time_zone="America/Chicago"))
    typed = {"equipment": machine.pk, "start_date": "2026-03-08", "hours": 8}
    send(planner, url("runtime", "add"), typed)
    # The clocks go forward that night, so the day has 23 hours.
    assert Runtime.objects.values_list("start", "end").get() == (utc("03-08 06:00"), utc("03-09 05:00"))
    assert "needs its end" in errors(send(planner, url("runtime", "add"), typed, start_time="06:00"))["end"]
    overlapping = send(planner, url("runtime", "add"), typed, start_time="06:00", end_date="2026-03-09")
    assert "overlaps" in errors(overlapping)["start"]
