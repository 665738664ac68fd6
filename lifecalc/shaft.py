"""The loads on a shaft's two bearings, from what a plant knows: power, speed, the drive and three distances.

Bearing A is the one nearer the drive. Positions run from A towards B.
"""

import math
from dataclasses import dataclass
from enum import StrEnum

from lifecalc.units import STANDARD_GRAVITY


class Drive(StrEnum):
    COUPLING = "coupling"
    V_BELT = "v_belt"
    TIMING_BELT = "timing_belt"
    FLAT_BELT = "flat_belt"
    CHAIN = "chain"
    GEAR = "gear"


DRIVE_NAMES = {
    Drive.COUPLING: "Coupling",
    Drive.V_BELT: "V-belt",
    Drive.TIMING_BELT: "Timing belt",
    Drive.FLAT_BELT: "Flat belt",
    Drive.CHAIN: "Chain",
    Drive.GEAR: "Spur gear",
}


class Pull(StrEnum):
    """The direction of the drive's force on a level shaft."""

    UNKNOWN = "unknown"
    DOWN = "down"
    SIDEWAYS = "sideways"
    UP = "up"


@dataclass(frozen=True, slots=True)
class Factor:
    name: str
    value: float
    source: str


BELT_TABLE = "HCH Bearing, “Chain / belt shaft load”"
PRESSURE_ANGLE_DEG = 20
# The force on the shaft, over the tangential force.
DRIVE_FACTORS = {
    Drive.COUPLING: Factor("Coupling factor", 0.0, "Assumed: an aligned flexible coupling passes torque alone"),
    Drive.V_BELT: Factor("Belt factor fb", 2.0, f"The top of 1.5 to 2.0 for V-belts; {BELT_TABLE}"),
    Drive.TIMING_BELT: Factor("Belt factor fb", 1.3, f"The top of 1.1 to 1.3 for timing belts; {BELT_TABLE}"),
    Drive.FLAT_BELT: Factor("Belt factor fb", 4.0, f"The top of 3.0 to 4.0 for flat belts; {BELT_TABLE}"),
    Drive.CHAIN: Factor("Chain factor fb", 1.5, f"The top of 1.2 to 1.5 for a single chain; {BELT_TABLE}"),
    Drive.GEAR: Factor(
        "Gear factor", 1 / math.cos(math.radians(PRESSURE_ANGLE_DEG)), "1/cos 20°: a spur gear's usual pressure angle"
    ),
}
SHOCK_SOURCE = "Koyo, “Calculation of loads”: 1 to 1.2 smooth, 1.2 to 2 with slight impacts, 2 to 3 with severe ones"
ANGULAR_INDUCED = {25: 0.57, 30: 0.66, 40: 0.88}


@dataclass(frozen=True, slots=True)
class Shaft:
    """`induced` holds Fa/Fr of A and of B if they are set against each other, and is None if one alone locates."""

    power_kw: float
    rpm: float
    drive: Drive
    span_mm: float
    overhang_mm: float = 0.0
    rotor_at_mm: float = 0.0
    rotor_kg: float = 0.0
    pitch_diameter_mm: float | None = None
    pull: Pull = Pull.UNKNOWN
    thrust_kn: float = 0.0
    thrust_on_a: bool = False
    induced: tuple[Factor, Factor] | None = None
    drive_factor: float | None = None
    shock_factor: float = 1.0


@dataclass(frozen=True, slots=True)
class BearingLoad:
    radial_kn: float
    axial_kn: float


@dataclass(frozen=True, slots=True)
class ShaftLoads:
    a: BearingLoad
    b: BearingLoad
    torque_nm: float
    tangential_kn: float
    drive_kn: float
    weight_kn: float
    factors: tuple[Factor, ...]


def tapered_induced(bearing: str, y: float) -> Factor:
    return Factor(f"Induced Fa/Fr at {bearing}", 0.5 / y, f"1/(2 Y) with Y = {y:g}; LYC, tapered roller bearing loads")


def angular_induced(bearing: str, angle_deg: int) -> Factor:
    source = f"R at {angle_deg}°; SKF catalogue, axial loading of angular contact ball bearings"
    return Factor(f"Induced Fa/Fr at {bearing}", ANGULAR_INDUCED[angle_deg], source)


def torque_nm(power_kw: float, rpm: float) -> float:
    """T = 60,000 P / (2π n)

    >>> round(torque_nm(15, 1500), 1)
    95.5
    """
    return 60_000 * power_kw / (2 * math.pi * rpm)


def opposed_axial_loads(induced_free: float, induced_taking: float, thrust: float) -> tuple[float, float]:
    """Fa of two opposed bearings at zero clearance. The one that takes the thrust comes second.

    >>> opposed_axial_loads(2, 5, 1), opposed_axial_loads(2, 5, 4)
    ((4, 5), (2, 6))
    """
    taking = max(induced_taking, induced_free + thrust)
    return taking - thrust, taking


def shaft_loads(shaft: Shaft) -> ShaftLoads:
    drive_factor = DRIVE_FACTORS[shaft.drive]
    if shaft.drive_factor is not None and shaft.drive != Drive.COUPLING:
        drive_factor = Factor(drive_factor.name, shaft.drive_factor, "As entered")
    torque = torque_nm(shaft.power_kw, shaft.rpm)
    tangential_kn = 0.0
    if shaft.drive != Drive.COUPLING:
        if not shaft.pitch_diameter_mm:
            raise ValueError("A belt, chain or gear drive needs its pitch diameter.")
        tangential_kn = 2 * torque / shaft.pitch_diameter_mm
    drive_kn, weight_kn = drive_factor.value * tangential_kn, shaft.rotor_kg * STANDARD_GRAVITY / 1000
    # The lever rule: B carries the share x/span of a force at x, and A the rest.
    drive_on_b, weight_on_b = -shaft.overhang_mm / shaft.span_mm, shaft.rotor_at_mm / shaft.span_mm
    radial_a = shaft.shock_factor * _resultant(drive_kn * (1 - drive_on_b), weight_kn * (1 - weight_on_b), shaft.pull)
    radial_b = shaft.shock_factor * _resultant(drive_kn * drive_on_b, weight_kn * weight_on_b, shaft.pull)
    axial_a, axial_b = _axial_loads(shaft, radial_a, radial_b)
    factors = (drive_factor, Factor("Shock factor fw", shaft.shock_factor, SHOCK_SOURCE), *(shaft.induced or ()))
    a, b = BearingLoad(radial_a, axial_a), BearingLoad(radial_b, axial_b)
    return ShaftLoads(a, b, torque, tangential_kn, drive_kn, weight_kn, factors)


def _resultant(from_drive: float, from_weight: float, pull: Pull) -> float:
    return {
        Pull.UNKNOWN: abs(from_drive) + abs(from_weight),
        Pull.DOWN: abs(from_weight + from_drive),
        Pull.SIDEWAYS: math.hypot(from_drive, from_weight),
        Pull.UP: abs(from_weight - from_drive),
    }[pull]


def _axial_loads(shaft: Shaft, radial_a: float, radial_b: float) -> tuple[float, float]:
    ratio_a, ratio_b = (factor.value for factor in shaft.induced) if shaft.induced else (0.0, 0.0)
    thrust_kn = shaft.shock_factor * shaft.thrust_kn
    if shaft.thrust_on_a:
        axial_b, axial_a = opposed_axial_loads(ratio_b * radial_b, ratio_a * radial_a, thrust_kn)
        return axial_a, axial_b
    return opposed_axial_loads(ratio_a * radial_a, ratio_b * radial_b, thrust_kn)
