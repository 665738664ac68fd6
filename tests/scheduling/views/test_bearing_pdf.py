from datetime import timedelta

import pytest
from django.urls import reverse

from tests import plant
from tests.lifecalc.web.test_calc_request import pdf_text

NOW = plant.utc("03-01 12:00")


@pytest.fixture
def text_of(signed_in, time_machine):
    time_machine.move_to(NOW, tick=False)
    return lambda bearing: pdf_text(signed_in("viewer").get(reverse("bearing-pdf", args=[bearing.pk])).content)


def test_it_holds_the_result_and_its_working_under_any_name(text_of):
    # 17,000 h of 20,000 h, and 300 days left at 10 h a day.
    text = text_of(plant.worn(17_000, NOW, tag="Насос-1 <i>", name="Αντλία & Łódź"))
    for part in ("Насос-1 <i> Αντλία & Łódź", "Life used 85.0 %", "Replace by 26 Dec 2026", "Lnmh 20,000 h"):
        assert part in text
    for heading in (
        "Warnings",
        "Life used over time",
        "Inputs",
        "Working: duty cycle “Steady”",
        "Formulas",
        "References",
    ):
        assert heading in text


def test_unknown_and_removed_bearings_have_one_too(text_of):
    assert "has no duty cycle" in text_of(
        plant.fit(plant.machine(duty_cycle=None, hours_per_day=5), NOW - timedelta(9))
    )
    machine = plant.machine("P-102", hours_per_day=10)
    removed = text_of(plant.fit(machine, NOW - timedelta(30), removed=NOW - timedelta(10), reason="failed"))
    assert "Status Removed" in removed
    assert "Life used 1.0 %" in removed
