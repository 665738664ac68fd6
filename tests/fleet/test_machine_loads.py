from datetime import timedelta

import pytest
from django.utils import timezone
from pytest import approx

from fleet import services
from fleet.exchange.starter import starter_bearings
from fleet.models import DutyStep, Equipment, Installation
from scheduling.engine import assess

URL = "/equipment/loads/"
SHAFT = {"pulley_mm": 200, "overhang_mm": 100, "span_mm": 400, "rotor_kg": 60, "rotor_at_mm": 200, "thrust_kn": 0}
ASSUME = {f"assume-{name}": value for name, value in SHAFT.items()}


@pytest.fixture
def planner(signed_in):
    return signed_in("planner")


def machine(size="6309", positions=("Drive end", "Non-drive end")):
    site = services.default_site(author=None)
    made = services.save(Equipment(tag="F-1", site=site, hours_per_day=24), author=None)
    bearing = services.save(next(each for each in starter_bearings() if each.designation == size), author=None)
    then = timezone.now() - timedelta(days=100)
    rows = [Installation(equipment=made, position=name, bearing=bearing, installed=then) for name in positions]
    services.save_all(rows, author=None)
    return made


def typed(made, **figures):
    figures = {"power_kw": 15, "rpm": 1500, "drive": "v_belt"} | figures
    return {f"m{made.pk}-{name}": value for name, value in figures.items()}


def save(client, data):
    shown = client.post(URL, data)
    assert client.post(URL, data | {"save": shown.context["shown"]}).status_code == 302
    return shown.text


def warnings(made):
    return {each.code: each.message for each in assess([made.pk], timezone.now())[0].warnings}


def test_assumptions_travel_as_a_warning_until_the_machine_is_checked(planner):
    fan = machine()
    save(planner, typed(fan, span_mm=400) | ASSUME)
    # By hand: 95.49 N·m on a 200 mm pulley, times 2, pulls 1.910 kN. The levers are 1.25 and 0.25, and each bearing
    # also has half of the rotor's 0.588 kN.
    assert [step.radial_kn for step in DutyStep.objects.all()] == approx([2.682, 0.7717], abs=1e-3)
    assert "pulley 200 mm; overhang 100 mm; rotor 60 kg" in warnings(fan)["assumed_loads"]
    fan.refresh_from_db()
    assert (fan.span_mm, fan.pulley_mm) == (400, None)

    assert "figures of its own" in save(planner, typed(fan, checked="on") | ASSUME)
    assert "assumed_loads" in warnings(fan)
    save(planner, typed(fan, checked="on", **SHAFT))
    assert "assumed_loads" not in warnings(fan)
    assert "No machine is waiting" in planner.get(URL).text


def test_a_coupled_pump_takes_no_assumption_and_stays_unknown(planner):
    pump = machine()
    assert "Needs: span, rotor, rotor at, thrust." in save(planner, typed(pump, drive="coupling") | ASSUME)
    assert "would never age" in save(planner, typed(pump, drive="coupling", span_mm=300, rotor_kg=0, thrust_kn=0))
    assert {each.status for each in assess([pump.pk], timezone.now())} == {"unknown"}


@pytest.mark.parametrize("odd", [{"size": "30208"}, {"positions": ("Motor DE", "Fan DE")}])
def test_opposed_bearings_and_other_positions_are_not_guessed_at(planner, odd):
    assert "work it out alone" in save(planner, typed(machine(**odd)) | ASSUME)
    assert not DutyStep.objects.exists()


def test_a_figure_changed_after_the_preview_is_shown_before_it_is_saved(planner):
    fan = machine()
    shown = planner.post(URL, typed(fan) | ASSUME).context["shown"]
    assert planner.post(URL, typed(fan, power_kw=150) | ASSUME | {"save": shown}).status_code == 200
    assert not DutyStep.objects.exists()


@pytest.mark.parametrize("name", ["assume-span_mm", "m{}-rpm"])
@pytest.mark.parametrize("value", ["0", "nan", "wide"])
def test_an_impossible_figure_is_marked(planner, name, value):
    fan = machine()
    assert "Put right the figures" in planner.post(URL, typed(fan) | ASSUME | {name.format(fan.pk): value}).text
