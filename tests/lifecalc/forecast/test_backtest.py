import numpy as np
import pytest

from lifecalc.forecast.backtest import replay, score

# 10 h a day for 400 days, 20 h a day for 30, then 5 h a day for 180.
DAYS = np.array([0.0, 400, 430, 610])
HOURS = np.array([0.0, 4000, 4600, 5500])


def test_a_trial_holds_the_four_averages_and_what_followed():
    (trial,) = replay(DAYS, HOURS, [430])
    assert trial.averages == pytest.approx((4600 / 430, 20, 1200 / 90, 3950 / 365))
    assert trial.actual == 5
    result = score([trial])
    assert result.average_errors["last 30 days"] == 15
    assert result.ratio_to_best == pytest.approx((trial.forecast.per_day - 5) / (4600 / 430 - 5))


def test_nothing_read_after_the_origin_reaches_the_forecast():
    (trial,) = replay(DAYS, HOURS, [410, 429])
    assert trial.forecast.per_day == 10


def test_origins_without_a_year_before_or_180_days_after_are_left_out():
    assert score(list(replay(DAYS, HOURS, [-5, 100, 610]))) is None


def test_a_steady_fleet_has_no_ratio():
    result = score(list(replay(DAYS, DAYS * 8, [400])))
    assert (result.ratio_to_best, result.coverage) == (None, 1)
