import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecalc.duty import explain_duty, rate_duties
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Arrangement, Bearing, Cleanliness, Clearance, Kind, Lubricant, Setup, Step
from lifecalc.points import BLOCK, damage_per_hour, point_cautions

quick = settings(max_examples=80, derandomize=True, deadline=None, database=None)


def maybe(low, high):
    return st.none() | st.floats(low, high)


def zero_or(low, high):
    return st.just(0.0) | st.floats(low, high)


bearings = st.builds(
    Bearing,
    kind=st.sampled_from(Kind),
    c_kn=st.floats(0.01, 1e5),
    c0_kn=maybe(0.01, 1e5),
    cu_kn=maybe(0.001, 1e3),
    bore_mm=st.floats(1, 500),
    outer_mm=st.floats(501, 5000),
    f0=maybe(5, 20),
    e=maybe(0.1, 2),
    y=maybe(0.3, 3),
    y0=maybe(0.2, 5),
    y1=maybe(0.3, 5),
    y2=maybe(0.5, 8),
    contact_angle_deg=maybe(10, 45),
)
setups = st.builds(
    Setup,
    bearing=bearings,
    lubricant=st.builds(Lubricant, st.floats(1, 5000), st.none(), st.booleans()),
    cleanliness=st.sampled_from(Cleanliness),
    ec=maybe(0, 1),
    clearance=st.sampled_from(Clearance),
    arrangement=st.sampled_from(Arrangement),
    load_factor=st.floats(1, 3),
    reliability_percent=st.floats(90, 99.95),
)
steps = st.builds(
    Step,
    share_percent=st.floats(0.01, 100),
    rpm=zero_or(1e-3, 1e6),
    radial_kn=zero_or(1e-6, 1e5),
    axial_kn=zero_or(1e-6, 1e5),
    temperature_c=maybe(-270, 400),
)
duties = st.lists(steps, min_size=1, max_size=4)


@quick
@given(setups, duties)
def test_no_valid_input_gives_nan_or_a_complex_number(setup, duty):
    working = explain_duty(setup, duty)
    if working.life.problem:
        assert working.life.problem.code in {"missing_factors", "axial_load", "radial_load"}
        return
    assert working.life.basic_life_hours > 0
    assert working.life.adjusted_life_hours > 0
    for row in working.steps:
        assert all(value is None or (type(value) is float and math.isfinite(value)) for value in astuple(row)[1:])
        assert row.a_iso is None or 0.099 < row.a_iso <= 50
    assert not any("nan" in caution.message.split() for caution in working.life.cautions)


@settings(quick, max_examples=30)
@given(st.lists(st.tuples(setups, duties), min_size=2, max_size=6))
def test_a_case_does_not_depend_on_its_batch(cases):
    assert rate_duties(cases) == [explain_duty(*case).life for case in cases]


@quick
@given(setups, duties)
def test_a_log_of_points_agrees_with_the_duty_cycle_of_the_same_points(setup, duty):
    life = explain_duty(setup, duty).life
    columns = np.array([(s.rpm, s.radial_kn, s.axial_kn, s.temperature_c) for s in duty], dtype=float).T
    if life.problem:
        for function in (damage_per_hour, point_cautions):
            with pytest.raises(CannotCalculate) as raised:
                function(setup, *columns)
            assert raised.value.caution == life.problem
        return
    damage = np.average(damage_per_hour(setup, *columns), weights=[step.share_percent for step in duty])
    assert damage == pytest.approx(1 / life.adjusted_life_hours, rel=1e-9, abs=0)
    of_whole_life = {"long_life", "no_damage"}
    assert [c.code for c in point_cautions(setup, *columns)] == [
        c.code for c in life.cautions if c.code not in of_whole_life
    ]


@quick
@given(setups, st.floats(1, 1e4), st.floats(0.01, 1e3), st.floats(0, 140))
def test_more_load_never_gives_more_life(setup, rpm, load_kn, temperature_c):
    step = Step(100, rpm, equivalent_kn=load_kn, temperature_c=temperature_c)
    light, heavy = rate_duties([(setup, [step]), (setup, [replace(step, equivalent_kn=load_kn * 1.1)])])
    assert heavy.adjusted_life_hours < light.adjusted_life_hours


def test_points_span_blocks_reverse_and_keep_their_shape():
    # (30/2.5)^3 · 10^6 / (60 · 1440) = 20,000 h
    setup, rpm = Setup(Bearing(Kind.BALL, 30)), np.tile([1440, -1440, 0], BLOCK)
    assert damage_per_hour(setup, rpm, 2.5, 0, None) == pytest.approx(np.tile([5e-5, 5e-5, 0], BLOCK))
    assert damage_per_hour(setup, 1440, 2.5, 0, None).shape == ()
    assert damage_per_hour(setup, [], 2.5, 0, None).shape == (0,)
    radial = np.full(rpm.size, 2.5)
    radial[-2] = 20
    assert "overload" in {caution.code for caution in point_cautions(setup, rpm, radial, 0, None)}


def test_a_point_that_is_not_a_number_is_refused():
    with pytest.raises(CannotCalculate, match="not a number"):
        damage_per_hour(Setup(Bearing(Kind.BALL, 30)), [1440, math.nan], 2.5, 0, None)
