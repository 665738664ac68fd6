import pytest
from django.utils import timezone

from fleet.models import Bearing, Equipment, Installation
from scheduling.models import Alert, Assessment
from tests import plant
from tests.fleet.admin.typing_in import act, send, shown, url
from tests.plant import utc


@pytest.mark.parametrize("bulk", [False, True])
def test_case_20_a_pump_with_readings_is_not_deleted_but_offered_retirement(planner, bulk):
    used, unused = plant.worn(1000, utc("03-01")).equipment, plant.machine("P-102")
    if bulk:
        refused = act(planner, "equipment", "delete", [used, unused], post="yes")
    else:
        refused = planner.post(url("equipment", "delete", used.pk), {"post": "yes"})
    assert "P-101 has a history" in refused.text
    assert Equipment.objects.count() == 2

    assert 'value="retire_selected">Retire instead' in refused.text
    asked = planner.post(url("equipment", "changelist"), shown(refused) | {"action": "retire_selected"})
    planner.post(url("equipment", "changelist"), shown(asked))
    assert list(Equipment.objects.exclude(retired=None)) == [used]


def test_a_planner_deletes_a_machine_with_no_history_and_its_conclusions_go_too(planner):
    fitted = plant.fit(plant.machine(hours_per_day=24), utc("2020-01-01"))
    assert plant.assessed(fitted, timezone.now()).status == "overdue"
    assert Alert.objects.exists()
    address = url("equipment", "delete", fitted.equipment_id)
    planner.get(address)
    assert Equipment.objects.exists()
    assert send(planner, address).status_code == 302
    assert not any(model.objects.exists() for model in (Equipment, Installation, Assessment, Alert))
    assert Equipment.history.first().history_user == planner.user


def test_a_line_is_deleted_only_together_with_its_parts(planner):
    line = plant.machine("A-line")
    pump = plant.machine("B-pump", parent=line)
    assert "in use by the equipment B-pump" in act(planner, "equipment", "delete", [line], post="yes").text
    act(planner, "equipment", "delete", [line, pump], post="yes")
    assert not Equipment.objects.exists()


def test_a_catalogue_bearing_in_use_is_not_deleted_nor_the_others_with_it(planner):
    fitted = plant.fit(plant.machine(), utc("01-01"))
    spare = plant.saved(Bearing(designation="A", kind="ball", c_kn=10))
    refused = act(planner, "bearing", "delete", [spare, fitted.bearing], post="yes")
    assert "B is in use by the installation P-101 Drive end" in refused.text
    assert Bearing.objects.count() == 2


def test_retiring_takes_the_parts_along_on_each_site_s_clock(planner):
    line = plant.machine("Line", site=plant.site("Chicago", time_zone="America/Chicago"))
    plant.machine("Motor", parent=line, site=line.site)
    act(planner, "equipment", "retire", [line, plant.machine("Pump")], post="yes", retired_date="2026-05-01")
    retired = dict(Equipment.objects.values_list("tag", "retired"))
    assert retired == {"Line": utc("05-01 05:00"), "Motor": utc("05-01 05:00"), "Pump": utc("05-01")}


def test_the_retire_button_refuses_a_mistyped_year(planner):
    machine = plant.machine()
    address = url("equipment", "retire", machine.pk)
    assert address in planner.get(url("equipment", "change", machine.pk)).text
    assert "Check the year" in send(planner, address, retired_date="0226-05-01").context["form"].errors["retired"][0]


def test_a_copy_has_new_bearings_and_no_hours(planner):
    source = plant.worn(1000, utc("03-01")).equipment
    response = send(planner, url("equipment", "copy", source.pk), tag="P-102", installed_date="2026-04-01")
    twin = Equipment.objects.get(tag="P-102")
    assert response.url == url("equipment", "change", twin.pk)
    assert twin.duty_cycle == source.duty_cycle
    assert (twin.installations.get().installed, twin.readings.count()) == (utc("04-01"), 0)


@pytest.mark.parametrize(("tag", "day", "field"), [("p-101", "2026-04-01", "tag"), ("P-2", "2126-04-01", "installed")])
def test_a_refused_copy_leaves_nothing(planner, tag, day, field):
    source = plant.worn(1000, utc("03-01")).equipment
    refused = send(planner, url("equipment", "copy", source.pk), tag=tag, installed_date=day)
    assert list(refused.context["form"].errors) == [field]
    assert (shown(refused)["tag"], Equipment.objects.count()) == (tag, 1)


def test_one_machine_is_copied_at_a_time(planner):
    response = act(planner, "equipment", "copy", [plant.machine("A"), plant.machine("B")])
    assert "Select no more than 1 to copy" in planner.get(response.url).text
