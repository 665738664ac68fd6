"""Expected figures are statics done by hand, beside each."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from lifecalc.shaft import Drive, Pull, Shaft, angular_induced, shaft_loads, tapered_induced

# 100 N·m on a 200 mm pulley is 1 kN, and twice that on the shaft. The rotor weighs 1 kN.
FAN = Shaft(
    power_kw=100 * 2 * math.pi * 1500 / 60_000,
    rpm=1500,
    drive=Drive.V_BELT,
    pitch_diameter_mm=200,
    overhang_mm=100,
    span_mm=400,
    rotor_at_mm=200,
    rotor_kg=1000 / 9.80665,
)


@pytest.mark.parametrize(
    ("changes", "a", "b"),
    [
        # The belt puts 2 · 500/400 on A and lifts B by 2 · 100/400; the weight puts 0.5 on each.
        ({}, 3.0, 1.0),
        ({"pull": Pull.DOWN}, 3.0, 0.0),
        ({"pull": Pull.UP}, 2.0, 1.0),
        ({"pull": Pull.SIDEWAYS}, math.sqrt(6.5), math.sqrt(0.5)),
        ({"shock_factor": 1.5}, 4.5, 1.5),
        ({"drive_factor": 4}, 5.5, 1.5),
        ({"drive": Drive.COUPLING, "rotor_at_mm": 600}, 0.5, 1.5),
        ({"drive": Drive.GEAR, "overhang_mm": -200, "rotor_kg": 0}, 0.5 / 0.9396926, 0.5 / 0.9396926),
    ],
)
def test_radial_loads(changes, a, b):
    loads = shaft_loads(replace(FAN, **changes))
    assert (loads.a.radial_kn, loads.b.radial_kn) == approx((a, b), abs=1e-6)


TAPERED = (tapered_induced("A", 1.5), tapered_induced("B", 2))  # They induce 3/3 = 1 kN and 1/4 kN.


@pytest.mark.parametrize(
    ("changes", "a", "b"),
    [
        ({"thrust_kn": 2}, 0, 2),
        ({"thrust_kn": 2, "thrust_on_a": True}, 2, 0),
        ({"induced": TAPERED}, 1, 1),
        ({"induced": TAPERED, "thrust_kn": 2}, 1, 3),
        ({"induced": TAPERED, "thrust_kn": 0.5, "thrust_on_a": True}, 1, 0.5),
        ({"induced": TAPERED, "thrust_kn": 2, "thrust_on_a": True}, 2.25, 0.25),
        ({"induced": (angular_induced("A", 40), angular_induced("B", 40))}, 3 * 0.88, 3 * 0.88),
    ],
)
def test_axial_loads(changes, a, b):
    loads = shaft_loads(replace(FAN, **changes))
    assert (loads.a.axial_kn, loads.b.axial_kn) == approx((a, b))
