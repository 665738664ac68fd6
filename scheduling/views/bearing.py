from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from fleet.models import Installation
from lifecalc.duty import Working, explain_duty
from scheduling import engine
from scheduling.alerting import why
from scheduling.explaining.ledger import ledger
from scheduling.explaining.life_chart import life_chart
from scheduling.models import IN_SERVICE, Status
from scheduling.risks.ranking import is_extrapolated


def bearing(request: HttpRequest, pk: int) -> HttpResponse:
    """Worked out afresh on each visit, so that the figures and their working always agree."""
    installation = get_object_or_404(Installation.objects.select_related("equipment__site", "bearing"), pk=pk)
    machine = installation.equipment
    explanation = engine.explain(machine.pk, timezone.now()).get(pk)
    if explanation is None:
        raise Http404("This bearing has not been fitted yet.")
    figures = explanation.figures
    later = machine.installations.filter(position_key=installation.position_key, installed__gt=installation.installed)
    context = {
        "installation": installation,
        "machine": machine,
        "explanation": explanation,
        "figures": figures,
        "in_service": figures.status in IN_SERVICE,
        "why": why(figures),
        # An unknown bearing's first warning is its reason, which heads the page.
        "warnings": figures.warnings[1:] if figures.status == Status.UNKNOWN else figures.warnings,
        "successor": later.first() if installation.removed else None,
        "risk_extrapolated": is_extrapolated(figures, "soon"),
        "field_life_hours": (figures.field_factor or 0) * (figures.adjusted_life_hours or 0),
        "logged_life_hours": _logged_life_hours(explanation),
        "chart": life_chart(explanation),
        "ledger": ledger(explanation),
        "workings": workings(explanation),
    }
    return render(request, "scheduling/bearing.html", context)


def _logged_life_hours(explanation: engine.Explanation) -> float | None:
    """The life under the recent logged duty, where the date follows that and not the duty cycle."""
    if explanation.wear is None or explanation.figures.replace_by is None:
        return None
    ahead = explanation.wear.stretch_at(explanation.until)
    return 1 / ahead.damage_per_hour if ahead.follows_log and ahead.damage_per_hour else None


def workings(explanation: engine.Explanation) -> list[tuple[str, bool, Working]]:
    """Each duty cycle that the bearing has had or will have, the present one first."""
    if (fitting := explanation.fitting) is None:
        return []
    present = next(duty for start, duty in reversed(fitting.duties) if start <= explanation.until)
    others = [stretch.duty for stretch in explanation.wear.stretches] if explanation.wear else []
    duties = [duty for duty in dict.fromkeys([present, *others]) if not duty.missing]
    return [(duty.name, duty == present, explain_duty(fitting.setup, duty.steps)) for duty in duties]
