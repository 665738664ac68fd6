"""`{% load times %}`: `{{ date|day }}` and `{{ time|at:site }}`."""

from datetime import date, datetime

from django import template

from fleet.clock import spell, spell_day
from fleet.models import Equipment, Site
from lifecalc.figures import NOTHING

register = template.Library()


@register.filter
def day(value: date | None) -> str:
    return spell_day(value).replace(" ", "\N{NO-BREAK SPACE}") if value else NOTHING


@register.filter
def at(value: datetime | None, place: Site | Equipment) -> str:
    return spell(value, place.zone) if value else NOTHING
