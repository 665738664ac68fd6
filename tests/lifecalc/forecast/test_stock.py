import pytest
from scipy.stats import binom

from lifecalc.forecast.stock import cover


@pytest.mark.parametrize(("bearings", "chance"), [(1, 0.04), (1, 0.05), (1, 0.9), (7, 1), (300, 0.02), (20_000, 0.01)])
def test_equal_chances_give_the_binomial_quantile(bearings, chance):
    result = cover([chance] * bearings)
    assert result.expected_failures == pytest.approx(bearings * chance)
    assert result.stock == binom.ppf(0.95, bearings, chance)


def test_unequal_chances():
    # All three fail with 0.9 · 0.5 · 0.1 = 4.5 %, or with 0.9 · 0.5 · 0.12 = 5.4 %.
    assert (cover([0.9, 0.5, 0.1]).stock, cover([0.9, 0.5, 0.12]).stock) == (2, 3)


def test_no_risk_needs_no_stock():
    assert cover([]).stock == cover([0, 0]).stock == 0


def test_a_pair_takes_two():
    # Three are needed only if both fail: 0.2 · 0.2 = 4 %.
    result = cover([0.2, 0.2], units=[1, 2])
    assert (result.expected_failures, result.stock) == (pytest.approx(0.6), 2)
