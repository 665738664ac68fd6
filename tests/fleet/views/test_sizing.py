import html
import re

import pytest
from django.urls import reverse
from pytest import approx

from fleet.models import Bearing, DutyCycle, DutyStep
from tests import plant

# 1,000 kg midway between the bearings: 4.903 kN on each.
SHAFT = "power_kw=15&rpm=1500&drive=coupling&span_mm=400&rotor_at_mm=200&rotor_kg=1000"
STEP = {"step": "Full load", "share_percent": 100, "position_a": "Drive end", "position_b": "Non-drive end"}


@pytest.fixture
def catalogue(db):
    for designation, kind, c_kn, bore_mm in [
        ("Weak", "deep_groove_ball", 44, 45),
        ("Fits", "deep_groove_ball", 60, 45),
        ("Other bore", "deep_groove_ball", 60, 50),
        ("Roller", "cylindrical_roller", 90, 45),
    ]:
        plant.saved(Bearing(designation=designation, kind=kind, c_kn=c_kn, bore_mm=bore_mm, checked=False))


def test_the_catalogue_lists_what_meets_the_rating_and_bore_and_fills_in_the_calculator(catalogue, signed_in):
    # 2,400 h under 7,500 N at 1,500 r/min need 45 kN; 60 kN gives 8³ · 10⁶ / 90,000 = 5,689 h.
    client = signed_in("viewer")
    query = "mode=rating&unit=N&kind=ball&equivalent=7500&rpm=1500&target_hours=2400&bore_mm=45&C0=1000"
    response = client.get(f"{reverse('catalogue')}?{query}")
    assert [bearing.designation for bearing in response.context["table"].data] == ["Fits"]
    assert "5,690" in response.text
    link = html.unescape(re.search(r'href="([^"]*)">Fits', response.text)[1])
    answer = client.get(link).context["answer"]
    assert answer.basic_life_hours == approx(5688.9, abs=0.1)
    assert answer.working.c0_kn is None
    assert "unchecked_ratings" in {caution.code for caution in answer.cautions}


def test_the_catalogue_is_searched_and_exported(catalogue, signed_in):
    client = signed_in("viewer")
    rows = b"".join(client.get(reverse("catalogue"), {"q": "ROLL", "export": "csv"}).streaming_content).splitlines()
    assert [row.split(b",")[0] for row in rows[1:]] == [b"Roller"]
    assert "No bearing in the catalogue fits" in client.get(reverse("catalogue"), {"q": "", "min_c": "x"}).text


def save(client, query="", **fields):
    return client.post(f"{reverse('save-duty-step')}?{SHAFT}{query}", STEP | fields)


def test_a_machine_without_a_duty_cycle_gets_one_from_its_power(signed_in):
    client, machine = signed_in("planner"), plant.machine(duty_cycle=None, hours_per_day=10)
    bearing = plant.fit(machine, plant.utc("01-01"), "DE")
    plant.fit(machine, plant.utc("01-01"), "NDE")
    initial = client.get(f"{reverse('save-duty-step')}?{SHAFT}&equipment={machine.pk}").context["form"].initial
    assert initial == {"equipment": "P-101", "position_a": "DE", "position_b": "NDE"}
    assert "position_a" in save(client, equipment="P-101").context["form"].errors
    assert save(client, **initial).status_code == 302
    assert plant.figures(bearing, plant.utc("02-01")).basic_life_hours == approx((30 / 4.903) ** 3 * 1e6 / 90_000)


def test_a_cycle_in_use_is_changed_only_on_purpose_and_its_other_steps_make_room(signed_in):
    client = signed_in("planner")
    plant.machine()
    assert "corrects_past" in save(client, duty_cycle="steady", share_percent=25).context["form"].errors
    assert "share_percent" in save(client, duty_cycle="steady", corrects_past=True).context["form"].errors
    assert DutyStep.objects.count() == 1
    save(client, duty_cycle="steady", share_percent=25, corrects_past=True)
    rows = DutyStep.objects.values_list("step", "share_percent", "radial_kn")
    assert list(rows) == [("Running", 75, 2.5), ("Full load", 25, 4.903), ("Full load", 25, 4.903)]


@pytest.mark.parametrize("fields", [{"share_percent": 40}, {"temperature_c": 900}, {"equipment": "P-101"}])
def test_a_refused_step_leaves_no_empty_cycle_behind(signed_in, fields):
    plant.machine()
    assert save(signed_in("planner"), duty_cycle="New", **fields).context["form"].errors.keys() == fields.keys()
    assert not DutyCycle.objects.filter(name="New").exists()


def test_a_technician_may_not_save_a_step(signed_in):
    assert save(signed_in("technician"), duty_cycle="New").status_code == 403
