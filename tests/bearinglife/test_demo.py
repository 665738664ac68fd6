import io

import pytest
from django.core.management import CommandError, call_command

from scheduling.models import Assessment, Calibration, Status, Work
from tests.plant import site, utc

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("today", ["2027-01-03 23:30", "2031-07-15 09:00"])
def test_the_demo_shows_every_status_whenever_it_is_started(time_machine, signed_in, today):
    time_machine.move_to(utc(today))
    call_command("load_demo", stderr=io.StringIO())
    assert set(Assessment.objects.values_list("status", flat=True)) == set(Status)
    assert Assessment.objects.in_service().filter(stale_meter=True).exists()
    assert 0.2 < Calibration.objects.get().factor < 0.7
    assert Work.objects.planned().count() == 2
    adopted = Calibration.objects.get()
    fit = signed_in("viewer").get(f"/field-life/designation/{adopted.value}/?planned=1&unplanned=5").text
    assert all(words in fit for words in ("they wear out", "fail again and again", "Replace at "))


def test_the_demo_never_mixes_with_a_real_plant():
    site()
    with pytest.raises(CommandError, match="holds a plant already"):
        call_command("load_demo")
