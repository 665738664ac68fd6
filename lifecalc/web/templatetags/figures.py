"""`{% load figures %}`: the filters of `lifecalc.figures`, and charts."""

from dataclasses import asdict
from typing import Any

from django import template

from lifecalc import figures
from lifecalc.web.charts import Chart

register = template.Library()

for each in (figures.significant, figures.exact, figures.life_hours, figures.counted_hours, figures.percent):
    register.filter(each)
register.filter(figures.chance)
register.filter("unit", figures.with_unit)


@register.inclusion_tag("parts/chart.html")
def chart(drawn: Chart) -> dict[str, Any]:
    return {"chart": asdict(drawn)}
