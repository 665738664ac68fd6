from django.urls import reverse

from fleet.models import Reading
from tests import plant
from tests.plant import utc


def page_of(machine):
    return reverse("floor", args=[machine.pk])


def test_it_shows_the_last_reading_and_each_bearing_s_status(signed_in):
    fitted = plant.worn(21_000, utc("03-01"))
    technician = signed_in("technician")
    page = technician.get(page_of(fitted.equipment)).text
    assert all(words in page for words in ("21,000", "1 Mar 2026", "is-overdue", reverse("replace", args=[fitted.pk])))


def test_a_technician_enters_a_reading_and_may_correct_only_that(signed_in):
    machine, technician = plant.worn(1000, utc("03-01")).equipment, signed_in("technician")
    assert "Correct it" not in technician.get(page_of(machine)).text
    refused = technician.post(page_of(machine), {"hours": 900, "time_date": "2026-03-02"})
    assert "rollover or a new meter" in refused.text
    saved = technician.post(page_of(machine), {"hours": 1010, "time_date": "2026-03-02"}, follow=True)
    assert reverse("reading-correct", args=[Reading.objects.get(author=technician.user).pk]) in saved.text
    assert "Correct it" not in signed_in("technician", "colleague").get(page_of(machine)).text


def test_a_viewer_only_looks(signed_in):
    machine, viewer = plant.worn(1000, utc("03-01")).equipment, signed_in("viewer")
    page = viewer.get(page_of(machine)).text
    assert not any(words in page for words in ("Save the reading", "Record a replacement"))
    assert viewer.post(page_of(machine), {"hours": 1010, "time_date": "2026-03-02"}).status_code == 403


def test_a_machine_with_no_meter_points_to_the_one_it_follows(signed_in):
    motor = plant.machine("M-1")
    page = signed_in("technician").get(page_of(plant.machine(hours_from=motor))).text
    assert page_of(motor) in page
    assert "Save the reading" not in page


def test_a_saved_reading_shows_its_hours_a_day_and_moves_the_figures_at_once(signed_in, time_machine):
    time_machine.move_to(utc("03-11"), tick=False)
    fitted = plant.worn(1000, utc("03-01"))
    plant.assessed(fitted, utc("03-11"))
    reading = {"hours": 1200, "time_date": "2026-03-11"}
    page = signed_in("technician").post(page_of(fitted.equipment), reading, follow=True).text.replace("\xa0", " ")
    assert "That is 200 h run since 1 Mar 2026, or 20 h a day." in page
    assert "6.0 %" in page  # 1,200 h of 20,000 h; the stored figure is still 5.5 %.
