from django import template

from lifecalc.formulas import formulas
from lifecalc.sheet import Sheet, sheet_of
from lifecalc.working import Working

register = template.Library()
register.filter(formulas)


@register.simple_tag
def working_sheet(working: Working, unit: str = "") -> Sheet:
    return sheet_of(working, unit or "kN")
