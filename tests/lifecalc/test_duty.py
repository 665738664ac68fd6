"""Expected figures are arithmetic on the formulas in docs/method.md, written out beside each."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from lifecalc.duty import explain_duty, rate_duties
from lifecalc.inputs import Arrangement, Bearing, Cleanliness, Clearance, Kind, Lubricant, Setup, Step
from lifecalc.iso281.aiso import a_iso
from lifecalc.targets import MachineClass, highest_class_met, undersized

# (30/2.5)^3 · 10^6 / (60 · 1440) = 20,000 h
PLAIN = Setup(Bearing(Kind.BALL, 30))
PLAIN_STEP = Step(100, 1440, 2.5)
B6309 = Bearing(Kind.DEEP_GROOVE_BALL, 55.3, 31.5, 1.34, 45, 100, 13)
OILED = Setup(B6309, Lubricant(100, 11), Cleanliness.NORMAL)
WARM_STEP = Step(100, 1500, 8, temperature_c=65)
TAPERED = Bearing(Kind.TAPERED_ROLLER, 100, 100, e=0.4, y=1.5, y0=0.8)
TWO_ROWS = Bearing(Kind.SPHERICAL_ROLLER, 100, 100, e=0.3, y0=2.2, y1=2.3, y2=3.4)
ANGULAR = Bearing(Kind.ANGULAR_CONTACT_BALL, 100, 100, contact_angle_deg=40)
SINGLE, TANDEM, PAIR = Arrangement


def life_of(setup, *steps):
    return rate_duties([(setup, steps)])[0]


def codes(setup, *steps):
    return {caution.code for caution in life_of(setup, *steps).cautions}


@pytest.mark.parametrize(
    ("bearing", "arrangement", "radial", "axial", "p", "p0"),
    [
        (ANGULAR, SINGLE, 10, 11, 10, 10),
        (ANGULAR, SINGLE, 1, 10, 0.35 + 5.7, 0.5 + 2.6),
        (ANGULAR, TANDEM, 0, 10, 5.7, 2.6),
        (ANGULAR, PAIR, 10, 10, 10 + 5.5, 10 + 5.2),
        (replace(ANGULAR, contact_angle_deg=25), PAIR, 10, 10, 6.7 + 14.1, 10 + 7.6),
        (replace(ANGULAR, contact_angle_deg=30), SINGLE, 10, 10, 3.9 + 7.6, 10),
        (replace(ANGULAR, contact_angle_deg=15, f0=10.7), SINGLE, 10, 10, 4.4 + 12.3, 10),
        (replace(ANGULAR, contact_angle_deg=15, f0=10.7), PAIR, 100, 10, 100 + 13.8, 100 + 9.2),
        (Bearing(Kind.DEEP_GROOVE_BALL, 100, 100, f0=13.8), SINGLE, 0, 10, 14.5, 5),
        (Bearing(Kind.DEEP_GROOVE_BALL, 100, 50, f0=13.8), PAIR, 10, 10, 5.6 + 14.5, 10 + 17),
        (TAPERED, SINGLE, 10, 4, 10, 10),
        (TAPERED, SINGLE, 10, 10, 4 + 15, 5 + 8),
        (replace(TAPERED, y1=1.7, y2=2.5), PAIR, 10, 10, 6.7 + 25, 10 + 16),
        (Bearing(Kind.TAPERED_ROLLER, 100, contact_angle_deg=45), SINGLE, 1, 10, 0.4 + 4, 0.5 + 2.2),
        (TWO_ROWS, SINGLE, 10, 1, 10 + 2.3, 10 + 2.2),
        (TWO_ROWS, SINGLE, 10, 10, 6.7 + 34, 10 + 22),
        (replace(TWO_ROWS, kind=Kind.SELF_ALIGNING_BALL), SINGLE, 10, 10, 6.5 + 34, 10 + 22),
        (Bearing(Kind.CYLINDRICAL_ROLLER, 100, e=0.2, y=0.6), SINGLE, 10, 4, 9.2 + 2.4, 10),
        (Bearing(Kind.NEEDLE_ROLLER, 100), SINGLE, 10, 0, 10, 10),
        (Bearing(Kind.THRUST_BALL, 100), SINGLE, 0, 10, 10, 10),
        (Bearing(Kind.THRUST_ROLLER, 100), SINGLE, 0, 10, 10, 10),
        (Bearing(Kind.SPHERICAL_ROLLER_THRUST, 100), SINGLE, 5, 10, 10 + 6, 10 + 13.5),
    ],
)
def test_equivalent_loads_of_each_kind(bearing, arrangement, radial, axial, p, p0):
    row = explain_duty(Setup(bearing, arrangement=arrangement), [Step(100, 1000, radial, axial)]).steps[0]
    assert (row.p_kn, row.p0_kn) == approx((p, p0))


@pytest.mark.parametrize(("clearance", "p"), [("normal", 5.6 + 14.5), ("C3", 4.6 + 13.4), ("C4", 4.4 + 11.9)])
def test_clearance_chooses_the_table(clearance, p):
    setup = Setup(Bearing(Kind.DEEP_GROOVE_BALL, 100, 100, f0=13.8), clearance=Clearance(clearance))
    assert explain_duty(setup, [Step(100, 1000, 10, 10)]).steps[0].p_kn == approx(p)


def test_x_and_y_are_picked_for_each_step_not_from_the_peak():
    working = explain_duty(Setup(TAPERED), [Step(50, 1000, 20, 1), Step(50, 1000, 5, 5)])
    assert [(row.x, row.y) for row in working.steps] == [(1, 0), (0.4, 1.5)]


def test_steps_weigh_by_revolutions_not_by_time():
    # Lives of 20,000 h and, at twice the load and a tenth of the speed, 25,000 h.
    working = explain_duty(PLAIN, [Step(50, 1440, 2.5), Step(50, 144, 5)])
    assert working.life.basic_life_hours == approx(1 / (0.5 / 20_000 + 0.5 / 25_000))
    assert [row.damage_percent for row in working.steps] == approx([500 / 9, 400 / 9])


def test_doubling_the_load_divides_life_by_8_for_balls_and_10_for_rollers():
    for kind, ratio in [(Kind.BALL, 8), (Kind.ROLLER, 10.0794)]:
        light, heavy = (life_of(Setup(Bearing(kind, 30)), Step(100, 1000, load)).basic_life_hours for load in (2, 4))
        assert light / heavy == approx(ratio, rel=1e-5)


def test_a_iso_in_the_middle_band_has_the_right_constant():
    # 0.1 · (1 − (2.5671 − 1.9987/0.5^0.19087)^0.83 · 0.1^(1/3))^-9.3; the misprint 0.019087 gives 2.0.
    assert a_iso(0.5, 0.1, is_ball=True) == approx(0.1 * (1 - 0.28568**0.83 * 0.464159) ** -9.3, rel=1e-3)


@pytest.mark.parametrize("is_ball", [True, False])
def test_a_iso_is_real_near_the_least_kappa_and_has_no_jump_between_bands(is_ball):
    assert a_iso(0.09995, 1, is_ball) == approx(0.1, rel=0.005)
    for edge in (0.4, 1):
        assert a_iso(edge - 1e-9, 0.3, is_ball) == approx(a_iso(edge, 0.3, is_ball), rel=0.003)
    assert a_iso(4, 1e9, is_ball) == 50
    assert a_iso(40, 0.05, is_ball) == a_iso(4, 0.05, is_ball)


def test_ep_additives_lift_a_thin_film_to_three_at_most_and_need_cleanliness():
    def factor(ep, load, ec=0.55):
        setup = Setup(B6309, Lubricant(100, 11, ep), ec=ec)
        return explain_duty(setup, [Step(100, 1500, load, viscosity=5)]).steps[0].a_iso

    assert factor(True, 20) == approx(a_iso(1, 0.55 * 1.34 / 20, True))
    assert factor(False, 2) < factor(True, 2) == 3
    assert factor(True, 2, ec=0.19) == factor(False, 2, ec=0.19)


def test_thrust_bearings_divide_the_load_term():
    setup = Setup(replace(B6309, kind=Kind.THRUST_BALL), ec=0.6)
    row = explain_duty(setup, [Step(100, 1500, 0, 4, viscosity=30)]).steps[0]
    assert row.a_iso == approx(a_iso(row.kappa, 0.6 * 1.34 / 12, True))


def test_standstill_and_no_load_do_no_damage():
    assert life_of(PLAIN, Step(50, 1440, 2.5), Step(25, 0, 9), Step(25, 1440, 0)).basic_life_hours == approx(40_000)
    idle = life_of(OILED, Step(50, 0, 9, temperature_c=20), Step(50, 1440, 0, temperature_c=20))
    assert (idle.basic_life_hours, idle.adjusted_life_hours, idle.s0) == (math.inf, math.inf, approx(3.5))


def test_load_factor_reliability_life_factor_and_heat():
    assert life_of(replace(PLAIN, load_factor=2), PLAIN_STEP).basic_life_hours == approx(2500)
    assert life_of(replace(PLAIN, reliability_percent=92.5), PLAIN_STEP).adjusted_life_hours == approx(0.82 * 20_000)
    hot = replace(PLAIN_STEP, temperature_c=200)
    assert life_of(PLAIN, hot).basic_life_hours == approx(0.9**3 * 20_000)
    assert life_of(replace(PLAIN, derate_when_hot=False), hot).basic_life_hours == approx(20_000)
    legacy = life_of(replace(OILED, life_factor=2), WARM_STEP)
    assert (legacy.adjusted_life_hours, legacy.cautions) == (approx(2 * legacy.basic_life_hours), ())


@pytest.mark.parametrize(
    ("setup", "step", "missing"),
    [
        (replace(OILED, lubricant=None), WARM_STEP, "a lubricant"),
        (OILED, replace(WARM_STEP, temperature_c=None), "the temperature"),
        (replace(OILED, cleanliness=None), WARM_STEP, "the cleanliness or eC"),
        (replace(OILED, bearing=replace(B6309, bore_mm=None)), WARM_STEP, "the bore and outside diameter"),
        (replace(OILED, bearing=replace(B6309, c0_kn=None, cu_kn=None)), WARM_STEP, "Cu or C0"),
    ],
)
def test_basic_life_only_names_what_is_missing(setup, step, missing):
    life = life_of(setup, step)
    (caution,) = life.cautions
    assert (caution.code, caution.message.split("Missing: ")[1]) == ("basic_life_only", f"{missing}.")
    assert life.adjusted_life_hours == life.basic_life_hours


@pytest.mark.parametrize(
    ("code", "setup", "changes"),
    [
        ("overload", OILED, {"radial_kn": 28}),
        ("low_load", OILED, {"radial_kn": 0.5}),
        ("low_s0", OILED, {"radial_kn": 32, "rpm": 0}),
        ("thin_film", OILED, {"viscosity": 10}),
        ("very_slow", OILED, {"rpm": 9}),
        ("hot", OILED, {"temperature_c": 121}),
        ("long_life", OILED, {"radial_kn": 2}),
        ("axial_load", OILED, {"axial_kn": 16}),
        ("axial_load", Setup(Bearing(Kind.NEEDLE_ROLLER, 50)), {"axial_kn": 1}),
        ("radial_load", Setup(Bearing(Kind.THRUST_BALL, 50)), {"axial_kn": 1}),
        ("radial_load", Setup(Bearing(Kind.SPHERICAL_ROLLER_THRUST, 50)), {"axial_kn": 14}),
        ("implausible_cu", replace(OILED, bearing=replace(B6309, cu_kn=13.4)), {}),
        ("implausible_cu", replace(OILED, bearing=replace(B6309, cu_kn=0.134)), {}),
        ("assumed_factors", Setup(replace(ANGULAR, contact_angle_deg=35)), {"axial_kn": 14}),
        ("no_damage", OILED, {"rpm": 0}),
    ],
)
def test_warnings(code, setup, changes):
    assert codes(OILED, WARM_STEP) == set()
    assert code in codes(setup, replace(WARM_STEP, **changes))


@pytest.mark.parametrize(
    ("code", "setup", "steps"),
    [
        ("axial_load", PLAIN, [Step(100, 1000, 2, 1)]),
        ("axial_load", Setup(Bearing(Kind.NEEDLE_ROLLER, 50)), [Step(100, 1000, 0, 1)]),
        ("radial_load", Setup(Bearing(Kind.THRUST_BALL, 50)), [Step(100, 1000, 1, 0)]),
        ("missing_factors", Setup(Bearing(Kind.DEEP_GROOVE_BALL, 50)), [Step(100, 1000, 2, 1)]),
        ("missing_factors", Setup(Bearing(Kind.SPHERICAL_ROLLER, 50)), [Step(100, 1000, 2, 0.1)]),
        ("missing_factors", Setup(Bearing(Kind.ANGULAR_CONTACT_BALL, 50)), [Step(100, 1000, 2, 1)]),
        ("missing_factors", Setup(TAPERED, arrangement=PAIR), [Step(100, 1000, 2, 1)]),
        ("no_steps", PLAIN, []),
        ("invalid_input", PLAIN, [Step(0, 1000, 2)]),
        ("invalid_input", PLAIN, [Step(-100, 1000, 2)]),
        ("invalid_input", PLAIN, [Step(100, math.nan, 2)]),
        ("invalid_input", PLAIN, [Step(100, 1000, math.inf)]),
        ("invalid_input", OILED, [Step(100, 1000, 2, temperature_c=-300)]),
        ("invalid_input", Setup(Bearing(Kind.BALL, 0)), [PLAIN_STEP]),
        ("invalid_input", replace(PLAIN, reliability_percent=50), [PLAIN_STEP]),
        ("invalid_input", replace(PLAIN, lubricant=Lubricant(10, 100)), [PLAIN_STEP]),
    ],
)
def test_a_case_that_cannot_be_calculated_says_why_and_spares_the_others(code, setup, steps):
    before, bad, after = rate_duties([(PLAIN, [PLAIN_STEP]), (setup, steps), (PLAIN, [PLAIN_STEP])])
    assert (bad.problem.code, bad.basic_life_hours, bad.adjusted_life_hours) == (code, None, None)
    assert before.basic_life_hours == after.basic_life_hours == approx(20_000)
    assert explain_duty(setup, steps).life == bad


def test_a_life_below_its_class_is_undersized():
    assert undersized(MachineClass.CONTINUOUS, 11_999).code == "undersized"
    assert undersized(MachineClass.CONTINUOUS, 12_000) is None
    assert undersized(MachineClass.CRITICAL, math.inf) is None
    assert [highest_class_met(hours) for hours in (299, 35_000)] == [None, MachineClass.CONTINUOUS]
