"""The calculator's answer in plain words, with the user's own numbers."""

from collections.abc import Iterator
from dataclasses import dataclass

from lifecalc.calculation import BALL_SLOPE, ROLLER_SLOPE, Answer
from lifecalc.figures import exact, significant, with_unit
from lifecalc.iso281.kinds import BALL_KINDS, life_exponent
from lifecalc.iso281.life import hours_per_mrev, oscillation_rpm
from lifecalc.targets import TARGETS, highest_class_met
from lifecalc.wording.sheet import Facts, exponent_text, force

HOURS_PER_YEAR = 8766
SLOPE_NAMES = {BALL_SLOPE: "10/9 (ISO, ball)", ROLLER_SLOPE: "9/8 (ISO, roller)", 1.5: "1.5 (API 610)"}

WHY_BELOW_SKF = (
    "SKF's calculator often shows a longer adjusted life for the same bearing. It uses its own factor aSKF, not "
    "ISO 281's aISO: it asks for about a sixth less viscosity, and gives its Explorer bearings extra credit. For a "
    "6309 under 4 kN at 1,800 r/min its report has a factor of 20.7, where ISO 281 gives about 11. The basic life "
    "L10h is the same in both."
)


@dataclass(frozen=True, slots=True)
class Result:
    label: str
    value: str
    note: str = ""


def results(answer: Answer) -> list[Result]:
    question, working = answer.question, answer.working
    reliability = f"at {exact(question.setup.reliability_percent)} % reliability"
    found = [
        Result("Basic life L10h", _hours(answer.basic_life_hours), _years(answer.basic_life_hours)),
        Result("Basic life L10", significant(working.l10_mrev, 5), "million revolutions"),
    ]
    if answer.required_c_kn:
        rating = force(answer.required_c_kn, question.unit, 5)
        found.insert(0, Result("Required C", rating, f"for {exact(question.target_hours)} h"))
    if answer.adjusted_life_hours != answer.basic_life_hours:
        found.append(Result("Adjusted life Lnmh", _hours(answer.adjusted_life_hours), reliability))
    if len(question.swings) == len(question.steps) == 1:
        swings = answer.basic_life_hours * 60 * question.swings[0].cycles_per_minute / 1e6
        found.append(Result("Basic life in swings", significant(swings), "million cycles"))
    if working.life.s0:
        found.append(Result("Static safety s0", significant(working.life.s0), "at the peak load"))
    if answer.system_life_hours and answer.weibull_slope:
        count, slope = len(question.other_lives_hours) + 1, _slope(answer.weibull_slope)
        found.append(Result(f"All {count} bearings", _hours(answer.system_life_hours), f"Weibull slope {slope}"))
    return found


def intermediate_values(answer: Answer) -> Facts:
    working, unit = answer.working, answer.question.unit
    if not (working.c_kn and working.mean_load_kn and working.mean_rpm):
        return []
    steady = len(working.steps) == 1 and working.steps[0].temperature_factor == 1
    return [
        ("Load P" if steady else "Mean load P", force(working.mean_load_kn, unit)),
        ("C/P", significant(working.c_kn / working.mean_load_kn, 4)),
        ("Exponent p", exponent_text(working.setup.bearing.kind)),
        ("(C/P)^p", significant(working.l10_mrev, 5)),
        ("Speed factor 10⁶/(60 n)", with_unit(significant(float(hours_per_mrev(working.mean_rpm)), 4), "h")),
    ]


def explanation(answer: Answer) -> list[str]:
    return [*_given(answer), *_life(answer), placement(answer.basic_life_hours)]


def placement(basic_life_hours: float) -> str:
    met = highest_class_met(basic_life_hours)
    if met is None:
        return "This L10h is below the usual target of every class of machine."
    return f"This L10h reaches the usual target of the class “{TARGETS[met].label}”."


def as_text(answer: Answer) -> str:
    """The answer, for pasting into a mail or a work order."""
    lines = [answer.question.designation] if answer.question.designation else []
    lines += [f"{result.label}: {result.value} {result.note}".strip() for result in results(answer)]
    lines += ["", *explanation(answer), *(f"Warning: {caution.message}" for caution in answer.cautions)]
    return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ")


def _given(answer: Answer) -> Iterator[str]:
    question, unit = answer.question, answer.question.unit
    if question.c90_kn:
        yield (
            f"The C90 of {force(question.c90_kn, unit, 6)} is for 90 million revolutions. For one million it comes to "
            f"C = C90 · 90^(1/p) = {force(question.setup.bearing.c_kn, unit)}."
        )
    for swing in question.swings:
        yield (
            f"{exact(swing.cycles_per_minute)} swings a minute of ±{exact(swing.amplitude_deg)}° roll as far as "
            f"{significant(oscillation_rpm(swing.cycles_per_minute, swing.amplitude_deg), 4)} r/min."
        )
    if answer.required_c_kn:
        yield (
            f"To last {exact(question.target_hours)} h at {exact(question.setup.reliability_percent)} % reliability, "
            f"the bearing needs a rating C of at least {force(answer.required_c_kn, unit, 5)}."
        )
        if any(row.a_iso not in (None, 1) for row in answer.working.steps) and question.setup.life_factor is None:
            yield "That counts on the aISO of the Cu and diameters given, so check again with the bearing you pick."


def _life(answer: Answer) -> Iterator[str]:
    working, unit, kind = answer.working, answer.question.unit, answer.working.setup.bearing.kind
    several = len(working.steps) > 1
    load, speed = force(working.mean_load_kn, unit), significant(working.mean_rpm, 4)
    yield (
        f"With C = {force(working.c_kn, unit, 5)} and {'a mean load' if several else 'a load'} of {load}, nine in ten "
        f"such bearings outlast {significant(working.l10_mrev, 5)} million revolutions. At "
        f"{'a mean of ' if several else ''}{speed} r/min that is {_hours(answer.basic_life_hours)} of running."
    )
    if (factor := answer.adjusted_life_hours / answer.basic_life_hours) != 1:
        yield (
            f"The reliability and the running conditions multiply that by {significant(factor)}, "
            f"to {_hours(answer.adjusted_life_hours)}."
        )
    if several:
        number, worst = max(enumerate(working.steps, 1), key=lambda pair: pair[1].damage_percent or 0)
        yield (
            f"{worst.step.name or f'Step {number}'} does {significant(worst.damage_percent)} % of the damage "
            f"in {significant(worst.time_percent)} % of the time."
        )
    other = "10.1 for a roller" if kind in BALL_KINDS else "8 for a ball"
    yield f"Twice the load would divide L10 by {significant(2 ** life_exponent(kind))} (by {other} bearing)."


def _hours(hours: float) -> str:
    return with_unit(significant(hours, 4 if hours < 1000 else 3), "h")


def _years(hours: float) -> str:
    years = hours / HOURS_PER_YEAR
    if hours < 48:
        return ""
    return f"{significant(years, 2)} years non-stop" if years >= 2 else f"{hours / 24:.0f} days non-stop"


def _slope(slope: float) -> str:
    return SLOPE_NAMES.get(slope, significant(slope, 4))
