import csv
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import chi2, weibull_min

from lifecalc.forecast.reliability import HAZARD_AT_L10
from lifecalc.forecast.weibull import Lives, NoFit, fit_weibull, least_cost_threshold, plotting_positions


def true_lives(rng, count, b10=0.4, shape=1.5):
    return b10 / HAZARD_AT_L10 ** (1 / shape) * rng.weibull(shape, count)


def test_lieblein_and_zelens_ball_bearings(shared):
    lives = np.loadtxt(shared / "data/life/ball-bearings.csv", skiprows=1)
    fit = fit_weibull(Lives.of(np.where(lives == 48.40, 48.48, lives)))
    assert (fit.shape.value, fit.scale.value) == pytest.approx((2.102059, 81.87834), rel=1e-5)  # as published


def test_abernethys_bearing_cages(shared):
    with (shared / "data/life/bearing-cage.csv").open() as file:
        rows = [(float(row["hours"]), row["event"] == "Failed", int(row["count"])) for row in csv.DictReader(file)]
    fit = fit_weibull(Lives.of(*zip(*rows, strict=True)))
    assert (fit.shape.value, fit.scale.value) == pytest.approx((2.035319, 11792.18), rel=1e-5)  # as published
    assert (fit.b10.value, fit.b10.low, fit.b10.high) == pytest.approx((3903, 2093, 22144), rel=1e-3)


def test_each_bound_is_where_scipys_likelihood_has_dropped_by_half_chi_squared():
    life, entry = np.array([3.0, 5, 6, 9, 12, 12, 15]), np.array([0, 0, 2, 0, 7, 0, 1])
    failed, count = np.array([1, 1, 0, 1, 1, 0, 0], bool), np.array([1, 2, 5, 1, 1, 3, 4])
    fit = fit_weibull(Lives.of(life, failed, count, entry))

    def likelihood(shape, scale):
        model = weibull_min(shape, scale=scale)
        return count @ (np.where(failed, model.logpdf(life), model.logsf(life)) - model.logsf(entry))

    def best(function, high):
        return -minimize_scalar(lambda free: -function(free), bounds=(0.1, high), method="bounded").fun

    floor = pytest.approx(likelihood(fit.shape.value, fit.scale.value) - chi2.ppf(0.95, 1) / 2, abs=1e-5)
    for end in ("low", "high"):
        shape, scale, b10 = (getattr(estimate, end) for estimate in (fit.shape, fit.scale, fit.b10))
        assert best(lambda free, at=shape: likelihood(at, free), 1000) == floor
        assert best(lambda free, at=scale: likelihood(free, at), 10) == floor
        assert best(lambda free, at=b10: likelihood(free, at / HAZARD_AT_L10 ** (1 / free)), 10) == floor


def test_the_bounds_hold_the_truth_about_95_times_in_100():
    rng = np.random.default_rng(6)
    held = 0
    for _ in range(200):
        lives, seen_until = true_lives(rng, 80), rng.uniform(0, 1.5, 80)
        b10 = fit_weibull(Lives.of(np.minimum(lives, seen_until), lives < seen_until)).b10
        held += b10.low < 0.4 < b10.high
    assert 182 <= held <= 197


def test_bearings_first_seen_part_worn_do_not_flatter_the_fit():
    rng = np.random.default_rng(7)
    lives, entry = true_lives(rng, 4000), rng.uniform(0, 1, 4000)
    lives, entry = lives[lives > entry], entry[lives > entry]
    b10 = fit_weibull(Lives.of(lives, entry=entry)).b10
    assert b10.low < 0.4 < b10.high < fit_weibull(Lives.of(lives)).b10.low


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_unit_does_not_matter(unit):
    lives = np.array([100, 101, 103, 104.0])
    assert fit_weibull(Lives.of(lives * unit)).b10.low / unit == pytest.approx(fit_weibull(Lives.of(lives)).b10.low)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([],), "Too few failures"),
        (([1, 2, 3], [True, True, False]), "Too few failures for a fit: 2"),
        (([5, 5, 5],), "nearly the same life"),
        (([0, 1, 2, 3],), "above zero"),
        (([-1, 1, 2, 3],), "not negative"),
        (([np.nan, 1, 2, 3],), "finite"),
        (([10.1, 10.3, 11, 40], True, 1, 10), "watched from new"),
    ],
)
def test_no_fit_says_why(arguments, cause):
    with pytest.raises(NoFit, match=cause):
        fit_weibull(Lives.of(*arguments))


def test_plotting_positions_allow_for_censoring_and_late_entry():
    # 1 of 4 at risk fails at age 1; then one leaves and one joins, and 1 of 3 fails at age 3: R is 1, 3/4, 1/2.
    ages, shares = plotting_positions(Lives.of([1, 2, 3, 5, 5], [1, 0, 1, 0, 0], entry=[0, 0, 0, 0, 2.5]))
    assert ages.tolist() == [1, 3]
    assert shares == pytest.approx([1 / 8, 3 / 8])


def test_the_threshold_is_the_least_of_the_costs_summed_by_hand():
    ages = np.arange(0.05, 6000, 0.1)
    sound = weibull_min(2.5, scale=1000).sf(ages)
    costs = (1 * sound + 5 * (1 - sound)) / np.cumsum(sound * 0.1)
    threshold = least_cost_threshold(2.5, 1000, planned_cost=1, unplanned_cost=5)
    assert threshold.age == pytest.approx(ages[costs.argmin()], abs=0.5)
    assert threshold.saving == pytest.approx(1 - costs.min() / costs[-1], abs=1e-3)


@pytest.mark.parametrize(("shape", "unplanned_cost"), [(0.8, 100), (1, 100), (3, 1), (3, 0.5), (1.1, 2)])
def test_running_to_failure_is_cheaper_without_wear_out_or_a_dearer_breakdown(shape, unplanned_cost):
    assert least_cost_threshold(shape, 1, 1, unplanned_cost) is None


def test_importing_does_not_load_scipy():
    code = "import sys, lifecalc.forecast.weibull; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
