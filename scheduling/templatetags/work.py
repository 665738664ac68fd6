"""`{% load work %}`: `{% bearing_work installation %}`."""

from typing import Any

from django import template
from django.db.models import Q
from django.utils import timezone

from fleet.models import Installation
from scheduling.models import Assessment, Work, WorkState
from scheduling.plan.dates import lateness, propose, today_at
from scheduling.work import may_undo
from scheduling.work.steps import out_of_service

register = template.Library()


@register.inclusion_tag("scheduling/work/panel.html", takes_context=True)
def bearing_work(context: template.Context, installation: Installation) -> dict[str, Any]:
    """A bearing's planned work, its buttons, and the work that fitted it, removed it or came to nothing."""
    now, site = timezone.now(), installation.equipment.site
    rows = Work.objects.with_names().filter(Q(installation=installation) | Q(new_installation=installation))
    every = list(rows.order_by("-pk"))
    planned = next((work for work in every if work.state == WorkState.PLANNED), None)
    calculated = Assessment.objects.filter(pk=installation.pk).values_list("replace_by", flat=True).first()
    # Only the latest replacement in a position can be undone.
    undoable = (
        work
        for work in every
        if work.state == WorkState.DONE and not (work.new_installation and work.new_installation.removed)
    )
    return {
        "installation": installation,
        "perms": context["perms"],
        "in_service": not out_of_service(installation, now),
        "today": today_at(site, now),
        "planned": planned,
        "proposal": propose(calculated, site, now),
        "lateness": lateness(planned.planned_for, calculated) if planned else "",
        "closed": [work for work in every if work is not planned],
        "undoable": [work for work in undoable if may_undo(context["user"], work)],
    }
