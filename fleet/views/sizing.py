"""The catalogue, as the calculator sees it: pick a bearing, or list those that meet a rating and a bore."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.html import format_html
from django.views.decorators.http import require_safe

from fleet import listing
from fleet.models import Bearing
from fleet.models.fields import key_of
from lifecalc.figures import NOTHING, exact, life_hours
from lifecalc.inputs import Kind
from lifecalc.iso281.kinds import BALL_KINDS, THRUST_KINDS
from lifecalc.web.calculator_form import CalculatorForm, tidied, with_bearing
from lifecalc.web.request import KINDS

FAMILIES = {Kind.BALL: BALL_KINDS - THRUST_KINDS, Kind.ROLLER: set(Kind) - BALL_KINDS - THRUST_KINDS}
FAMILY_LABELS = KINDS | {Kind.BALL: "Any radial ball", Kind.ROLLER: "Any radial roller"}
LIST_PARAMETERS = {"q", "family", "min_c", "bore", "sort", "page", "export"}
EXPORTED = ("designation", "manufacturer", "kind", "C_kN", "C0_kN", "bore_mm", "outer_mm", "width_mm")


class CatalogueFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label="Designation or maker", method="named")
    family = django_filters.ChoiceFilter(
        label="Kind", choices=list(FAMILY_LABELS.items()), method="of_family", empty_label="Any"
    )
    min_c = django_filters.NumberFilter("c_kn", "gte", label="C at least (kN)", min_value=0)
    bore = django_filters.NumberFilter(label="Bore (mm)", method="with_bore", min_value=0)

    def named(self, bearings: QuerySet[Bearing], name: str, text: str) -> QuerySet[Bearing]:
        return bearings.filter(Q(key__contains=key_of(text)) | Q(manufacturer__icontains=text))

    def of_family(self, bearings: QuerySet[Bearing], name: str, kind: Kind) -> QuerySet[Bearing]:
        return bearings.filter(kind__in=FAMILIES.get(kind, {kind}))

    def with_bore(self, bearings: QuerySet[Bearing], name: str, bore_mm: Any) -> QuerySet[Bearing]:
        # Inch bores are listed to different numbers of places.
        return bearings.filter(bore_mm__range=(float(bore_mm) - 0.05, float(bore_mm) + 0.05))


class CatalogueTable(listing.Table):
    designation = tables.Column(attrs=listing.WIDE, order_by="key")
    kind = tables.Column()
    bore_mm = listing.FigureColumn(exact, "d (mm)")
    outer_mm = listing.FigureColumn(exact, "D (mm)")
    c_kn = listing.FigureColumn(exact, "C (kN)")
    c0_kn = listing.FigureColumn(exact, "C0 (kN)")
    life = tables.Column("Life under your duty", empty_values=(), orderable=False, attrs=listing.NUMBER)

    def __init__(self, bearings: QuerySet[Bearing], question: QueryDict) -> None:
        super().__init__(bearings, order_by=("c_kn", "designation"), exclude=() if question else ("life",))
        self.question = question

    @cached_property
    def calculator(self) -> str:
        return reverse("calculator")

    def asked_of(self, record: Bearing) -> QueryDict:
        return with_bearing(self.question, record.as_input(), record.designation, record.checked)

    def render_designation(self, record: Bearing) -> str:
        note = ", ".join(filter(None, [record.manufacturer, "" if record.checked else "to be checked"]))
        link = f"{self.calculator}?{tidied(self.asked_of(record))}"
        return format_html('<a href="{}">{}</a><small>{}</small>', link, record.designation, note)

    def render_life(self, record: Bearing) -> str:
        """Each bearing has its own X, Y and aISO, so meeting C is not yet meeting the life."""
        answer = CalculatorForm(self.asked_of(record)).answer()
        if answer is None:
            return NOTHING
        codes = {caution.code for caution in answer.cautions}
        notes = {"below_target": "short of the target", "overload": "overloaded", "axial_load": "too much axial load"}
        note = ", ".join(text for code, text in notes.items() if code in codes)
        return format_html("{}<small>{}</small>", life_hours(answer.adjusted_life_hours), note)


@require_safe
def catalogue(request: HttpRequest) -> HttpResponseBase:
    question = request.GET.copy()
    for name in LIST_PARAMETERS:
        question.pop(name, None)
    search = CatalogueFilter(request.GET if "q" in request.GET else _first_search(question), Bearing.objects.all())
    bearings = search.qs if search.is_valid() else search.qs.none()
    if listing.wants_csv(request):
        return listing.csv_download("catalogue", EXPORTED, bearings.values_list(*map(str.lower, EXPORTED)).iterator())
    context = {
        "filter": search,
        "table": CatalogueTable(bearings, question).paged(request),
        "question": question,
        "query": tidied(question),
        "catalogue_is_empty": not Bearing.objects.exists(),
    }
    return render(request, "fleet/catalogue.html", context)


def _first_search(question: QueryDict) -> dict[str, str]:
    """Coming from a search for a rating, start with the bearings that meet it."""
    form = CalculatorForm(question)
    if form.query["mode"] != "rating":
        return {}
    search = {"family": question.get("kind", ""), "bore": question.get("bore_mm", "")}
    if (answer := form.answer()) and answer.required_c_kn:
        search["min_c"] = f"{answer.required_c_kn:.5g}"
    return search
