"""How a bearing's date and risk follow from its life used, with digits enough to redo the arithmetic."""

from fleet.clock import spell_day
from lifecalc.figures import chance, counted_hours, significant, with_unit
from lifecalc.forecast.reliability import ISO_FAILURE_FREE_AGE, ISO_SHAPE, failure_chance
from lifecalc.wording.sheet import WORKING_DIGITS
from scheduling.engine import Explanation, Figures
from scheduling.engine.damage import Wear
from scheduling.engine.facts import DAY, Machine
from scheduling.engine.projection import RISK_DAYS, local_day


def date_working(figures: Figures, wear: Wear, machine: Machine, now: float) -> str:
    if figures.replace_by is None or figures.hours_per_day is None:
        return ""
    day, anchor = spell_day(figures.replace_by), wear.anchor
    if figures.age_limited:
        return f"The age limit runs out on {day}, before the life does."
    level, used = figures.replace_percent * (figures.field_factor or 1), 100 * wear.used_at(anchor)
    limit, measure = _percent(level), "life used"
    if figures.field_factor:
        limit += f" ({_percent(figures.replace_percent)} times the field factor of {_figure(figures.field_factor)})"
        measure += " by ISO 281"
    if used >= level:
        return f"The hours recorded took {measure} to {limit} on {day}."
    start = "the last recorded hours" if anchor == wear.history.last_fact else "its fitting"
    worn_out = wear.times_at(level / 100, (figures.hours_per_day,))[0] or anchor
    hours, since = wear.history.hours(anchor, worn_out), wear.history.hours(anchor, max(now, anchor))
    text = (
        f"At {start}, on {spell_day(local_day(anchor, machine.zone))}, {measure} was {_percent(used)}. "
        f"That leaves {_percent(level - used)} up to {limit}. Under {_duty_ahead(wear, worn_out)} a life of "
        f"{counted_hours(100 * hours / (level - used))}, this is {counted_hours(hours)}. "
        f"At {_figure(figures.hours_per_day)} h a day it takes {hours / figures.hours_per_day:,.1f} days: {day}."
    )
    if 0.5 <= since < hours:
        text += f" An estimated {counted_hours(since)} have been run since, so {counted_hours(hours - since)} are left."
    return text


def risk_working(explanation: Explanation) -> str:
    figures, wear, fitting = explanation.figures, explanation.wear, explanation.fitting
    if figures.risk_90_days_percent is None or figures.a1 is None or wear is None or fitting is None:
        return ""
    ages = [wear.used_at(explanation.until + days * DAY) * figures.a1 for days in (0, RISK_DAYS)]
    now, later = (100 * (1 - failure_chance(0, age, 1, fitting.field_life)) for age in ages)
    if field := fitting.field_life:
        curve = f"the field life, R = 0.9^((D/{_figure(field.factor)})^{_figure(field.shape)})"
    else:
        curve = f"ISO 281, R = 0.9^(((D − {ISO_FAILURE_FREE_AGE:g})/{1 - ISO_FAILURE_FREE_AGE:g})^{ISO_SHAPE:g})"
        curve += f" from D = {ISO_FAILURE_FREE_AGE:g} on"
    return (
        f"In {RISK_DAYS} days the age D (life used by ISO 281, times a1) "
        f"goes from {_figure(ages[0])} to {_figure(ages[1])}. "
        f"By {curve}, the share of such bearings that survive goes from {now:.2f} % to {later:.2f} %. "
        f"This one has survived so far, so its risk is 1 − R(then)/R(now): {chance(figures.risk_90_days_percent)}."
    )


def _duty_ahead(wear: Wear, worn_out: float) -> str:
    ahead = [each for each in wear.stretches if each.end > wear.anchor and each.start < worn_out]
    if len(ahead) > 1:
        return "the duties ahead, which together give"
    if ahead and ahead[0].life is None:
        return f"the {'recent' if ahead[0].follows_log else 'mean'} logged duty, which gives"
    return "the duty cycle, which gives"


def _figure(value: float) -> str:
    return significant(value, WORKING_DIGITS)


def _percent(value: float) -> str:
    return with_unit(_figure(value), "%")
