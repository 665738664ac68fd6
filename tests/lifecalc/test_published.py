"""Published worked examples. Each test names its source."""

import csv

import pytest
from pytest import approx

from lifecalc.duty import explain_duty
from lifecalc.inputs import Arrangement, Bearing, Cleanliness, Clearance, Kind, Lubricant, Setup, Step
from lifecalc.iso281 import life
from lifecalc.iso281.aiso import a_iso
from lifecalc.iso281.contamination import annex_a_ec
from lifecalc.iso281.viscosity import rated_viscosity
from lifecalc.points import damage_per_hour
from lifecalc.units import from_kn, to_kn


def steady(bearing, rpm, radial_kn, axial_kn=0.0, **setup):
    return explain_duty(Setup(bearing, **setup), [Step(100, rpm, radial_kn, axial_kn)])


def codes(working):
    return {caution.code for caution in working.life.cautions}


def test_skf_catalogue_example_1():
    working = steady(Bearing(Kind.BALL, 55.3), 3000, 10)
    assert working.l10_mrev == approx(169, rel=0.003)
    assert working.life.basic_life_hours == approx(940, rel=0.003)


def test_skf_calculator_report_for_a_6309_ignores_a_small_axial_load():
    working = steady(Bearing(Kind.DEEP_GROOVE_BALL, 55.3, 31.5, f0=13), 1800, 4, 0.5, clearance=Clearance.C3)
    assert working.steps[0].p_kn == 4
    assert working.life.basic_life_hours == approx(24_500, rel=0.003)


def test_skf_calculator_report_viscosity_at_80_degrees():
    working = explain_duty(Setup(Bearing(Kind.BALL, 55.3), Lubricant(120, 12)), [Step(100, 1800, 4, temperature_c=80)])
    assert working.steps[0].viscosity == approx(21.632, rel=0.008)


def test_skf_catalogue_pump_with_a_7312_pair():
    single = Bearing(Kind.ANGULAR_CONTACT_BALL, 168.5 / 2**0.7, contact_angle_deg=40)
    working = steady(single, 3000, 1.45, 11.5, arrangement=Arrangement.PAIR)
    assert working.steps[0].p_kn == approx(11.52, rel=0.0005)
    assert working.life.basic_life_hours == approx(17_400, rel=0.003)


def test_skf_catalogue_screen_with_a_given_life_factor():
    working = steady(Bearing(Kind.ROLLER, 1357), 756, 186, life_factor=1.3)
    assert working.life.adjusted_life_hours == approx(21_500, rel=0.01)


def test_skf_catalogue_rating_of_a_pair():
    assert steady(Bearing(Kind.BALL, 1), 100, 0.1, arrangement=Arrangement.PAIR).c_kn == approx(1.62, rel=0.004)


def test_a_roller_pair_is_rated_no_higher_than_timken_rates_two_rows():
    # Timken LM67043: 36,500 N for one row, 63,500 N for two.
    assert 0.98 * 63.5 < steady(Bearing(Kind.ROLLER, 36.5), 100, 5, arrangement=Arrangement.PAIR).c_kn < 63.5


def test_timken_c90_and_iit_kharagpur_problem_3():
    assert life.rating_from_c90(1, life.ROLLER_EXPONENT) == approx(3.857, rel=0.0002)
    assert life.rating_from_c90(2, life.BALL_EXPONENT) == approx(8.962809493114328, rel=1e-9)


@pytest.mark.parametrize(
    ("reliability", "published"),
    [(95, 0.64), (96, 0.55), (97, 0.47), (98, 0.37), (99, 0.25), (99.5, 0.175), (99.9, 0.093)],
)
def test_catalogue_a1_table(reliability, published):
    assert life.a1(reliability) == approx(published)


def test_menck_and_stammler_oscillation():
    # One million revolutions last nine million swings of 10° amplitude.
    assert 1 / life.oscillation_rpm(1, 10) == approx(9, rel=1e-9)


MAIN_BEARING = Bearing(Kind.ROLLER, 22227.98, cu_kn=3929.02, bore_mm=3000, outer_mm=3657.2)


@pytest.mark.parametrize(
    ("load_kn", "rpm", "published_a_iso", "published_mrev", "tolerance"),
    [
        (11393.98606, 3.49628725, 1.0072950968054657, 9.344823397986264, 0.001),
        (6308.8407, 3.49628725, 2.0875170058637624, 138.93067397835685, 0.001),
        (5238.04199, 6.6308274, 4.704883732102193, 582.0839639227382, 0.001),
        (1630.1064, 5.7464444, 50, 302865.7442226106, 1e-7),
    ],
)
def test_masta_wind_turbine_main_bearing(load_kn, rpm, published_a_iso, published_mrev, tolerance):
    working = explain_duty(Setup(MAIN_BEARING, ec=0.888378), [Step(100, rpm, load_kn, viscosity=294.637)])
    assert working.steps[0].a_iso == approx(published_a_iso, rel=tolerance)
    assert working.life.adjusted_life_hours * 60 * rpm / 1e6 == approx(published_mrev, rel=tolerance)


