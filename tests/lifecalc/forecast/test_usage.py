import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecalc.forecast.backtest import replay, score
from lifecalc.forecast.usage import forecast_rate
from tests.lifecalc.forecast import histories


def history(*spells, step=7):
    """(days, hours) from (length in days, hours a day) spells, read every `step` days."""
    total = np.concatenate([[0], np.cumsum(np.concatenate([np.full(days, rate) for days, rate in spells]))])
    days = np.unique([*range(0, len(total), step), len(total) - 1])
    return days.astype(float), total[days].astype(float)


@pytest.mark.parametrize("rate", [0.0, 0.25, 10.0, 24.0])
@pytest.mark.parametrize("span", [1, 14, 45, 400, 9000])
def test_a_steady_history_gives_exactly_its_rate_however_it_was_read(rate, span):
    days = np.sort([0, 0.002, span - 0.001, span, *np.random.default_rng(1).uniform(0, span, 9)])
    assert forecast_rate(days + 20_000, 5000 + rate * days, None).per_day == rate


@pytest.mark.parametrize(
    ("spell", "planned", "per_day", "basis"),
    [
        ((13, 20), 8, 8, "planned"),
        ((14, 20), 8, 20, "measured"),
        ((13, 20), None, 20, "short"),
        ((3, 5), 0, 0, "planned"),
    ],
)
def test_the_plan_goes_first_for_under_14_days(spell, planned, per_day, basis):
    rate = forecast_rate(*history(spell), planned)
    assert (rate.per_day, rate.basis) == (per_day, basis)


@pytest.mark.parametrize("days", [[], [5.0], [5.0, 5.01]])
def test_under_an_hour_of_facts_gives_the_plan_or_nothing(days):
    days = np.array(days)
    assert forecast_rate(days, days * 24, None) is None
    rate = forecast_rate(days, days * 24, 8.0)
    assert (rate.low, rate.per_day, rate.high) == (4, 8, 12)


def test_a_week_that_contradicts_the_plan_widens_its_band():
    assert forecast_rate(*history((10, 20)), 8).high == 20


def test_two_readings_minutes_apart_do_not_move_the_rate():
    days, hours = history((364, 6))
    rate = forecast_rate(np.append(days, 364.003), np.append(hours, hours[-1] + 1), None)
    assert rate.per_day == pytest.approx(6, abs=0.05)


def test_a_lasting_change_is_followed():
    assert forecast_rate(*history((730, 8), (150, 20)), None).per_day > 18


def test_a_machine_stopped_for_a_year_is_expected_to_stay_stopped():
    assert forecast_rate(*history((730, 20), (365, 0)), None).per_day < 0.5


def test_an_outage_is_not_taken_for_the_new_normal():
    assert forecast_rate(*history((400, 24), (50, 0), (300, 24), (40, 0)), None).per_day > 18


def test_a_season_is_expected_again():
    summer_then_winter = [(183, 20), (182, 2)]
    assert forecast_rate(*history(*summer_then_winter * 3), None).per_day > 18


def test_few_readings_give_a_wider_band_than_many():
    few, many = (forecast_rate(*history((730, 10), step=step), None) for step in (730, 7))
    assert few.high - few.low > 10 * (many.high - many.low) > 0


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(1e-4, 900), st.floats(0, 30)), max_size=30), st.none() | st.floats(0, 24))
def test_the_band_is_always_in_order_and_within_the_clock(spells, planned):
    days = np.cumsum([0, *(length for length, _ in spells)])
    hours = np.cumsum([0, *(length * rate for length, rate in spells)])
    rate = forecast_rate(days, hours, planned)
    if rate is None:
        assert planned is None and days[-1] < 1 / 24
    else:
        assert 0 <= rate.low <= rate.per_day <= rate.high <= 24


def test_buses_beat_the_best_plain_average(shared):
    result = score([trial for bus in histories.buses(shared) for trial in replay(*bus, histories.BUS_ORIGINS)])
    assert result.forecasts > 1500
    assert result.ratio_to_best <= 0.93
    assert 0.72 <= result.coverage <= 0.88


@pytest.mark.parametrize("pattern", histories.PATTERNS)
def test_no_kind_of_machine_is_served_as_badly_as_by_the_wrong_average(pattern):
    result = histories.score_pattern(pattern, machines=40)
    assert result.error < 0.9 * max(result.average_errors.values())
    assert result.ratio_to_best < 1.6
    assert 0.65 < result.coverage < 0.97
