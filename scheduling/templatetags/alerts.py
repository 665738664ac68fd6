"""`{% load alerts %}`: `{% bearing_alerts installation %}` and `{{ time|on_clock:zone }}`."""

from datetime import datetime, tzinfo
from typing import Any

from django import template
from django.utils import timezone

from fleet.models import Installation
from scheduling.notices.forms import AnswerForm

register = template.Library()


@register.inclusion_tag("scheduling/notices/bearing_alerts.html", takes_context=True)
def bearing_alerts(context: template.Context, installation: Installation) -> dict[str, Any]:
    alerts = list(installation.alerts.select_related("acknowledged_by").order_by("-pk"))
    current = max((each for each in alerts if not each.resolved_at), key=lambda each: each.level, default=None)
    return {
        "alert": current,
        "earlier": [each for each in alerts if each != current],
        # The page has other forms, with notes of their own.
        "form": AnswerForm(auto_id="alert_%s"),
        "perms": context.get("perms"),
        "now": timezone.now(),
    }


@register.filter
def on_clock(moment: datetime, zone: tzinfo) -> str:
    """With the zone's name, for lists that mix sites."""
    local = moment.astimezone(zone)
    return f"{local.day} {local:%b %Y %H:%M %Z}"