@pytest.mark.parametrize(
    ("load_kn", "rpm", "published"),
    [(12894.88299, 0.026158301, 0.09997978200381756), (8362.29056, 0.066452575, 0.09997595826741351)],
)
def test_masta_idling_below_the_least_kappa(load_kn, rpm, published):
    ec = float(annex_a_ec(0.1, 3328.6, 0.0177, 1.677))
    working = explain_duty(Setup(MAIN_BEARING, ec=ec), [Step(100, rpm, load_kn, viscosity=294.637)])
    assert working.steps[0].a_iso == approx(published, rel=1e-6)
    assert {"thin_film", "very_slow"} <= codes(working)


def test_masta_damage_of_twenty_seconds():
    bearing = Bearing(Kind.BALL, 9.344823397986265 ** (1 / 3))
    assert damage_per_hour(Setup(bearing), 3.49628725, 1, 0, None) * 20 / 3600 == approx(
        1.2471386924064012e-07, rel=1e-9
    )


def test_masta_annex_a_contamination():
    assert annex_a_ec(1.07, 3328.6, 0.0177, 1.677) == approx(0.888378, rel=0.001)
    assert annex_a_ec(3.413, 51.56, 0.0864, 0.6796) == approx(0.8174, rel=0.0005)


def test_masta_figures_for_a_30306():
    bearing = Bearing(Kind.TAPERED_ROLLER, 59.5, 60, bore_mm=30, outer_mm=73.12)
    working = explain_duty(Setup(bearing), [Step(100, 1500, 5, viscosity=55.23)])
    assert working.steps[0].nu1 == approx(16.18, rel=0.0005)
    assert working.steps[0].kappa == approx(3.413, rel=0.0005)
    assert working.cu_kn == approx(7.317, rel=0.0002)
    assert working.cu_estimated


def test_system_life_of_masta_s_two_bearings_and_of_an_api_610_pump():
    assert life.system_life([145.26920832954676, 2176.0336786188163], 1.125) == approx(139.38738069616005, rel=1e-9)
    assert life.system_life([37037, 37037], 1.5) == approx(23_300, rel=0.003)


def test_mott_example_14_6_mean_load():
    steps = [Step(minutes, 600, to_kn(lbf, "lbf")) for lbf, minutes in [(650, 30), (750, 10), (250, 20)]]
    assert from_kn(explain_duty(Setup(Bearing(Kind.BALL, 20)), steps).mean_load_kn, "lbf") == approx(597, rel=0.001)


def test_iit_kharagpur_problem_4_required_rating():
    hours = steady(Bearing(Kind.BALL, 1), 520, 4.51472, reliability_percent=95).life.adjusted_life_hours
    assert life.required_rating(1, hours, 40_000, 3) == approx(56.403885800044896, rel=1e-9)


def test_iit_kharagpur_problem_5_table_by_fa_over_c0():
    # Its rotation factor of 1.2 is in the radial load. It reads Y at Fa/C0 rounded from 0.0882 to 0.088.
    row = steady(Bearing(Kind.DEEP_GROOVE_BALL, 55.9, 34), 500, 8.4, 3).steps[0]
    assert row.y == approx(1.5346153846153847, rel=0.001)
    assert row.p_kn == approx(9.294, rel=0.002)


@pytest.mark.parametrize(
    ("c_kn", "revolutions"), [(28.6, 1550597.0338618918), (36.9, 3625490.1174199455), (44.6, 6819120.540751618)]
)
def test_iit_kharagpur_problem_8_duty_cycle(c_kn, revolutions):
    working = explain_duty(Setup(Bearing(Kind.ROLLER, c_kn)), [Step(30, 100, 20), Step(50, 100, 25), Step(20, 100, 30)])
    assert working.l10_mrev * 1e6 == approx(revolutions, rel=1e-9)
    assert "overload" in codes(working)


def test_iit_kharagpur_problem_9_life_left_after_a_change_of_load():
    # At 1/60 r/min an hour is one revolution.
    past, future = damage_per_hour(Setup(Bearing(Kind.BALL, 20.3)), 1 / 60, [18, 30], 0, None)
    assert (1 - 200_000 * past) / future == approx(266630.6296296296, rel=1e-9)


