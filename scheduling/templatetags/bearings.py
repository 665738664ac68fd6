"""`{% load bearings %}`: an assessment's figures in words."""

from django import template

from fleet.templatetags.times import day
from lifecalc.figures import significant
from lifecalc.forecast.usage import Rate
from scheduling.engine import Figures
from scheduling.models import Assessment

register = template.Library()

# Where a warning's code does not read well as it is.
LABELS = {
    "low_s0": "low static safety",
    "implausible_cu": "implausible Cu",
    "no_steps": "no load given",
    "no_load": "no load given",
    "no_hours": "no running hours",
}


@register.filter
def doubts(figures: Figures | Assessment) -> str:
    """The first warnings, in a few words. A very long life is left out: it is usual for a lightly loaded bearing."""
    codes = (each["code"] if isinstance(each, dict) else each.code for each in figures.warnings)
    labels = [LABELS.get(code, code.replace("_", " ")) for code in codes if code != "long_life"]
    return ", ".join(labels[:2]) + (" and more" if labels[2:] else "")


@register.simple_tag
def band(figures: Figures | Assessment) -> str:
    """The 80 % band of a date, no finer than its width supports."""
    first, last = figures.replace_earliest, figures.replace_latest
    if first is None:
        return ""
    if last is None:
        return f"{first:%b %Y} or later"
    if (last - first).days > 3 * 365:
        return f"{first.year} to {last.year}"
    return f"{first:%b %Y} to {last:%b %Y}" if (last - first).days > 90 else f"{day(first)} to {day(last)}"


@register.simple_tag
def usage(rate: Rate) -> str:
    basis = "as planned" if rate.basis == "planned" else "from the hours recorded"
    spread = f"{significant(rate.low)} to {significant(rate.high)}"
    return f"{significant(rate.per_day)} h a day, {basis} (80 % band {spread})"
