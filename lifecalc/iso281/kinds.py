"""What follows from a bearing's kind alone."""

from lifecalc.inputs import Kind
from lifecalc.iso281.life import BALL_EXPONENT, ROLLER_EXPONENT

BALL_KINDS = frozenset(
    {Kind.BALL, Kind.DEEP_GROOVE_BALL, Kind.ANGULAR_CONTACT_BALL, Kind.SELF_ALIGNING_BALL, Kind.THRUST_BALL}
)
THRUST_KINDS = frozenset({Kind.THRUST_BALL, Kind.THRUST_ROLLER, Kind.SPHERICAL_ROLLER_THRUST})


def life_exponent(kind: Kind) -> float:
    return BALL_EXPONENT if kind in BALL_KINDS else ROLLER_EXPONENT


def least_load_ratio(kind: Kind) -> float:
    """The P/C below which the rolling elements may skid."""
    return 0.01 if kind in BALL_KINDS else 0.02


def least_s0(kind: Kind) -> float:
    """The static safety that makers suggest for normal duty."""
    if kind == Kind.SPHERICAL_ROLLER_THRUST:
        return 4.0
    return 1.0 if kind in BALL_KINDS else 1.5


def kind_label(kind: Kind) -> str:
    """
    >>> kind_label(Kind.DEEP_GROOVE_BALL)
    'deep groove ball'
    """
    return kind.replace("self_", "self-").replace("_", " ")
