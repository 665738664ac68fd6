"""What is kept from one batch to the next never outlives the facts that it came from."""

import pytest

from fleet.models import Bearing, DutyStep, Installation, Lubricant
from scheduling.engine import lives
from tests.plant import bearing_b, figures, saved, utc, worn

pytestmark = pytest.mark.django_db
NOW = utc("03-01")


# Bearing B lasts 20,000 h. Life goes with (C/P)³, and inversely with the speed.
@pytest.mark.parametrize(
    ("model", "change", "hours"),
    [
        (Bearing, {"c_kn": 60}, 160_000),
        (DutyStep, {"rpm": 720}, 40_000),
        (Installation, {"load_factor": 2}, 2_500),
    ],
)
def test_a_change_made_by_another_process_is_seen(model, change, hours):
    bearing = worn(1000, NOW)
    assert figures(bearing, NOW).basic_life_hours == pytest.approx(20_000)
    model.objects.update(**change)
    assert figures(bearing, NOW).basic_life_hours == pytest.approx(hours)


def test_a_thinner_oil_is_seen():
    bearing, oil = worn(1000, NOW), saved(Lubricant(name="Oil", viscosity_40=68))
    Bearing.objects.filter(pk=bearing_b().pk).update(c0_kn=18, bore_mm=40, outer_mm=80)
    DutyStep.objects.update(temperature_c=70)
    Installation.objects.update(lubricant=oil, ec=0.3)
    before = figures(bearing, NOW).adjusted_life_hours
    Lubricant.objects.update(viscosity_40=22)
    assert figures(bearing, NOW).adjusted_life_hours < before


def test_forgetting_changes_no_figure(monkeypatch):
    bearing = worn(1000, NOW)
    before = figures(bearing, NOW)
    monkeypatch.setattr(lives, "REMEMBERED", 0)
    assert figures(bearing, NOW) == before
    assert len(lives._rated) == 1
