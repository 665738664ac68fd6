from django import template

from lifecalc.sheet import Sheet, sheet_of
from lifecalc.working import Working

register = template.Library()


@register.simple_tag
def working_sheet(working: Working, unit: str = "") -> Sheet:
    return sheet_of(working, unit or "kN")
