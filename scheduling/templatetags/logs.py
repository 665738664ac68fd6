"""`{% load logs %}`: `{% logged_damage explanation %}`."""

from typing import Any

from django import template

from scheduling.engine import Explanation
from scheduling.engine.projection import local_day
from scheduling.explaining.damage_map import damage_map

register = template.Library()


@register.inclusion_tag("scheduling/logged_damage.html")
def logged_damage(explanation: Explanation | None) -> dict[str, Any]:
    """Where the logged damage came from, and whether the date follows the log. Nothing where there is no log."""
    if explanation is None:
        return {}
    machine, fitting, wear, until = explanation.machine, explanation.fitting, explanation.wear, explanation.until
    if machine is None or fitting is None or not machine.hours.logged:
        return {}
    context: dict[str, Any] = {"machine": machine, "fitting": fitting, "figures": explanation.figures}
    if fitting.load_model is None:
        return context
    if wear is None or (log := wear.log) is None:
        return {}
    recent_hours, recent_damage = wear.logged_in(log.recent_start, log.edges[-1])
    ahead = wear.stretch_at(max(until, wear.anchor))
    return context | {
        "map": damage_map(machine, fitting, log, until),
        "projected": explanation.figures.hours_per_day is not None,
        "follows_log": ahead.follows_log,
        "ahead": ahead,
        "recent_start": local_day(log.recent_start, machine.zone),
        "log_end": local_day(log.edges[-1] - 1, machine.zone),
        "recent_hours": recent_hours,
        "recent_life_hours": recent_hours / recent_damage if recent_damage > 0 else None,
    }
