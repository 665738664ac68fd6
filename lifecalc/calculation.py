"""The calculator's question and its answer: the life of one bearing, or the rating that it needs."""

import math
from dataclasses import dataclass, replace

from lifecalc.cautions import UNCHECKED
from lifecalc.duty import explain_duty, rate_duties
from lifecalc.errors import CannotCalculate
from lifecalc.figures import life_hours
from lifecalc.inputs import Caution, Setup, Step
from lifecalc.iso281.kinds import BALL_KINDS, life_exponent
from lifecalc.iso281.life import required_rating, system_life
from lifecalc.targets import MachineClass, undersized
from lifecalc.working import Working

BALL_SLOPE, ROLLER_SLOPE = 10 / 9, 9 / 8
LEAST_AMPLITUDE_DEG = 10

CONVERTED_C90 = Caution(
    "converted_c90", "C is converted from a C90 rating. The result is close to an ISO 281 life, but is not one."
)
SMALL_SWING = Caution(
    "small_oscillation",
    f"Below an amplitude of {LEAST_AMPLITUDE_DEG}° this life is not reliable: fretting is likely to come first.",
)


@dataclass(frozen=True, slots=True)
class Swing:
    """An oscillation, as it was given. Its step carries the equivalent speed."""

    cycles_per_minute: float
    amplitude_deg: float


@dataclass(frozen=True, slots=True)
class Question:
    """With `find_rating`, the setup's C is a stand-in, and the answer is worked at the C that meets the target."""

    setup: Setup
    steps: tuple[Step, ...]
    unit: str = "kN"
    designation: str = ""
    checked: bool = True
    target_hours: float | None = None
    find_rating: bool = False
    c90_kn: float | None = None
    swings: tuple[Swing, ...] = ()
    machine_class: MachineClass | None = None
    other_lives_hours: tuple[float, ...] = ()
    weibull_slope: float | None = None


@dataclass(frozen=True, slots=True)
class Answer:
    question: Question
    working: Working
    basic_life_hours: float
    adjusted_life_hours: float
    required_c_kn: float | None
    system_life_hours: float | None
    weibull_slope: float | None
    cautions: tuple[Caution, ...]


def calculate(question: Question) -> Answer:
    """Raises CannotCalculate if the method has no finite life for the question."""
    setup = question.setup
    required_kn = _required_kn(question)
    if question.find_rating and required_kn:
        setup = replace(setup, bearing=replace(setup.bearing, c_kn=required_kn))
    working = explain_duty(setup, question.steps)
    basic_hours, adjusted_hours = _finite_lives(working)
    slope = together = None
    if question.other_lives_hours:
        slope = question.weibull_slope or (BALL_SLOPE if setup.bearing.kind in BALL_KINDS else ROLLER_SLOPE)
        together = system_life([adjusted_hours, *question.other_lives_hours], slope)
    cautions = (*_shortfalls(question, basic_hours, adjusted_hours), *working.life.cautions, *_limits(question))
    return Answer(question, working, basic_hours, adjusted_hours, required_kn, together, slope, cautions)


def lives_at_other_loads(working: Working, scales: list[float]) -> list[tuple[float | None, float | None]]:
    """L10h and Lnmh with every step's P multiplied by each scale."""
    setup, steps = working.setup, [row.step for row in working.steps]
    cases = [(replace(setup, load_factor=setup.load_factor * scale), steps) for scale in scales]
    return [(life.basic_life_hours, life.adjusted_life_hours) for life in rate_duties(cases)]


def _required_kn(question: Question) -> float | None:
    if question.target_hours is None:
        return None
    bearing = question.setup.bearing
    _, adjusted_hours = _finite_lives(explain_duty(question.setup, question.steps))
    return required_rating(bearing.c_kn, adjusted_hours, question.target_hours, life_exponent(bearing.kind))


def _finite_lives(working: Working) -> tuple[float, float]:
    life = working.life
    if life.problem:
        raise CannotCalculate(life.problem.code, life.problem.message)
    if not (life.basic_life_hours and life.adjusted_life_hours and life.adjusted_life_hours < math.inf):
        raise CannotCalculate("no_damage", "At least one step must have a share of the time, a speed and a load.")
    return life.basic_life_hours, life.adjusted_life_hours


def _shortfalls(question: Question, basic_hours: float, adjusted_hours: float) -> list[Caution]:
    found = []
    if question.target_hours and adjusted_hours < question.target_hours * (1 - 1e-9):
        found.append(
            Caution("below_target", f"The life falls short of the target of {life_hours(question.target_hours)}.")
        )
    if caution := undersized(question.machine_class, basic_hours):
        found.append(caution)
    return found


def _limits(question: Question) -> list[Caution]:
    found = [CONVERTED_C90] if question.c90_kn else []
    if not question.checked:
        found.append(UNCHECKED)
    if any(swing.amplitude_deg < LEAST_AMPLITUDE_DEG for swing in question.swings):
        found.append(SMALL_SWING)
    return found
