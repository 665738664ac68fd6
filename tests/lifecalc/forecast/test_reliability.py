import math

import pytest

from lifecalc.forecast.reliability import FieldLife, failure_chance, past_standard


@pytest.mark.parametrize(("a1", "chance"), [(1, 0.1), (0.64, 0.05), (0.25, 0.01), (0.093, 0.001)])
def test_a_whole_life_gives_the_chance_of_the_iso_281_table(a1, chance):
    assert failure_chance(0, 1, a1) == pytest.approx(chance, rel=0.04)  # the table has two digits


def test_the_chance_is_given_survival_so_far():
    # (D - 0.05) / 0.95 is 1 at D = 1 and 4 at D = 3.85, and 4^1.5 = 8.
    assert failure_chance(1, 3.85, 1) == pytest.approx(1 - 0.9**8 / 0.9)


def test_a_field_life_puts_one_failure_in_ten_at_its_factor():
    assert failure_chance(0, 0.4 / 0.64, 0.64, FieldLife(shape=2, factor=0.4)) == pytest.approx(0.1)
    assert failure_chance(0.4, 0.8, 1, FieldLife(shape=2, factor=0.4)) == pytest.approx(1 - 0.9**3)


@pytest.mark.parametrize(
    ("now", "later", "chance"), [(0, 0.05, 0), (2, 2, 0), (2, 1, 0), (1e300, 1e301, 1), (1, math.inf, 1)]
)
def test_extremes_stay_chances(now, later, chance):
    assert failure_chance(now, later, 1) == chance


@pytest.mark.parametrize(
    ("later", "a1", "past"), [(1, 1, False), (1.01, 1, True), (1.5, 0.64, False), (1.6, 0.64, True)]
)
def test_a_chance_that_reaches_past_l10_is_known_as_such(later, a1, past):
    assert past_standard(0.9, failure_chance(0.9, later, a1), a1) is past
