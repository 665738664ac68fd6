"""An installed bearing's figures and working, for an audit file. They are those of its page."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.http import require_safe
from reportlab.platypus import Flowable

from fleet.clock import spell
from fleet.models import Installation
from fleet.templatetags.times import day
from lifecalc.figures import NOTHING, chance, counted_hours, exact, life_hours, percent, significant, with_unit
from lifecalc.web import pdf, reports
from lifecalc.wording.sheet import Facts
from scheduling import engine
from scheduling.alerting import why
from scheduling.engine import Explanation, Figures
from scheduling.explaining.ledger import Ledger, ledger
from scheduling.explaining.life_chart import life_chart
from scheduling.models import Status
from scheduling.risks.ranking import is_extrapolated
from scheduling.views import bearing

LIFE_USED = [("Life used", "what was used before fitting + Σ hours/Lnmh, over each duty's time (Miner's sum)")]


@require_safe
def bearing_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    installations = Installation.objects.select_related("equipment__site", "bearing", "lubricant")
    installation, now = get_object_or_404(installations, pk=pk), timezone.now()
    explanation = engine.explain(installation.equipment_id, now).get(pk)
    if explanation is None:
        raise Http404("This bearing has not been fitted yet.")
    made = reports.made_line(now.astimezone(installation.equipment.zone), request.user.get_username())
    content = pdf.document(f"Bearing life: {installation}", made, _sections(installation, explanation))
    return pdf.pdf_response(content, f"bearing-life-{slugify(str(installation), allow_unicode=True)}.pdf")


def _sections(installation: Installation, explanation: Explanation) -> list[Flowable]:
    figures, workings = explanation.figures, bearing.workings(explanation)
    content = [
        *pdf.section("Result", [*pdf.facts(_result(figures), "strong"), pdf.paragraph(why(figures))]),
        *reports.warning_section(figures.warnings),
        *pdf.section("Life used over time", pdf.chart(life_chart(explanation))),
        *pdf.section("The bearing", pdf.facts(_identity(installation, figures))),
    ]
    if sums := ledger(explanation):
        content += _ledger_sections(sums, installation.prior_percent, figures)
    for index, (name, _, working) in enumerate(workings):
        content += reports.working_sections(working, "kN", duty=name, with_inputs=index == 0)
    return content + reports.method_sections(workings[0][2] if workings else None, LIFE_USED)


def _known(facts: Facts) -> Facts:
    return [(label, value) for label, value in facts if value and value != NOTHING]


def _result(figures: Figures) -> Facts:
    banded, adopted = figures.replace_earliest != figures.replace_latest, figures.field_factor
    latest = day(figures.replace_latest) if figures.replace_latest else "no date"
    return _known(
        [
            ("Status", Status(figures.status).label),
            ("Replace by", day(figures.replace_by)),
            ("80 % band of that date", f"{day(figures.replace_earliest)} to {latest}" if banded else ""),
            ("Life used, of the field life" if adopted else "Life used", percent(figures.deciding_percent)),
            ("Adopted field factor", significant(adopted)),
            ("Life used by ISO 281 alone", percent(figures.life_used_percent) if adopted else ""),
            ("Replace by, by ISO 281 alone", day(figures.iso_replace_by)),
            ("Running hours", counted_hours(figures.running_hours)),
            ("Of which estimated", counted_hours(figures.estimated_hours)),
            ("Hours left", life_hours(figures.remaining_hours)),
            ("Risk in 90 days", chance(figures.risk_90_days_percent) + _risk_model(figures)),
            ("Forecast running", with_unit(significant(figures.hours_per_day), "h a day")),
            ("Basic life L10h", life_hours(figures.basic_life_hours)),
            ("Adjusted life Lnmh", life_hours(figures.adjusted_life_hours)),
        ]
    )


def _risk_model(figures: Figures) -> str:
    if figures.risk_90_days_percent is None:
        return ""
    if figures.field_factor:
        return ", by the field life"
    return ", by ISO 281, extrapolated" if is_extrapolated(figures, "soon") else ", by ISO 281"


def _identity(installation: Installation, figures: Figures) -> Facts:
    machine, catalogue = installation.equipment, installation.bearing
    removed = spell(installation.removed, machine.zone) if installation.removed else ""
    limits = f"warn at {figures.warn_percent:g} %, replace at {figures.replace_percent:g} %"
    return _known(
        [
            ("Site", f"{machine.site} (times in {machine.site.time_zone})"),
            ("Machine", str(machine)),
            ("Position", installation.position),
            ("Bearing", f"{catalogue.manufacturer} {catalogue.designation}".strip()),
            ("Source of its figures", catalogue.source),
            ("Lubricant", str(installation.lubricant or "")),
            ("Fitted", spell(installation.installed, machine.zone)),
            ("Removed", ", ".join(filter(None, [removed, installation.reason]))),
            ("Hours last recorded", day(figures.last_fact_on)),
            ("Limits", f"{limits}, {figures.lead_days} lead days"),
            ("Age limit", with_unit(exact(installation.max_age_months), "months")),
        ]
    )


def _ledger_sections(sums: Ledger, prior_percent: float, figures: Figures) -> list[Flowable]:
    terms = [("Before fitting", "", "", "", "", percent(prior_percent, 2))] if prior_percent else []
    terms += [
        (
            line.duty,
            day(line.start),
            day(line.end),
            counted_hours(line.hours),
            counted_hours(line.life_hours),
            percent(line.percent, 2),
        )
        for line in sums.lines
    ]
    terms.append(("Sum", "", "", counted_hours(figures.running_hours), "", percent(figures.life_used_percent, 2)))
    header = ("Duty", "From", "To", "Hours", "Life Lnmh", "Life used")
    miner = pdf.table(terms, (2, 1.2, 1.2, 1, 1.2, 1), ("body",) * 3 + ("number",) * 3, header)
    periods = [
        (each.source.capitalize(), day(each.start), day(each.end), counted_hours(each.hours)) for each in sums.periods
    ]
    hours = pdf.table(periods, (2, 1.2, 1.2, 3.2), ("body",) * 3 + ("number",), ("Main source", "From", "To", "Hours"))
    return [
        *pdf.section("Life used and the date", [*miner, pdf.paragraph(sums.date_working)]),
        *pdf.section("The risk", [pdf.paragraph(sums.risk_working)] if sums.risk_working else []),
        *pdf.section("Where the hours come from", hours),
    ]
