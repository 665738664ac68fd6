import pytest

from fleet.models import DutyChange, DutyCycle, DutyStep
from tests import plant
from tests.fleet.admin.typing_in import count, errors, row, send, url
from tests.plant import utc

ADD = url("dutycycle", "add")
TWO_STEPS = (
    {"name": "Pump"}
    | count("steps", 2)
    | row("steps", 0, step="Full", share_percent=70, rpm=1440, radial_kn=2.5)
    | row("steps", 1, step="Idle", share_percent=30, rpm=700, radial_kn=1)
)


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"steps-1-share_percent": 20}, "steps-1-share_percent", "add up to 90 %"),
        ({"steps-0-rpm": "NaN"}, "steps-0-rpm", "Enter a number"),
        ({"steps-0-equivalent_kn": 3}, "steps-0-equivalent_kn", "not both"),
        ({"steps-0-share_percent": 100, "steps-1-share_percent": 100, "steps-1-step": "FULL"}, "steps-1-step", "same"),
        (count("steps", 0), "steps", "at least one step"),
    ],
)
def test_a_refused_duty_cycle_leaves_nothing(planner, typed, field, words):
    found = errors(send(planner, ADD, TWO_STEPS, typed))
    assert list(found) == [field]
    assert words in found[field]
    assert not DutyCycle.objects.exists()


def test_a_step_is_deleted_only_if_its_share_moves_to_another(planner):
    send(planner, ADD, TWO_STEPS)
    cycle = DutyCycle.objects.get()
    address = url("dutycycle", "change", cycle.pk)
    assert "add up to 70 %" in errors(send(planner, address, {"steps-1-DELETE": "on"}))["__all__"]
    assert "steps" in errors(send(planner, address, {"steps-0-DELETE": "on", "steps-1-DELETE": "on"}))
    assert DutyStep.objects.count() == 2

    send(planner, address, {"steps-1-DELETE": "on", "steps-0-share_percent": 100})
    assert DutyStep.objects.values_list("step", "share_percent").get() == ("Full", 100)
    history = planner.get(url("dutycycle", "history", cycle.pk)).text
    assert all(words in history for words in ("70 → 100", "Deleted duty step Idle"))


def test_the_form_says_whose_past_it_corrects_and_then_does(planner):
    fitted = plant.worn(2000, utc("03-01"))
    cycle = fitted.equipment.duty_cycle
    later = plant.machine("P-102", duty_cycle=None)
    for machine in (later, fitted.equipment):
        plant.saved(DutyChange(equipment=machine, duty_cycle=cycle, start=utc("02-01")))
    address = url("dutycycle", "change", cycle.pk)
    page = planner.get(address).text
    assert "corrects the past of the 2 machines on it" in page
    assert url("dutychange", "add") in page

    assert plant.assessed(fitted, utc("03-01")).life_used_percent == pytest.approx(10)
    send(planner, address, {"steps-0-radial_kn": 5})
    # Twice the load is an eighth of a ball bearing's life.
    assert plant.assessed(fitted, utc("03-01")).life_used_percent == pytest.approx(80)
