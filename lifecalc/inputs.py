"""What a life calculation starts from. Forces are in kN, lengths in mm, speeds in r/min, viscosities in mm²/s."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    BALL = "ball"
    ROLLER = "roller"
    DEEP_GROOVE_BALL = "deep_groove_ball"
    ANGULAR_CONTACT_BALL = "angular_contact_ball"
    SELF_ALIGNING_BALL = "self_aligning_ball"
    THRUST_BALL = "thrust_ball"
    CYLINDRICAL_ROLLER = "cylindrical_roller"
    NEEDLE_ROLLER = "needle_roller"
    TAPERED_ROLLER = "tapered_roller"
    SPHERICAL_ROLLER = "spherical_roller"
    THRUST_ROLLER = "thrust_roller"
    SPHERICAL_ROLLER_THRUST = "spherical_roller_thrust"


class Cleanliness(StrEnum):
    EXTREME = "extreme"
    HIGH = "high"
    NORMAL = "normal"
    SLIGHT = "slight"
    TYPICAL = "typical"
    SEVERE = "severe"
    VERY_SEVERE = "very_severe"


class Clearance(StrEnum):
    NORMAL = "normal"
    C3 = "C3"
    C4 = "C4"


class Arrangement(StrEnum):
    SINGLE = "single"
    TANDEM = "tandem"
    PAIR = "pair"


@dataclass(frozen=True, slots=True)
class Bearing:
    """One bearing's catalogue figures."""

    kind: Kind
    c_kn: float
    c0_kn: float | None = None
    cu_kn: float | None = None
    bore_mm: float | None = None
    outer_mm: float | None = None
    f0: float | None = None
    e: float | None = None
    y: float | None = None
    y0: float | None = None
    y1: float | None = None
    y2: float | None = None
    contact_angle_deg: float | None = None


@dataclass(frozen=True, slots=True)
class Lubricant:
    """An oil, or a grease's base oil. Without `viscosity_100` a viscosity index of 95 is taken."""

    viscosity_40: float
    viscosity_100: float | None = None
    ep: bool = False


@dataclass(frozen=True, slots=True)
class Setup:
    """A bearing as it is fitted: all that stays the same from one duty step to the next."""

    bearing: Bearing
    lubricant: Lubricant | None = None
    cleanliness: Cleanliness | None = None
    ec: float | None = None
    clearance: Clearance = Clearance.NORMAL
    arrangement: Arrangement = Arrangement.SINGLE
    load_factor: float = 1.0
    life_factor: float | None = None
    reliability_percent: float = 90.0
    derate_when_hot: bool = True
    ep: bool = False  # EP additives where the steps give their own viscosity, and so there is no `lubricant`.


@dataclass(frozen=True, slots=True)
class Step:
    """One operating point, and its share of the running time. `equivalent_kn` stands in for the two loads."""

    share_percent: float
    rpm: float
    radial_kn: float = 0.0
    axial_kn: float = 0.0
    equivalent_kn: float | None = None
    temperature_c: float | None = None
    viscosity: float | None = None
    name: str = ""


@dataclass(frozen=True, slots=True)
class Caution:
    """A warning that travels with a figure. Programs may rely on the code; the message is for people."""

    code: str
    message: str
