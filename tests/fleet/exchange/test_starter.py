import io
import re

import pytest
from django.core.management import call_command

from fleet import services
from fleet.exchange.starter import starter_bearings
from fleet.models import Bearing


def test_loading_adds_only_what_is_missing_and_marks_it_unchecked(db):
    own = services.save(Bearing(designation="6205", kind="ball", c_kn=14), author=None)
    for _ in range(2):
        call_command("load_catalogue", stdout=io.StringIO())
    assert Bearing.objects.get(checked=True, c_kn=14) == own
    assert Bearing.objects.filter(checked=False, source__contains="github.com/").count() == len(starter_bearings()) - 1


def test_ratings_agree_with_the_makers_worked_examples():
    ratings = {bearing.designation: bearing.c_kn for bearing in starter_bearings()}
    # SKF Rolling Bearings (17000/1 EN), pages 223, 229 and 230. A pair carries 1.62 times one bearing's rating.
    assert (ratings["6207"], ratings["NU 311 ECP"]) == (27, 156)
    assert 1.62 * ratings["7312 BECBP"] == pytest.approx(168.5, abs=0.05)


def test_no_figure_is_a_slip_of_the_pen():
    for bearing in starter_bearings():
        code = int(re.search(r"(\d\d)\b", bearing.designation)[1])
        assert bearing.bore_mm == {0: 10, 1: 12, 2: 15, 3: 17}.get(code, 5 * code), bearing
        low, high = (20, 36) if bearing.kind.endswith("ball") else (7, 12)
        assert low < bearing.c0_kn / bearing.cu_kn < high, bearing
        assert 0.8 < bearing.c_kn / bearing.c0_kn < 2.6, bearing
