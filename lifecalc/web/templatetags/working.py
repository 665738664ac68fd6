from django import template

from lifecalc.wording.formulas import formulas
from lifecalc.wording.sheet import Sheet, sheet_of
from lifecalc.working import Working

register = template.Library()
register.filter(formulas)


@register.simple_tag
def working_sheet(working: Working, unit: str = "") -> Sheet:
    return sheet_of(working, unit or "kN")
