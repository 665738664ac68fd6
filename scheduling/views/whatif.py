from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe
from rest_framework import serializers

from fleet.models import Bearing, Installation, Lubricant
from fleet.models.fields import key_of
from lifecalc.cautions import ASSUMED_LOADS, UNCHECKED
from lifecalc.change import Change, modest_changes
from lifecalc.errors import CannotCalculate
from lifecalc.inputs import Cleanliness
from lifecalc.iso281.contamination import CLEANLINESS_LABELS
from lifecalc.web.fields import Choice, Figure, StrictSerializer
from lifecalc.web.mirror import MirrorForm
from scheduling import engine
from scheduling.explaining.whatif import Outcome, WhatIf

MOST_SUGGESTIONS = 50
DOUBTS_ON_BOTH = {"stale_meter", "no_readings", "short_history", ASSUMED_LOADS, UNCHECKED.code}


class ChangeSerializer(StrictSerializer):
    load_percent = Figure("Load (% of today's)", 1, 1000, "Blank: as it is.")
    speed_percent = Figure("Speed (% of today's)", 1, 1000, "The load does not follow it.")
    warmer_c = Figure("Temperature change (°C)", -100, 100, "Negative is cooler.")
    cleanliness = Choice("Cleanliness", CLEANLINESS_LABELS)
    bearing = serializers.CharField(
        label="Fit a new bearing", help_text="A catalogue designation. Its life starts today.", required=False
    )

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            "lubricant": Choice("Lubricant", dict(Lubricant.objects.values_list("pk", "name")))
        }

    def validate_bearing(self, designation: str) -> Bearing:
        if bearing := Bearing.objects.filter(key=key_of(designation)).first():
            return bearing
        raise serializers.ValidationError("The catalogue has no bearing of this designation.")


@require_safe
def what_if(request: HttpRequest, pk: int) -> HttpResponse:
    installation = get_object_or_404(Installation.objects.select_related("equipment", "bearing", "lubricant"), pk=pk)
    now = timezone.now()
    explanation = engine.explain(installation.equipment_id, now).get(pk)
    if explanation is None:
        raise Http404("This bearing has not been fitted yet.")
    context: dict[str, Any] = {"installation": installation, "figures": explanation.figures}
    try:
        scenario = WhatIf(explanation, now)
    except CannotCalculate as error:
        return render(request, "scheduling/what_if_impossible.html", context | {"reason": str(error)})
    form, values = _read(request.GET)
    context |= {"form": form, "suggestions": _same_bore(installation.bearing)[:MOST_SUGGESTIONS]}
    if values is not None:
        context |= _comparison(scenario, installation.bearing, values)
        context["doubts"] = [each for each in explanation.figures.warnings if each.code in DOUBTS_ON_BOTH]
        if problem := context["new"].problem:
            form.add_error("bearing" if "bearing" in values else None, problem.message)
    return render(request, "scheduling/what_if.html", context)


def _read(query: QueryDict) -> tuple[MirrorForm, dict[str, Any] | None]:
    form = MirrorForm(ChangeSerializer().fields, query, blank="As it is")
    form.fields["bearing"].widget.attrs["list"] = "same-bore"
    request = ChangeSerializer(data=form.typed())
    if request.is_valid():
        return form, request.validated_data
    form.show(request.errors)
    return form, None


def _comparison(scenario: WhatIf, fitted: Bearing, values: dict[str, Any]) -> dict[str, Any]:
    asked = _asked(values)
    together = Change(**{name: value for _, name, value in asked})
    singles = [Change(f"Yours: {label}", **{name: value}) for label, name, value in asked]
    usual = list(modest_changes(scenario.fitting.setup))
    if stronger := _same_bore(fitted).filter(kind=fitted.kind, c_kn__gt=fitted.c_kn).first():
        usual.append(Change(f"A new {stronger}, the next stronger of this bore", bearing=stronger.as_input()))
    old, new = scenario.outcome(Change()), scenario.outcome(together)
    if "bearing" in values and fitted.checked and not values["bearing"].checked:
        new = replace(new, cautions=(*new.cautions, UNCHECKED))
    return {
        "old": old,
        "new": new,
        "changed": bool(asked),
        "days": (new.replace_by - old.replace_by).days if new.replace_by and old.replace_by else None,
        "ranking": scenario.ranked(singles + usual),
        "notes": _notes(scenario, fitted, values, old, new),
    }


def _asked(values: dict[str, Any]) -> list[tuple[str, str, Any]]:
    """Each change that the form asks for: its label, and its field and value in a `Change`."""
    asked: list[tuple[str, str, Any]] = []
    for name in ("load", "speed"):
        if (percent := values.get(f"{name}_percent", 100)) != 100:
            asked.append((f"{percent:g} % of the {name}", f"{name}_scale", percent / 100))
    if degrees := values.get("warmer_c"):
        asked.append((f"{abs(degrees):g} °C {'warmer' if degrees > 0 else 'cooler'}", "warmer_c", degrees))
    if lubricant := Lubricant.objects.filter(pk=values.get("lubricant") or 0).first():
        asked.append((lubricant.name, "lubricant", lubricant.as_input()))
    if level := values.get("cleanliness"):
        asked.append((f"cleanliness {level.replace('_', ' ')}", "cleanliness", Cleanliness(level)))
    if bearing := values.get("bearing"):
        asked.append((f"a new {bearing}", "bearing", bearing.as_input()))
    return asked


def _notes(scenario: WhatIf, fitted: Bearing, values: dict[str, Any], old: Outcome, new: Outcome) -> list[str]:
    was_basic, is_basic = (any(each.code == "basic_life_only" for each in side.cautions) for side in (old, new))
    bearing = values.get("bearing", fitted)
    conditions = {
        "One of the two lives counts lubrication and dirt and the other cannot, so they are not like for like.": (
            was_basic != is_basic
        ),
        "This bearing has a fixed life factor, so lubricant and cleanliness change nothing here.": (
            scenario.fitting.setup.life_factor is not None
        ),
        "Its life is already used. Gentler running cannot bring that back; only a new bearing moves the date.": (
            new.remaining_hours == 0
        ),
        "The age limit sets the date, so a longer life does not move it.": new.age_limited,
        "The new bearing has another bore or outside diameter, so it will not fit as the machine stands.": (
            (bearing.bore_mm, bearing.outer_mm) != (fitted.bore_mm, fitted.outer_mm)
        ),
        "Speeds and loads are those of the recent operating log.": scenario.follows_log,
        "Both dates use the factor that was adopted from this plant's failures.": bool(scenario.fitting.field_life),
    }
    return [note for note, holds in conditions.items() if holds]


def _same_bore(bearing: Bearing) -> QuerySet[Bearing]:
    return Bearing.objects.filter(bore_mm=bearing.bore_mm).exclude(bore_mm=None).order_by("c_kn", "key")