@pytest.mark.parametrize(("rotation_factor", "published"), [(1, 57.3), (1.2, 43.46)])
def test_jindal_example_18_2(rotation_factor, published):
    working = steady(Bearing(Kind.DEEP_GROOVE_BALL, 5.59, 2.5, y=1.2), 100, 1.25 * rotation_factor, 0.625)
    assert working.l10_mrev == approx(published, rel=0.001)


def test_jindal_example_18_4():
    assert steady(Bearing(Kind.BALL, 41), 720, 20).life.basic_life_hours == approx(199.424, rel=1e-5)


def test_jindal_example_18_10_with_its_own_y():
    bearing = Bearing(Kind.DEEP_GROOVE_BALL, 1.43, 0.695, y=1.13)
    working = explain_duty(Setup(bearing), [Step(2, 1440, 0.6, 0.2), Step(1, 720, 0.3, 0.12)])
    assert [(row.x, row.y) for row in working.steps] == [(1, 0), (0.56, 1.13)]
    assert working.life.basic_life_hours == approx(227.66, rel=0.0001)


def test_course_notes_nu_2210_required_rating():
    # The notes' own reliability factor of 0.6 goes in as the life factor.
    working = steady(Bearing(Kind.ROLLER, 1), 1450, 5, load_factor=1.3, life_factor=0.6)
    assert life.required_rating(1, working.life.adjusted_life_hours, 8000, 10 / 3) == approx(53.98, rel=0.001)


def test_gate_practice_solution_with_x_and_y_given():
    working = steady(Bearing(Kind.DEEP_GROOVE_BALL, 7.35, y=1.6), 720, 2.5, 1)
    assert working.steps[0].p_kn == approx(3, rel=1e-9)
    assert working.life.basic_life_hours == approx(340.419, rel=1e-5)


def test_gate_2018_load_above_the_rating():
    working = steady(Bearing(Kind.BALL, 35), 100, 45)
    assert working.l10_mrev == approx(0.47, rel=0.002)
    assert "overload" in codes(working)


def test_machinecalcs_ball_and_roller():
    assert steady(Bearing(Kind.BALL, 30), 1500, 5).life.basic_life_hours == approx(2400, rel=1e-9)
    assert steady(Bearing(Kind.ROLLER, 30), 1500, 5).l10_mrev == approx(392, rel=0.002)


@pytest.mark.parametrize(
    ("setup", "loads", "basic_hours", "adjusted_hours"),
    [
        (
            Setup(Bearing(Kind.DEEP_GROOVE_BALL, 276, 285, 7.8, 150, 320, 14), Lubricant(100, 11), Cleanliness.TYPICAL),
            [(22.25, 4.5, 60), (25.4, 6.6, 70), (29, 9, 80)],
            12_205,
            53_967,
        ),
        (
            Setup(Bearing(Kind.DEEP_GROOVE_BALL, 229, 216, 6.3, 130, 280, 14), Lubricant(100, 11), Cleanliness.SLIGHT),
            [(17.5, 1, 55), (18.2, 1, 65), (19, 1, 75)],
            24_283,
            519_534,
        ),
        (
            Setup(Bearing(Kind.CYLINDRICAL_ROLLER, 915, 1040, 116, 120, 260), Lubricant(320, 34), Cleanliness.TYPICAL),
            [(46.25, 0, 65), (90, 0, 75), (140, 0, 85)],
            20_494,
            44_512,
        ),
    ],
)
def test_wind_turbine_bearings_agree_with_a_separate_scalar_implementation(setup, loads, basic_hours, adjusted_hours):
    steps = [
        Step(share, rpm, radial, axial, temperature_c=temperature)
        for (share, rpm), (radial, axial, temperature) in zip([(45, 1100), (40, 1550), (15, 1800)], loads, strict=True)
    ]
    result = explain_duty(setup, steps).life
    assert (round(result.basic_life_hours), round(result.adjusted_life_hours)) == (basic_hours, adjusted_hours)


def test_iso_asks_for_more_viscosity_and_gives_less_life_than_skf():
    # SKF's report for a 6309 has nu1 = 10.4 and a factor of 20.7. The calculator page quotes this gap.
    nu1 = rated_viscosity(1800, 72.5)
    assert nu1 / 10.4 == approx(1.2, abs=0.01)
    assert a_iso(21.63 / nu1, 0.55 * 1.34 / 4, is_ball=True) == approx(10.8, abs=0.1)


def test_every_run_to_failure_test_is_flagged_as_overloaded(shared):
    with (shared / "data/life/run-to-failure.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 32
    for row in rows:
        bearing = Bearing(Kind.DEEP_GROOVE_BALL, float(row["C_kN"]), float(row["C0_kN"]))
        working = steady(bearing, float(row["rpm"]), float(row["radial_kN"]))
        assert "overload" in codes(working)
        assert working.life.basic_life_hours == approx(float(row["L10h_computed"]), rel=1e-4)
